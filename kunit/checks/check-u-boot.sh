#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Debian's U-Boot, under QEMU, boots from files that drm-panels wrote. Which tree does it hand over?
# shellcheck disable=SC2317,SC2016 # the cases are called through check; U-Boot expands its own
set -uo pipefail
# shellcheck source=kunit/checks/images.sh
. "$(dirname "$0")/images.sh"
# shellcheck source=scripts/dev/debian-kernel.sh
. "$TOP/scripts/dev/debian-kernel.sh"

need_packages qemu-system-arm u-boot-tools binutils-arm-linux-gnueabihf e2fsprogs fdisk cpp python3
# A real board's build, since those in u-boot-qemu cannot apply overlays.
u_boot=$(debian_unpack armhf u-boot-sunxi)/usr/lib/u-boot/orangepi_plus/u-boot-sunxi-with-spl.bin || exit
# With -icount its seconds of waiting for HDMI and USB pass quickly.
qemu=(qemu-system-arm -M orangepi-pc -nic none -display none -monitor none -semihosting -icount shift=8)

arm-linux-gnueabihf-as -o "$work/kernel.o" "$TOP/kunit/checks/u-boot/dump-tree.S" &&
	arm-linux-gnueabihf-objcopy -O binary "$work/kernel.o" "$work/Image" || exit
overlay overlays/fan.dtbo brcm,bcm2711 spi0 other,fan

# board FILE TEXT: an image that has a kernel too.
board() {
	image "$1" "$2" && cp "$work/Image" "$boot/"
}

# card FOLDER: an SD card with U-Boot, and one partition that holds these files.
card() {
	rm -f "$work/card" && truncate -s 16M "$work/card" &&
		sfdisk -q "$work/card" <<<'start=2048, bootable' &&
		mke2fs -q -t ext4 -d "$1" -E offset=1048576 "$work/card" 15M &&
		dd if="$u_boot" of="$work/card" bs=8k seek=1 conv=notrunc status=none
}

# hands_over COMPATIBLE [PARTITION]: of NODE or /spi/panel, or "none". SETUP is typed at U-Boot's prompt.
hands_over() {
	card "${2:-$boot}" || return
	# Typed again and again, since U-Boot drops early input. A line that is cut does not parse.
	yes "if true; then ${SETUP:-true}; setenv fdtfile board.dtb; run bootcmd_mmc0; fi" |
		timeout --foreground 60 "${qemu[@]}" -serial stdio \
			-drive "file=$work/card,format=raw,if=sd" >"$work/console" 2>&1
	perl -0ne 'print pack "H*", $1 if /<([0-9a-f]+)>/' "$work/console" >"$work/handed.dtb"
	[ "$(fdtget "$work/handed.dtb" / compatible)" = "$(fdtget "$boot/dtb/board.dtb" / compatible)" ] &&
		[ "$(fdtget -d none "$work/handed.dtb" "${NODE:-/spi/panel}" compatible)" = "$1" ] && return
	tr -d '\r' <"$work/console" | cut -c 1-100 | tail -n 25
	return 1
}

# switches TEXT [PARTITION]
switches() {
	board "$E" "$1"
	panels enable amoled && hands_over chipone,co5300 "${@:2}" &&
		panels disable amoled && hands_over none "${@:2}"
}

check "extlinux.conf" switches "$ENTRY"
check "the default entry, in capitals, with fdtdir and CRLF" switches \
	"${BOM}DEFAULT b\r\nLABEL a\r\n KERNEL /none\r\nLABEL b\r\n LINUX ../Image\r\n FDTDIR /dtb/\r\n"
check "u-boot-update's file, on the root partition" switches \
	'## use: u-boot-update\ndefault l0\nlabel l0\n\tlinux /boot/Image\n\tfdtdir /boot/dtb/\n' "$root"

# U-Boot must agree that the line is dead before enable writes its own.
dead_line() {
	board "$E" "${ENTRY}timeout 1\n\tfdtoverlays amoled.dtbo\n"
	cp "$work/overlays/amoled.dtbo" "$boot/extlinux/"
	hands_over none && says 'fits     amoled' list && panels enable amoled && hands_over chipone,co5300
}
check "a line below the entry's end" dead_line

# Both set the same property, so the later one shows.
after_another() {
	board "$E" "$ENTRY\tfdtoverlays /fan.dtbo\n"
	cp "$work/overlays/fan.dtbo" "$boot/"
	hands_over other,fan && panels enable amoled && hands_over chipone,co5300
}
check "after another overlay" after_another

# A script that reads the file as Armbian's does.
scripted() {
	board "$A" 'verbosity=1\r\nfdtfile=board.dtb'
	cat >"$work/boot.cmd" <<-'END'
		load mmc 0 ${ramdisk_addr_r} armbianEnv.txt
		env import -t ${ramdisk_addr_r} ${filesize}
		load mmc 0 ${fdt_addr_r} dtb/${fdtfile}
		fdt addr ${fdt_addr_r}
		fdt resize 4096
		for name in ${user_overlays}; do
			load mmc 0 ${ramdisk_addr_r} overlay-user/${name}.dtbo && fdt apply ${ramdisk_addr_r}
		done
		load mmc 0 ${kernel_addr_r} Image
		bootz ${kernel_addr_r} - ${fdt_addr_r}
	END
	mkimage -A arm -T script -C none -d "$work/boot.cmd" "$boot/boot.scr" >/dev/null &&
		panels enable amoled && hands_over chipone,co5300 && panels disable amoled && hands_over none
}
check "armbianEnv.txt" scripted

merged() {
	local SETUP='setenv fdtoverlay_addr_r'

	board "$E" "$ENTRY"
	says 'drm-panels merge' enable amoled && hands_over none && panels disable amoled &&
		panels merge amoled && sed -i 's/board.dtb/board-with-amoled.dtb/' "$file" &&
		hands_over chipone,co5300
}
check "a U-Boot that ignores overlays boots a merged tree" merged

# On the tree of the board that QEMU emulates.
generated() {
	local KERNEL NODE=/soc/spi@1c68000/panel@0

	KERNEL=$(KERNEL='' chosen_source) || return
	# shellcheck source=kunit/checks/overlays/trees.sh
	. "$TOP/kunit/checks/overlays/trees.sh"
	cd "$work" && kernel_tree sun8i-h3-orangepi-pc && board "$E" "$ENTRY" &&
		cp sun8i-h3-orangepi-pc.dtb "$boot/dtb/board.dtb" &&
		panels new toq206xvt-01 bus=spi0 reset=PA2 dc=PA1 >made.dtso && panels enable made.dtso &&
		hands_over 'tailorpixels,toq206xvt-01 chipone,co5300'
}
check "an overlay from drm-panels new" generated

finish
