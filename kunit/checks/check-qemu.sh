#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# One boot of Debian's stock arm64 kernel under QEMU, with the virtual board in its device tree.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/dev/debian-kernel.sh
. "$TOP/scripts/dev/debian-kernel.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

# One for each connector.
panels=(kingtech leadtek co5300-dsi co5300-qspi)
timeout_s=600
log=$TOP/out/qemu.log
# With -icount the guest's clock counts instructions, so a busy host breaks no interval.
qemu=(qemu-system-aarch64 -M virt -cpu cortex-a53 -smp 1 -m 512 -nodefaults -nic none
	-display none -no-reboot -icount 'shift=0,sleep=off')

# add_modules FILE...: put them into the guest, with the stock modules that they depend on.
add_modules() {
	local file name

	for file; do
		name=$(basename "${file%.xz}")
		[ ! -e "$modules/$name" ] || continue
		xz -dcf "$file" >"$modules/$name" || return
		for name in $(modinfo -F depends "$modules/$name" | tr , ' '); do
			add_stock_module "$name" || return
		done
	done
}

add_stock_module() {
	add_modules "$(find "$stock" "$work/build" -name "${1//[-_]/[-_]}.ko*" -print -quit)"
}

build_modules() {
	local files

	copy_sources "$work/build" &&
		make -s -j"$JOBS" -C "$work/build" KDIR="$kdir" ARCH=arm64 \
			CROSS_COMPILE=aarch64-linux-gnu- DRM_PANELS_TESTS=m "${NO_DEBUG_INFO[@]}" >&2 || return
	mapfile -t files < <(find "$work/build" -name '*.ko')
	mkdir -p "$modules" && add_modules "${files[@]}" && add_stock_module fixed &&
		add_stock_module pwm_bl && cp "$stock"/modules.{order,builtin,builtin.modinfo} "$modules" &&
		depmod -b "$root" "$release"
}

build_initramfs() {
	local package dir

	for package in busybox-static bash-static libc6 libdrm2 libdrm-tests; do
		dir=$(debian_unpack arm64 "$package") &&
			tar -C "$dir" -c --exclude={share,gconv} . | tar -C "$root" -x || return
	done
	cp "$TOP"/{kunit/board/guest/{lib,edit-overlay}.sh,drivers/modules.mk} "$root" &&
		install "$TOP/kunit/board/guest/qemu-init.sh" "$root/init" &&
		(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initramfs"
}

# This kernel cannot apply an overlay, so do what a boot loader would.
build_tree() {
	local sources=("${panels[@]/#/$TOP/kunit/board/dts/virtual-}")

	"${qemu[@]}" -M dumpdtb="$work/qemu.dtb" 2>"$work/said" || { cat "$work/said" >&2 && return 1; }
	{
		dtc -q -O dts "$work/qemu.dtb"
		cpp -nostdinc -undef -x assembler-with-cpp "$TOP/kunit/board/dts/board.dtsi"
	} | dtc -q -@ -o "$work/base.dtb" &&
		"$TOP/scripts/build-overlays.sh" "$work/overlays" "${sources[@]/%/.dtso}" &&
		fdtoverlay -i "$work/base.dtb" -o "$work/board.dtb" "$work"/overlays/*.dtbo
}

# guest_passed CASE: else show what the guest said of it.
guest_passed() {
	grep -qx "passed: $1" "$log" || { grep "^$1: " "$log" || tail "$log"; false; }
}

kernel_is_quiet() {
	grep -qx 'reboot: Power down' "$log" || { tail "$log" && return 1; }
	! board_complaints "$log"
}

if [ "$(dpkg --print-architecture)" != amd64 ]; then
	skip "qemu" "needs amd64"
	finish
fi
need_packages qemu-system-arm gcc-aarch64-linux-gnu make libelf1 kmod cpio cpp xz-utils \
	device-tree-compiler
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

kdir=$(debian_headers arm64 linux-headers-6.12-arm64) || exit
release=${kdir##*/linux-headers-}
image=$(debian_unpack arm64 "linux-image-$release-unsigned") || exit
stock=$image/lib/modules/$release
root=$work/root
modules=$root/lib/modules/$release

say "Building the modules for $release"
build_modules || die "could not build the modules"
build_initramfs || die "could not build the initramfs"
build_tree || die "could not build the device tree"

say "Booting it; the console goes to $log"
mkdir -p "${log%/*}"
timeout --foreground -k 5 "$timeout_s" "${qemu[@]}" -serial stdio -dtb "$work/board.dtb" \
	-kernel "$image/boot/vmlinuz-$release" -initrd "$work/initramfs" \
	-append "printk.time=0 printk.devkmsg=on panic=-1 cryptomgr.notests -- ${panels[*]}" </dev/null 2>&1 |
	tr -d '\r' >"$log"

check "$release loads the virtual board" guest_passed board
for panel in "${panels[@]}"; do
	check "$panel: loads by alias, lights, blanks, wakes and breaks no rule" guest_passed "$panel"
done
check "the kernel warns of nothing, and powers off" kernel_is_quiet
finish
