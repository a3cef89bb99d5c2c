# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian's stock kernels for any architecture, unpacked into the cache. Source lib.sh first.

DEBIAN=$CACHE/debian
BACKPORTS=backports-amd64
# Old package lists name kernels that are no longer served.
LISTS_MAX_MINUTES=720
# Make variables that spare the time, and pahole, that Debian's debugging information takes.
# shellcheck disable=SC2034
NO_DEBUG_INFO=(KCFLAGS=-g0 CONFIG_DEBUG_INFO_BTF_MODULES= PAHOLE_VERSION= CONFIG_PAHOLE_VERSION=)

# Where the slow checks keep their compilations. ccache repeats a compiler's warnings too.
# shellcheck disable=SC2034
COMPILED=$CACHE/ccache COMPILED_MAX=1G

# ARCH, here and below, is an architecture such as arm64, in this machine's release of Debian.
# As backports-arm64 it is that of Debian's stable release, with its backports.

# private_apt ARCH get|cache ARGUMENTS: apt with state of its own, so the system's stays as it is.
private_apt() {
	local state=$DEBIAN/apt-$1 arch=${1#backports-} sources=()

	[ "$arch" = "$1" ] || sources=(-o Dir::Etc::SourceList="$state/sources.list"
		-o Dir::Etc::SourceParts=/dev/null)
	"apt-$2" -o APT::Architecture="$arch" -o APT::Architectures="$arch" -o Acquire::Languages=none \
		-o Dir::State::Lists="$state/lists" -o Dir::State::status=/dev/null \
		-o Dir::Cache="$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o APT::Sandbox::User="$(id -un)" "${sources[@]}" "${@:3}"
}

# Print apt's sources for the backports, on the mirror that this machine uses.
backports_sources() {
	local mirror keyring=/usr/share/keyrings/debian-archive-keyring.gpg

	need_package_lists
	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n1)
	[ -n "$mirror" ] || die "apt knows no mirror of Debian here; KSRC=DIR takes any kernel tree"
	printf "deb [signed-by=$keyring] %s %s main\n" "$mirror" stable "$mirror" stable-backports
}

# Fetch the package lists of architecture $1, unless they are fresh.
debian_lists() (
	state=$DEBIAN/apt-$1

	lock "debian-lists-$1"
	mkdir -p "$state"/{lists,archives}/partial
	[ -z "$(find "$state" -maxdepth 1 -name updated -mmin -$LISTS_MAX_MINUTES)" ] || exit 0
	[[ $1 != backports-* ]] || backports_sources >"$state/sources.list" || exit
	if private_apt "$1" get -qq update --error-on=any --allow-releaseinfo-change >&2; then
		touch "$state/updated"
	else
		say "warning: could not update every package list for $1"
	fi
)

# Print the newest X for which the backports have a package linux-source-X.
backports_kernel() {
	debian_lists "$BACKPORTS" || return
	# The stable release has a source package too, and it must not stand in.
	compgen -G "$DEBIAN/apt-$BACKPORTS/lists/*_stable-backports_*_Packages*" >/dev/null ||
		die "cannot reach Debian's backports"
	private_apt "$BACKPORTS" cache pkgnames linux-source- | sed 's/^linux-source-//' | sort -V |
		tail -n1
}

# debian_dependency ARCH PACKAGE PATTERN: print the one that PACKAGE needs and PATTERN matches.
debian_dependency() {
	debian_lists "$1"
	private_apt "$1" cache show --no-all-versions "$2" | sed -n 's/^Depends: //p' |
		tr -s ', ' '\n' | grep -m1 -E "$3" || die "apt does not know $2 for $1"
}

# debian_headers_package ARCH METAPACKAGE: print the newest headers of its series and flavour.
# Until Debian has signed a new kernel, the metapackage may name headers that are already gone.
debian_headers_package() {
	local named series

	# The metapackage of the backports may lag behind their newest source.
	if [[ $1 == backports-* ]]; then
		debian_lists "$1"
		named=linux-headers-$(backports_kernel).0-${2##*-} || return
	else
		named=$(debian_dependency "$1" "$2" '^linux-headers-') || return
	fi
	series=$(cut -d. -f1,2 <<<"$named")
	private_apt "$1" cache pkgnames "$series." | grep -E "[0-9]-${named##*-}\$" | sort -V |
		tail -n1 | grep . || die "apt knows no headers like $named for $1"
}

# debian_unpack ARCH PACKAGE: print the folder that holds its files, unpacking it if need be.
debian_unpack() (
	debian_lists "$1"
	version=$(private_apt "$1" cache show --no-all-versions "$2" | sed -n 's/^Version: //p')
	[ -n "$version" ] || die "apt does not know $2 for $1"
	dir=$DEBIAN/$1/$2_${version//[:~]/-}

	lock "debian-unpack-$1"
	if [ ! -d "$dir" ]; then
		say "Unpacking $2 ($1)"
		rm -rf "$dir.part"
		mkdir -p "$dir.part" && cd "$dir.part" || exit
		private_apt "$1" get -qq download "$2" >&2 || die "could not download $2 for $1"
		dpkg-deb -x ./*.deb files && mv files "$dir" && rm -r "$dir.part" || exit
	fi
	echo "$dir"
)

# use_armhf_modpost KDIR PACKAGE: a 64-bit host's modpost misreads 32-bit device tables.
use_armhf_modpost() {
	local tools modpost=$1/scripts/mod/modpost

	tools=$(debian_unpack armhf "$2") &&
		cp --remove-destination "$tools"/usr/lib/*/scripts/mod/modpost.real-lsb-32 "$modpost.arm" &&
		rm "$modpost" && cat >"$modpost" <<-'EOF' && chmod +x "$modpost"
			#!/bin/sh
			exec qemu-arm -L /usr/arm-linux-gnueabihf "$0.arm" "$@"
		EOF
}

# use_older_tools KDIR: the backports may be made for a newer libc and gcc than this machine has.
use_older_tools() {
	local libc tool

	# The compiler loses its version, and the configuration an option that gcc 12 lacks.
	sed -i -E 's/gcc-[0-9]+$/gcc/' "$1/.kernelvariables" &&
		sed -i '/^CONFIG_CC_HAS_MIN_FUNCTION_ALIGNMENT=/d' "$1/include/config/auto.conf" || return

	libc=$(debian_unpack "$BACKPORTS" libc6)/usr/lib/x86_64-linux-gnu || return
	while IFS= read -r tool; do
		[ "$(head -c 4 "$tool" | tr -d '\0')" = $'\x7fELF' ] || continue
		# shellcheck disable=SC2016 # the new script expands these
		mv "$tool" "$tool.elf" &&
			printf '#!/bin/sh\nexec %q --library-path %q --argv0 "$0" "$0.elf" "$@"\n' \
				"$libc/ld-linux-x86-64.so.2" "$libc" >"$tool" && chmod +x "$tool" || return
	done < <(find "$1"/scripts/ -type f -perm -u+x)
}

# debian_headers ARCH METAPACKAGE: print a KDIR made of those headers and this machine's tools.
debian_headers() (
	host=$(dpkg --print-architecture)
	[[ $1 != backports-* ]] || host=$BACKPORTS
	headers=$(debian_headers_package "$1" "$2") || exit
	base=$DEBIAN/headers/${headers#linux-headers-}
	build=$base/usr/src/$headers

	lock debian-headers
	if [ ! -e "$base/ready" ]; then
		common=$(debian_dependency "$1" "$headers" '^linux-headers-.*-common$') &&
			kbuild=$(debian_dependency "$1" "$headers" '^linux-kbuild-') &&
			own=$(debian_unpack "$1" "$headers") &&
			shared=$(debian_unpack "$host" "$common") &&
			tools=$(debian_unpack "$host" "$kbuild") || exit
		rm -rf "$base"
		mkdir -p "$base" && cp -al "$own/usr" "$shared/usr" "$tools/usr" "$base" &&
			sed -i "s|/usr/src/|$base&|" "$build/Makefile" || exit
		[ "$host" != "$BACKPORTS" ] || use_older_tools "$build" || exit
		[ "$1" != armhf ] || use_armhf_modpost "$build" "$kbuild" || exit
		# Debian fixes these two; without that, ARCH and CROSS_COMPILE count as in any tree.
		sed -i -E '/^override (ARCH|CROSS_COMPILE) /d' "$build/.kernelvariables" &&
			touch "$base/ready" || exit
	fi
	echo "$build"
)

# all_but [NAME...]: print the other modules of drivers/modules.mk. Names lack their "drm-panels-".
all_but() {
	grep -oP '^drm-panels-\K\S+' "$TOP/drivers/modules.mk" | grep -vxFf <(printf '%s\n' "$@")
}

# copy_sources DIR: the files that a module build reads, without what was built among them.
copy_sources() {
	mkdir -p "$1" && (cd "$TOP" && find Makefile Kbuild drivers kunit dts -type f \
		\( -name '*.[ch]' ! -name '*.mod.c' -o -name 'K*' -o -name Makefile -o -name '*.mk' \) \
		-exec cp -p --parents -t "$1" {} +)
}
