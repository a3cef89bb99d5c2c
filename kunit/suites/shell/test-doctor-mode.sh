#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor with video= words on the command line, which board.sh gives, and busy pins.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

unblank() {
	sleep 1
	echo 0 >/sys/class/graphics/fb0/blank
	sleep 1
}

# with_fan PANEL LINE: another device holds that line of the board's GPIO controller.
with_fan() {
	rmmod drm_panels_co5300_spi 2>/dev/null
	wire "$1" "0,/regulator-spi-vbat \{/!b; /regulator-spi-vbat \{/i fan { compatible = \"regulator-fixed\"; \
regulator-name = \"fan\"; gpio = <$(fdtget "$BOARD/board.dtb" /gpio phandle) $2 0>; };"
	modprobe drm-panels-co5300-spi
	sleep 0.1
}

has_only_its_mode() {
	[ "$(cat /sys/class/drm/card*-DSI-1/modes)" = 410x502 ] && finds_nothing "state lit"
}

modprobe -a drm-panels-{edp,ltk104xgnct17,co5300-dsi}
wire co5300-dsi '' fbdev
unblank
check "video=410x502@60 picks the DSI panel's own mode" has_only_its_mode

wire kingtech '' fbdev
unblank
check "a mode that video= has made up" finds "foreign mode" '1080x1920.* because of video=eDP-1:1080x1920@60'

wire leadtek '' fbdev
sleep 2
check "a connector that video= forces off" finds "connector forced off" 'Take video=LVDS-1:d out'

for pin in reset dc; do
	line=$(dtc -q -I dtb "$BOARD/overlays/virtual-co5300-spi4.dtbo" | awk -v name=$pin-gpios '$1 == name { print $4; exit }')
	with_fan co5300-spi4 "$line"
	check "who holds the $pin pin" finds "probe failed" "the pin in $pin-gpios is held by \"fan\""
done

finish
