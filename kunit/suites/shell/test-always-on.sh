#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A CO5300 with always_on, through a real system suspend.
# shellcheck disable=SC2317 # functions are called through check
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

# start PANEL [PROPERTY]
start() {
	plug "$1"
	apply_edited "s/reset-gpios = /${2:+$2; }&/"
	load_chain
	show
	sleep 0.3
	DEVICE=$(echo /sys/class/backlight/*/device)
}

stop() {
	hide
	unplug
}

# Every change of a supply, of reset, of sleep or of the light.
changes() {
	report event | awk '$2 !~ /^(cs_n|byte|command|dc|video|link)$/'
}

stays_lit() {
	local before picture

	before=$(changes)
	picture=$(cksum <"$SLOT/glass")
	suspend_for 5 && sleep 3 && is_lit && diff <(echo "$before") <(changes) &&
		[ "$(cksum <"$SLOT/glass")" = "$picture" ] && [ "$(report violations | cut -f 1)" = 0 ]
}

goes_off() {
	local cycles

	cycles=$(report power_ups)
	suspend_for 2 && await is_lit && [ "$(report power_ups)" = $((cycles + 1)) ]
}

stays_dark() {
	echo 4 >/sys/class/graphics/fb0/blank && suspend_for 2 && [ "$(report powered)" = 0 ]
}

while read -r panel property; do
	start "$panel" "$property"
	echo 1 >"$DEVICE/always_on"
	check "$panel: nothing changes through a suspend" stays_lit
	echo 1 >"$DEVICE/idle_mode"
	check "$panel: nor in idle mode" stays_lit
	echo 0 >"$DEVICE/always_on"
	check "$panel: with 0 it goes off again" goes_off
	stop
done <<END
co5300-qspi
co5300-spi4 chipone,health-check-ms = <100>
co5300-dsi chipone,command-mode
END

start co5300-qspi
echo 1 >"$DEVICE/always_on"
hide
[[ $WITHOUT == *DRM_FBDEV_EMULATION* ]] || check "a blanked panel still goes off" stays_dark
unplug

# The board's firmware would cut the power under the lit panel.
goes_off_in_order() {
	echo 1 >"$SLOT/off_in_suspend" && goes_off && [ "$(report violations | cut -f 1)" = 0 ] &&
		dmesg | grep -q 'always_on: a supply has regulator-off-in-suspend'
}
plug co5300-qspi
apply_edited '/regulator-name = .*vci/,/};/s/};/regulator-state-mem { regulator-off-in-suspend; }; };/'
load_chain
show
echo 1 >"$DEVICE/always_on"
check "with regulator-off-in-suspend it goes off, in order" goes_off_in_order
stop

refuses() {
	! echo 1 >"$DEVICE/always_on" && [ "$(cat "$DEVICE/always_on")" = 0 ] &&
		dmesg | grep -q 'always_on: needs chipone,command-mode'
}
start co5300-dsi
check "DSI video mode refuses it, and says why" refuses
stop

finish
