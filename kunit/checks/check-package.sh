#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Each way of installing, tried for real in a copy-on-write view of this system.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/dev/debian-kernel.sh
. "$TOP/scripts/dev/debian-kernel.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"
# shellcheck source=kunit/checks/overlays/stand-in.sh
. "$TOP/kunit/checks/overlays/stand-in.sh"

if [ "${1-}" != --in-namespace ]; then
	if [ "$(dpkg --print-architecture)" != amd64 ] || ! unshare --mount true 2>/dev/null; then
		skip "packaging" "needs amd64, and root with mount namespaces"
		finish
	fi
	need_packages build-essential debhelper dh-dkms device-tree-compiler lintian \
		ccache dracut-core gcc-12 git initramfs-tools-core kmod libelf1 lsb-release openssl pahole patch
	work=$(mktemp -d)
	trap 'rmdir "$work"' EXIT
	unshare --mount "$0" --in-namespace "$work"
	exit
fi

work=$2
root=$work/root
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
tree=$work/dkms/drm-panels/$version
packaged=$root/usr/src/drm-panels-$version
# The last release.
released=cc9b3d2 released_version=0.2.0
mapfile -t all_modules < <(all_but)
mapfile -t lean_modules < <(all_but co5300-{dsi,spi})
mapfile -t coreless_modules < <(all_but co5300{,-dsi,-spi})

# With ccache, as DKMS compiles the same files in the same folder again and again.
inside() {
	chroot "$root" env -i -C /tmp HOME=/tmp PATH=/usr/lib/ccache:/usr/sbin:/usr/bin \
		CCACHE_DIR=/tmp/ccache CCACHE_MAXSIZE="$COMPILED_MAX" "$@"
}

# Unpack the headers that metapackage $1 stands for, and print their release.
# Installing them would pull in the kernel itself.
unpack_headers() {
	local headers common kbuild package files

	headers=$(debian_headers_package amd64 "$1") &&
		common=$(debian_dependency amd64 "$headers" '^linux-headers-.*-common$') &&
		kbuild=$(debian_dependency amd64 "$headers" '^linux-kbuild-') || return
	for package in "$headers" "$common" "$kbuild"; do
		files=$(debian_unpack amd64 "$package") &&
			tar -C "$files" -c . | tar -C "$root" --keep-directory-symlink -x || return
	done
	# What a kernel's own package would bring.
	echo CONFIG_RD_GZIP=y >"$root/boot/config-${headers#linux-headers-}"
	touch "$root/lib/modules/${headers#linux-headers-}"/modules.{order,builtin,builtin.modinfo}
	inside depmod "${headers#linux-headers-}" && echo "${headers#linux-headers-}"
}

# Every write but ccache's lands in $work, which goes with this namespace.
# The host's kernels are hidden.
make_sandbox() {
	mount -t tmpfs tmpfs "$work" && mkdir "$work"/{root,upper,overlay,modules,dkms,tmp} &&
		mount -t overlay -o "lowerdir=/,upperdir=$work/upper,workdir=$work/overlay" overlay "$root" &&
		mkdir -p "$root"/{usr/lib/modules,var/lib/dkms} &&
		mount --bind "$work/modules" "$root/usr/lib/modules" &&
		mount --bind "$work/dkms" "$root/var/lib/dkms" &&
		mount --bind "$work/tmp" "$root/tmp" &&
		mkdir -p "$COMPILED" "$root/tmp/ccache" && mount --bind "$COMPILED" "$root/tmp/ccache" &&
		mount --rbind /dev "$root/dev" && mount -t proc proc "$root/proc" && mount -t tmpfs tmpfs "$root/sys" &&
		mkdir -p "$root"/sys/{bus,devices} && mount -t tmpfs tmpfs "$root/boot"
}

# All that has been written, but for the package manager's records and DKMS's own key.
traces() (
	cd "$work" &&
		find upper modules dkms \( -path upper/var -o -path 'upper/usr/src/linux-*' -o -name 'mok.*' \) -prune \
			-o -type f -printf '%p %s\n' -o ! -type d -print | sort &&
		find upper modules dkms -type d \( -name 'drm-panels*' -o -name updates \)
)

no_trace() {
	diff "$work/clean" <(traces)
}

# has_modules ROOT RELEASE NAME...: these and no others are installed, and fit that kernel.
has_modules() {
	local name

	diff <(printf 'drm-panels-%s\n' "${@:3}" | sort) \
		<(find "$root$1/lib/modules/$2/" -name 'drm-panels*.ko*' -printf '%f\n' | sed 's/\.ko.*//' | sort) || return
	for name in "${@:3}"; do
		inside modinfo -b "$1/" -k "$2" -F vermagic "drm-panels-$name" | grep "^$2 " || return
	done
}

# has_tools PREFIX: the installed command runs, and finds the installed overlays.
has_tools() {
	diff <(inside "$1/bin/drm-panels" list --all | awk '/^-/ { print $2 }' | sort) \
		<(find "$TOP/dts" -name '*.dtso' -printf '%f\n' | sed 's/\.dtso$//' | sort) &&
		ls "$root$1"/share/man/man1/drm-panels.1* "$root$1"/share/doc/drm-panels*/dts/raspberrypi/README
}

# logged COMMAND...: run it inside, with its words in $work/said. It must not print an error.
logged() {
	inside "$@" 2>&1 | tee "$work/said" || { cat "$tree/build/make.log"; return 1; }
	! grep -iwE 'error|bad exit status|cannot' "$work/said"
}

# dkms_installed RELEASE NAME...: DKMS has these for that kernel, and met no trouble on the way.
dkms_installed() {
	has_modules '' "$@" && ! grep -iE '\berror\b|\*\*\*' "$tree/$1"/*/log/make.log
}

hide_new_kernel() {
	mv "$work/modules/$new" "$work/hidden"
}

# As when its headers are installed.
show_new_kernel() {
	mv "$work/hidden" "$work/modules/$new" &&
		logged run-parts --exit-on-error --arg="$new" /etc/kernel/header_postinst.d
}

new_kernel_arrives() {
	show_new_kernel && dkms_installed "$new" "$@"
}

deb_installs() {
	logged dpkg --path-include='/usr/share/*' -i "/tmp/drm-panels-dkms_${version}_all.deb" &&
		dkms_installed "$old" "${all_modules[@]}" && has_tools /usr
}

released_deb_installs() {
	local source=$root/tmp/released

	mkdir "$source" && git -C "$TOP" archive "$released" | tar -C "$source" -x &&
		"$source/scripts/build-deb.sh" "$source" &&
		logged dpkg -i "/tmp/released/drm-panels-dkms_${released_version}_all.deb" &&
		has_modules '' "$old" common edp ltk104xgnct17 co5300{,-dsi,-spi}
}

# status_is RELEASE...: DKMS has this version in these kernels, and nothing to add.
# DKMS itself sets readelf grumbling at the vmlinux among Debian's 6.12 headers.
status_is() {
	diff <(printf "drm-panels/$version, %s, x86_64: installed\n" "$@" | sort) \
		<(inside dkms status 2>&1 | grep -v ^readelf: | sort)
}

deb_upgrades() {
	deb_installs && status_is "$old" && [ ! -e "$root/usr/src/drm-panels-$released_version" ]
}

# in_initramfs LISTER MAKER...: the image that MAKER writes to /tmp/initrd has every module.
in_initramfs() {
	local name

	inside "${@:2}" && inside "$1" /tmp/initrd >"$work/said" && rm "$root/tmp/initrd" || return
	for name in "${all_modules[@]}"; do
		grep "/drm-panels-$name.ko" "$work/said" || return
	done
}

installed_command_works() {
	inside drm-panels modules | grep -x drm_panels_edp &&
		tree_for "$root/usr/share/drm-panels/overlays/rpi-toq206xvt-01-spi.dtbo" '"brcm,bcm2711"' \
			"$root/tmp/image/boot/board.dtb" && touch "$root/tmp/image/boot/config.txt" &&
		! inside drm-panels --root image enable rpi-toq206xvt-01-spi rotation=45 &&
		inside drm-panels --root image enable rpi-toq206xvt-01-spi rotation=90 &&
		inside drm-panels --root image merge rpi-toq206xvt-01-spi &&
		{ inside drm-panels card 2>&1 || true; } | grep 'no panel has its driver' && rm -r "$root/tmp/image"
}

deb_goes() {
	logged dpkg --purge drm-panels-dkms && no_trace
}

# plant FOLDER NAME [CODE]: give that module of the packaged source a file that does not build.
plant() {
	local folder=$packaged/drivers/$1

	printf '%s\n' '#include <linux/module.h>' 'MODULE_LICENSE("GPL");' "${3:-#error planted}" \
		>"$folder/planted-$2.c" && echo "drm-panels-$2-y := planted-$2.o" >>"$folder/Kbuild"
}

unplant() {
	sed -i /planted/d "$packaged"/drivers/*/Kbuild && rm "$packaged"/drivers/*/planted-*.c
}

# told RELEASE NAME...: the user was warned of these and no others, and make.log says why.
told() {
	diff <(printf 'drm-panels-%s\n' "${@:2}") \
		<(grep -oP "^Warning: \K\S+(?= is not installed for \Q$1\E:)" "$work/said" | sort) &&
		grep 'error: #error planted' "$tree/$1"/*/log/make.log
}

# One driver fails in the compiler, and another only when its symbols are looked up.
deb_survives_drivers() {
	local others

	mapfile -t others < <(all_but co5300-dsi edp)
	inside dpkg --unpack "/tmp/drm-panels-dkms_${version}_all.deb" && plant edp edp &&
		plant co5300 co5300-dsi 'int no(void); int init_module(void) { return no(); }' &&
		logged dpkg --configure drm-panels-dkms && told "$old" co5300-dsi edp &&
		has_modules '' "$old" "${others[@]}" && status_is "$old"
}

plain_make_fails() {
	inside cp -r "${packaged#"$root"}" planted &&
		! inside make -C planted KDIR="/lib/modules/$old/build" >"$work/said" 2>&1 &&
		grep 'error: #error planted' "$work/said"
}

new_kernel_survives_core() {
	unplant && plant co5300 co5300 && show_new_kernel && told "$new" co5300{,-dsi,-spi} &&
		has_modules '' "$new" "${coreless_modules[@]}" && status_is "$old" "$new" &&
		! grep co5300 "$work/modules/$new/modules.dep"
}

# The eDP driver is mended and the CO5300's core broken, whose last modules must not stay.
rebuild_swaps_modules() {
	logged dkms build --force "drm-panels/$version" -k "$old" &&
		logged dkms install --force "drm-panels/$version" -k "$old" &&
		told "$old" co5300{,-dsi,-spi} &&
		has_modules '' "$old" "${coreless_modules[@]}" && status_is "$old" "$new"
}

broken_deb_goes() {
	unplant && deb_goes
}

# deb_fails FOLDER:NAME...: with these broken no driver is left, and nothing is installed.
deb_fails() {
	local module

	inside dpkg --unpack "/tmp/drm-panels-dkms_${version}_all.deb" || return
	for module; do
		plant "${module%:*}" "${module#*:}" || return
	done
	! inside dpkg --configure drm-panels-dkms &&
		grep 'no driver was built' "$tree/build/make.log" &&
		! find "$work/modules" -name 'drm-panels*' | grep . && broken_deb_goes
}

clone_installs() {
	git clone -q --bare "$TOP" "$root/tmp/origin.git" &&
		inside git clone -q file:///tmp/origin.git clone &&
		logged dkms install ./clone -k "$old" &&
		dkms_installed "$old" "${all_modules[@]}" &&
		inside clone/scripts/install.sh && has_tools /usr
}

lean_kernel_arrives() {
	sed -i -E '/CONFIG_(DRM_GEM_(SHMEM|DMA)_HELPER|DRM_MIPI_DSI)[= ]/d' \
		"$root/usr/src/linux-headers-$new"/{.config,include/config/auto.conf,include/generated/autoconf.h} &&
		new_kernel_arrives "${lean_modules[@]}"
}

# The lean kernel's headers have gone first.
clone_goes() {
	local link=$work/modules/$new/build

	mv "$link" "$work/link" && logged dkms remove "drm-panels/$version" --all &&
		mv "$work/link" "$link" && inside rm -r "/usr/src/drm-panels-$version" &&
		inside clone/scripts/install.sh --uninstall && no_trace
}

# As Yocto's module class calls it: the kernel's source and its build folder lie apart.
yocto_installs() {
	local make=(make -C clone -j"$JOBS" KERNEL_SRC="/usr/src/linux-headers-${new%-amd64}-common"
		O="/usr/src/linux-headers-$new")

	inside "${make[@]}" && inside "${make[@]}" DEPMOD=echo MODLIB="/tmp/image/lib/modules/$new" modules_install &&
		inside depmod -b /tmp/image "$new" && has_modules /tmp/image "$new" "${lean_modules[@]}"
}

staged_make() {
	inside make -C clone -j"$JOBS" KDIR="/usr/src/linux-headers-$new" DESTDIR=../stage PREFIX=/opt/panels "$@"
}

# On the lean kernel, which shows too that Kbuild and dkms.conf leave out the same modules.
make_installs() {
	install -D /dev/null "$root/tmp/stage/lib/modules/$new/modules.dep" && staged_make install &&
		has_modules /tmp/stage "$new" "${lean_modules[@]}" && has_tools /tmp/stage/opt/panels && no_trace
}

make_refuses_spaces() {
	local output

	! output=$(staged_make DESTDIR='/tmp/my stage' install 2>&1) && grep 'path with a space' <<<"$output" &&
		[ ! -e "$root/tmp/my" ] && no_trace
}

make_uninstalls() {
	staged_make uninstall && ! find "$root/tmp/stage" -name 'drm-panels*' | grep . &&
		! grep -r drm-panels "$root/tmp/stage"
}

make_sandbox || die "could not mount a copy-on-write view of /"
old=$(unpack_headers linux-headers-amd64) || exit
new=$(unpack_headers linux-headers-6.12-amd64) || exit
(cd "$root/tmp" && private_apt amd64 get -qq download dkms && mv dkms_*.deb dkms.deb) ||
	die "could not download dkms"
inside dpkg -i dkms.deb >/dev/null || die "could not install dkms"
# Or dpkg would index the manual pages again at every step.
rm -f "$root/var/lib/man-db/auto-update"
traces >"$work/clean"

check "the package builds" "$TOP/scripts/build-deb.sh" "$root/tmp"
check "lintian finds nothing" lintian --allow-root --display-info --pedantic --fail-on error,warning,info,pedantic \
	"$root/tmp/drm-panels-dkms_${version}_all.deb"
hide_new_kernel
if git -C "$TOP" cat-file -e "$released" 2>/dev/null; then
	check "package: $released_version installs" released_deb_installs
	check "package: upgrades $released_version for $old" deb_upgrades
else
	skip "package: upgrades $released_version" "needs commit $released"
	check "package: installs for $old" deb_installs
fi
check "package: the installed command works" installed_command_works
check "package: initramfs-tools takes the modules" in_initramfs lsinitramfs \
	mkinitramfs -c gzip -o /tmp/initrd "$old"
check "package: dracut takes the modules" in_initramfs lsinitrd \
	dracut --quiet --no-compress --no-hostonly --tmpdir /tmp --omit 'systemd dracut-systemd' /tmp/initrd "$old"
check "package: rebuilds for $new" new_kernel_arrives "${all_modules[@]}"
check "package: goes without a trace" deb_goes

hide_new_kernel
check "two drivers broken: the package installs the others" deb_survives_drivers
check "two drivers broken: a plain make fails" plain_make_fails
check "the CO5300's core broken: $new gets the other panels" new_kernel_survives_core
check "a forced rebuild adds what is mended and drops what broke" rebuild_swaps_modules
check "a partly built package goes without a trace" broken_deb_goes
check "the common module broken: the install fails" deb_fails common:common
check "every driver broken: the install fails" deb_fails edp:edp lvds:ltk104xgnct17 co5300:co5300

hide_new_kernel
check "clone: installs for $old" clone_installs
check "clone: rebuilds what it can for $new without DSI and GEM helpers" lean_kernel_arrives
check "clone: goes without a trace" clone_goes

check "make takes KERNEL_SRC, O and MODLIB as Yocto passes them" yocto_installs
check "make install writes only to DESTDIR" make_installs
check "make install refuses a DESTDIR that Kbuild would split" make_refuses_spaces
check "make uninstall takes it out again" make_uninstalls
finish
