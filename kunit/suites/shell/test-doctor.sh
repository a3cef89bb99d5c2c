#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor on a panel that its driver has bound: no mode, no light, and no fault.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

# The driver's record beside the model's, which timed the same interval at the panel's pins.
shows_sequence() {
	local row='T8 +([0-9]+)\.[0-9]+ +80\.000 +500\.000 ok +video to light' took

	finds_nothing 'Last power sequence' 'T3 +[0-9.]+ +0\.000 +200\.000 ok' "$row" || return
	took=${BASH_REMATCH[1]}
	report interval | awk -F '\t' -v took="$took" '
		$1 == "T8" { print; close_enough = ($6 / 1e6 - took) ^ 2 < 4 }
		END { exit !close_enough }'
}

# dims FILE VALUE CAUSE
dims() {
	echo "$2" >"/sys/class/backlight/edp-backlight/$1"
	! is_lit && finds "$3" && follow_advice && await is_lit
}

# Each is matched with a connector of its own kind.
dark_panels() {
	examine
	said 1 "no mode set,no mode set,no mode set" 'eDP-1: ' 'DSI-1: ' 'SPI-1: '
}

without_debugfs() {
	umount /sys/kernel/debug || return
	examine
	mount -t debugfs debugfs /sys/kernel/debug
	said 2 '' 'mount -t debugfs'
}

modprobe -a drm-panels-{edp,co5300-dsi,co5300-spi}
for panel in co5300-dsi co5300-qspi kingtech; do
	plug "$panel"
	apply
done
check "no mode set" dark_panels
SLOT=$VIRTUAL/dsi unplug
SLOT=$VIRTUAL/spi unplug

show
check "a lit panel has no cause, and its sequence stands beside the limits" shows_sequence
check "brightness 0, and the advice lights it" dims brightness 0 "brightness 0"
check "backlight off, and the advice lights it" dims bl_power 4 "backlight off"
check "without debugfs it does not claim that all is well" without_debugfs
hide

finish
