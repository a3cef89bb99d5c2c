# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Shared by the host scripts: where things are, and how to get packages.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# A build system may give no HOME and no nproc.
CACHE=${DRM_PANELS_CACHE:-${XDG_CACHE_HOME:-~/.cache}/drm-panels}
JOBS=${JOBS:-$(nproc 2>/dev/null || echo 1)}
PATH=$PATH:/usr/sbin:/sbin
KERNEL_PACKAGES=(gcc make libc6-dev flex bison bc perl libelf-dev libssl-dev openssl kmod)
# They save a third of a kernel's build. Modules for the virtual board are built without them.
QUICK_BUILD_CFLAGS='-O1 -ftrack-macro-expansion=0'
export PYTHONDONTWRITEBYTECODE=1
# A calling make's variables are not meant for the kernel builds run here.
unset MAKEFLAGS MFLAGS MAKELEVEL ARCH CROSS_COMPILE

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

has_apt() {
	command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

# Debian's Python modules are installed for Debian's interpreter only.
PYTHON=python3
! has_apt || PYTHON=/usr/bin/python3

# Print what is wanted of Debian's package $1 and is not here, on any distribution.
lacking() {
	local programs=() program header='' module=''

	case $1 in
	optional:*) ;;
	linux-source-*) echo "a kernel source tree, given as KSRC=DIR" ;;
	libc6-dev) header=stdio.h ;;
	libelf-dev) header=gelf.h ;;
	libssl-dev) header=openssl/evp.h ;;
	python3-pil) module=PIL ;;
	python3-*) module=${1#python3-} ;;
	device-tree-compiler) programs=(dtc fdtget fdtput fdtoverlay) ;;
	initramfs-tools-core) ;; # Doctor's test of it is skipped.
	kmod) programs=(depmod modprobe) ;;
	libdrm-tests) programs=(modetest) ;;
	util-linux) programs=(flock setpriv) ;;
	fonts-*) ;; # Any font will do.
	*) programs=("$1") ;;
	esac

	for program in "${programs[@]}"; do
		command -v "$program" >/dev/null || echo "the program $program (in Debian's $1)"
	done
	[ -z "$header" ] || gcc -E -include "$header" - </dev/null &>/dev/null ||
		echo "the header $header (in Debian's $1)"
	[ -z "$module" ] || "$PYTHON" -c "import $module" 2>/dev/null ||
		echo "the Python module $module (in Debian's $1)"
}

can_install() {
	[ "$(id -u)" = 0 ] || sudo -n true 2>/dev/null
}

apt_get() {
	local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)

	[ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
	"${apt[@]}" "$@"
}

# Install those of the named Debian packages that are missing. Without apt, name what is.
# "optional:NAME" is installed only where the distribution has it.
need_packages() {
	local package name missing=()

	if ! has_apt; then
		mapfile -t missing < <(for package; do lacking "$package"; done)
		[ ${#missing[@]} = 0 ] || die "these are missing:$(printf '\n  %s' "${missing[@]}")"
		return
	fi

	for package; do
		name=${package#optional:}
		[ "$(dpkg-query -Wf '${db:Status-Status}' "$name" 2>/dev/null)" != installed ] || continue
		[[ $package != optional:* ]] || is_packaged "$name" || continue
		missing+=("$name")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	can_install || die "packages are missing; install them with:
sudo apt-get update && sudo apt-get install --no-install-recommends ${missing[*]}"
	say "Installing ${missing[*]}"
	apt_get update >&2 || say "warning: could not update the package lists"
	apt_get install -y --no-install-recommends "${missing[@]}" >/dev/null ||
		die "could not install ${missing[*]}"
}

# Hold a named lock in the cache until the calling shell or subshell ends.
lock() {
	local fd

	mkdir -p "$CACHE"
	exec {fd}>"$CACHE/$1.lock"
	flock "$fd"
}

# Print the path of the distribution's source of kernel $1, unpacking it if need be.
kernel_source() (
	local dir=$CACHE/linux-source-$1 tarball

	lock "source-$1"
	if [ ! -e "$dir/.unpacked" ]; then
		if [[ $1 == *+bpo ]]; then
			tarball=$("$TOP/scripts/dev/backports.sh" tarball "${1%+bpo}") || exit
		else
			need_packages "linux-source-$1" || exit
			# Debian's is xz and Ubuntu's bzip2; each package depends on its own.
			tarball=$(echo "/usr/src/linux-source-$1".tar.*)
		fi
		say "Unpacking Linux $1"
		rm -rf "$dir"
		mkdir "$dir"
		# A third of the tree is one GPU's register headers.
		XZ_OPT=-T0 tar -C "$dir" --strip-components=1 --exclude='*/drm/amd/include' \
			-xf "$tarball" || die "could not unpack $tarball"
		touch "$dir/.unpacked"
	fi
	echo "$dir"
)

# Print each X for which there is a package linux-source-X, the oldest first.
packaged_kernels() {
	apt-cache search -n '^linux-source-[0-9]' | sed 's/^linux-source-//; s/ .*//' | sort -V
}

# A new container has none.
need_package_lists() {
	[ -n "$(packaged_kernels)" ] || ! can_install || apt_get update >&2
}

is_packaged() {
	need_package_lists
	[ -n "$(apt-cache search -n "^$1\$")" ]
}

# Print the X that KERNEL names, or else the newest up to 6.12, or else the oldest.
packaged_kernel() {
	local usual=${KERNEL:-6.12} versions

	if ! has_apt || [ -e "$CACHE/linux-source-$usual/.unpacked" ]; then
		echo "$usual"
		return
	fi

	need_package_lists
	versions=$(packaged_kernels)
	[ -n "$versions" ] ||
		die 'apt knows no linux-source package: run "sudo apt-get update", or give KSRC=DIR'

	if [ -n "${KERNEL-}" ]; then
		# Ubuntu's versions end in .0.
		grep -xF -e "$KERNEL" -e "$KERNEL.0" <<<"$versions" ||
			die "KERNEL is ${versions//$'\n'/ or } or newest here, not $KERNEL; KSRC=DIR takes any tree"
	else
		awk -F . 'NR == 1 || $1 * 1000 + $2 <= 6012 { best = $0 } END { print best }' <<<"$versions"
	fi
}

# Check the tree in KSRC, and print its name: RELEASE-HASH, the hash being of its path.
own_kernel() {
	local tree file release

	[ -z "${KERNEL-}" ] || die "give KSRC or KERNEL, not both"
	[[ -f $KSRC/Makefile && -f $KSRC/arch/um/kernel/um_arch.c ]] ||
		die "KSRC=$KSRC is not a full Linux source tree"
	tree=$(realpath "$KSRC")
	[[ $tree != *[[:space:]:]* ]] || die "Linux cannot build from $tree: it has a space or a colon"
	for file in .config include/config arch/um/include/generated; do
		[ ! -e "$tree/$file" ] || die "KSRC=$KSRC was built in place (it has $file):" \
			"give a clean copy, or save its .config and run \"make mrproper\" there"
	done

	release=$(sed -nE '1,9s/^(VERSION|PATCHLEVEL|SUBLEVEL) = //p' "$tree/Makefile" | paste -sd .)
	echo "$release-$(sha256sum <<<"$tree" | head -c 8)"
}

# Print the name, for folders, of the kernel that KSRC, KERNEL or the distribution selects.
# One from Debian's backports is named like 7.3+bpo.
chosen_kernel() {
	local name

	if [ -n "${KSRC-}" ]; then
		name=$(own_kernel) || exit
	elif [ "${KERNEL-}" = newest ]; then
		name=$("$TOP/scripts/dev/backports.sh" newest)+bpo || exit
	else
		name=$(packaged_kernel) || exit
	fi
	printf '6.1\n%s\n' "$name" | sort -CV ||
		die "Linux ${name%-*} is too old: give 6.1 or later as KSRC=DIR"
	echo "$name"
}

# Print that kernel's source tree. A caller that has its name may save time by passing it.
# shellcheck disable=SC2120
chosen_source() {
	local name

	name=${1:-$(chosen_kernel)} || exit
	case $name in
	*-*) realpath "$KSRC" ;;
	*) kernel_source "$name" ;;
	esac
}
