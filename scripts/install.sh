#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What "make install" adds to the modules: the command, overlays, initramfs hooks and manual.
# --uninstall removes those, and the modules that "make install" put in for any kernel.
# --command-only is for Yocto and Buildroot: it installs the command and the overlays.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

usage="usage: [DESTDIR=DIR] [PREFIX=/usr] ${0##*/} [--uninstall | --command-only]"
PREFIX=${PREFIX:-/usr}
[[ $PREFIX == /* ]] || die "PREFIX must be an absolute path, not $PREFIX"
prefix=${DESTDIR-}$PREFIX
command=$prefix/bin/drm-panels
manual=$prefix/share/man/man1/drm-panels.1
share=$prefix/share/drm-panels
docs=$prefix/share/doc/drm-panels
hook=$prefix/share/initramfs-tools/hooks/drm-panels
dracut=$prefix/lib/dracut/modules.d/50drm-panels
module_root=${INSTALL_MOD_PATH:-${DESTDIR-}}

# each_kernel COMMAND: run it on each kernel's modules from "make install", then index that kernel.
# Kbuild skips depmod when it builds against headers that lack System.map.
each_kernel() {
	local kernel modules

	shopt -s nullglob
	for kernel in "$module_root"/lib/modules/*; do
		modules=("$kernel"/{extra,updates}/drivers/*/drm-panels-*.ko*)
		[ ${#modules[@]} -gt 0 ] || continue
		"$1" "${modules[@]}"
		[ ! -e "$kernel/modules.dep" ] || depmod -b "${module_root:-/}" "${kernel##*/}"
	done
}

remove_modules() {
	local module

	for module; do
		rm "$module"
		rmdir --ignore-fail-on-non-empty "${module%/*}" "${module%/*/*}" "${module%/*/*/*}"
	done
}

# install_found FROM TO FIND-ARGUMENT...: the files keep their paths, so that links still work.
install_found() {
	local file

	(cd "$1" && find "${@:3}") | while IFS= read -r file; do
		install -D -m 644 "$1/$file" "$2/$file"
	done
}

install_command() {
	built=$(mktemp -d)
	trap 'rm -rf "$built"' EXIT
	"$TOP/scripts/build-overlays.sh" "$built" "$TOP"/dts/*/*.dtso
	"$TOP/scripts/list-panels.sh" >"$built/panels"

	# Remove an older version's parts.
	rm -rf "$share"
	install -D -m 644 -t "$share/overlays" "$built"/*.dtbo
	install -m 644 "$built/panels" "$share/"
	install_found "$TOP/scripts" "$share" live drm_panels -name '*.sh' -o -name '*.awk' -o -name '*.py'
	install_found "$TOP" "$share" dts/{include,panels,raspberrypi/parameters.tsv} \
		Documentation/devicetree -type f
	install -D -m 755 "$TOP/scripts/drm-panels" "$command"
	# Compiled, the command starts in half the time. A package does this on the board.
	[ -n "${DESTDIR-}" ] || ! command -v python3 >/dev/null || python3 -Im compileall -q "$share"
}

# With the files outside Documentation/ that its pages link to.
install_manual() {
	rm -rf "$docs"
	install_found "$TOP" "$docs" Documentation dts/raspberrypi/README {kunit,scripts}/README.md \
		-type f ! -name '*.1'
	install -D -m 644 "$TOP/Documentation/drm-panels.1" "$manual"
}

install_hooks() {
	install -D -m 755 "$TOP/scripts/initramfs/initramfs-tools" "$hook"
	install -D -m 755 "$TOP/scripts/initramfs/dracut" "$dracut/module-setup.sh"
}

umask 022
case $* in
'')
	install_command
	install_manual
	install_hooks
	each_kernel true
	;;
--command-only) install_command ;;
--uninstall)
	rm -rf "$command" "$manual" "$share" "$docs" "$hook" "$dracut"
	each_kernel remove_modules
	;;
-h | --help) echo "$usage" ;;
*) die "unknown argument $*
$usage" ;;
esac
