#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor before any driver runs: no overlay, and each way for a module to be missing.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

LVDS=drm-panels-ltk104xgnct17

not_rebooted() {
	mkdir -p "$IMAGE/boot/dtb" && cp "$BOARD/board.dtb" "$IMAGE/boot/dtb/" &&
		echo fdtfile=board.dtb >"$IMAGE/boot/armbianEnv.txt" || return
	finds "overlay not applied" 'enables no panel' &&
		"$TOP/scripts/drm-panels" --root "$IMAGE" enable "$BOARD/overlays/virtual-leadtek.dtbo" || return
	finds "overlay not applied" 'enables virtual-leadtek, and it applies.*Reboot'
}

kernel_upgraded() {
	install_modules 6.0.0-older common ltk104xgnct17
	! modprobe "$LVDS" && finds "module not built" "no $LVDS for kernel $RELEASE" 'dkms autoinstall'
}

left_out() {
	install_modules "$RELEASE" common
	finds "module not built" "but no $LVDS" DRM_PANEL
}

# left_out_on BUS OPTION: the two front ends of the CO5300 share their compatibles.
left_out_on() {
	install_modules "$RELEASE" common co5300
	finds "module not built" "but no drm-panels-co5300-$1" "$2"
}

# The module's table has a panel that the command's own list lacks.
newer_module() {
	install_modules "$RELEASE" common ltk104xgnct17
	sed -i 's/leadtek,/example,/g' "$MODULES/$LVDS.ko"
	depmod -b "${MODULES%/lib/*}" "$RELEASE" 2>/dev/null
	finds "module not loaded" example,ltk104xgnct17 "modprobe $LVDS"
}

prebuilt() {
	install_modules "$RELEASE" common ltk104xgnct17
	sed -i 's/vermagic=./vermagic=5/' "$MODULES/drm-panels-common.ko"
	! modprobe "$LVDS" && finds "module built for another kernel" "is for 5${RELEASE:1}" 'version magic'
}

blacklisted() {
	echo "blacklist $LVDS" >"$TMPDIR/blacklist.conf"
	MODPROBE_OPTIONS+=" -C $TMPDIR/blacklist.conf"
	load_by_alias
	finds "module blacklisted"
}

not_loaded() {
	finds "module not loaded" && follow_advice && [ -d /sys/kernel/debug/drm-panels/lvds-panel ]
}

check "overlay not applied: not enabled, then not rebooted" not_rebooted
wire co5300-dsi
check "the DSI module is named though it is not built" left_out_on dsi DRM_MIPI_DSI
wire co5300-round
check "the SPI module is named though it is not built" left_out_on spi 'DRM_GEM_SHMEM_HELPER or DRM_GEM_DMA_HELPER'
wire leadtek s/leadtek,/example,/
check "a panel is found by an installed module's alias" newer_module
wire leadtek
check "module not built for this kernel" kernel_upgraded
check "module left out of the build" left_out
check "module built for another kernel" prebuilt
dmesg --clear
check "module blacklisted" blacklisted
check "module not loaded, and the advice binds it" not_loaded
# As on 32-bit Raspberry Pi OS, which boots a 64-bit kernel.
user_space_has_32_bits() {
	local programs

	programs=$(mktemp -d)
	# shellcheck disable=SC2016 # the new script expands it
	printf '#!/bin/sh\n[ "$1" = -m ] && echo aarch64 || echo %s\n' "$RELEASE" >"$programs/uname"
	printf '#!/bin/sh\necho 32\n' >"$programs/getconf"
	chmod +x "$programs"/*
	PATH=$programs:$PATH finds "module not built" arm_64bit=0
}
wire co5300-spi3
rmmod drm_panels_co5300_spi 2>/dev/null
install_modules "$RELEASE"
check "a 32-bit system on a 64-bit kernel" user_space_has_32_bits

finish
