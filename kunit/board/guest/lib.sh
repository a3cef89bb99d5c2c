# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For scripts that run on the virtual board. A panel is named as its overlay, less "virtual-".

# shellcheck source=kunit/board/guest/edit-overlay.sh
. "${BASH_SOURCE[0]%/*}/edit-overlay.sh"

VIRTUAL=/sys/kernel/debug/virtual-board

# Do what udev would: load a module for each device's alias. Builtins, as a fork is slow here.
load_by_alias() {
	local file line aliases=()

	for file in /sys/bus/{platform,i2c,spi,mipi-dsi,dp-aux}/devices/*/uevent; do
		[ ! -e "$file" ] || while read -r line; do
			[[ $line != MODALIAS=* ]] || aliases+=("${line#*=}")
		done <"$file"
	done
	modprobe -abq "${aliases[@]}" || true
	# For deferred probes.
	sleep 0.001
}

# plug PANEL: a new panel in its connector, whose files are then in $SLOT. Set its knobs next.
plug() {
	PANEL=$1
	case $PANEL in
	leadtek*) SLOT=$VIRTUAL/lvds ;;
	co5300-dsi*) SLOT=$VIRTUAL/dsi ;;
	co5300-*) SLOT=$VIRTUAL/spi ;;
	*) SLOT=$VIRTUAL/edp ;;
	esac

	[ -d $VIRTUAL ] || modprobe drm-panels-board
	echo "$PANEL" >$VIRTUAL/plug
}

# apply [FILE]: the plugged panel's overlay, or another. No driver is loaded for it.
apply() {
	dd if="${1:-$BOARD/overlays/virtual-$PANEL.dtbo}" of="$SLOT/overlay" bs=64k status=none
}

# apply_edited SED-SCRIPT: the plugged panel's overlay, with its source so edited.
apply_edited() {
	edit_overlay "$PANEL" "$1" "$TMPDIR/edited.dtbo" && apply "$TMPDIR/edited.dtbo"
}

# A host's driver makes the next device, so this takes a round for each link of the chain.
load_chain() {
	local _

	for _ in bridge host panel; do
		load_by_alias
	done
}

unplug() {
	echo remove >"$SLOT/overlay"
}

# report KEY: what the panel's model says of it.
report() {
	sed -n "s/^$1\t//p" "$SLOT/report"
}

# The name of the DRM driver that shows the panel.
drm_driver() {
	[ "$SLOT" = $VIRTUAL/spi ] && echo co5300 || echo virtual-display
}

# Print "CONNECTOR:MODE" for modetest -s.
preferred_mode() {
	modetest -M "$(drm_driver)" -c |
		awk '$3 == "connected" { id = $1 } /type: preferred/ { print id ":" $2; exit }'
}

# await COMMAND...: give COMMAND five seconds to succeed.
await() {
	local _

	for _ in {1..100}; do
		! "$@" || return 0
		sleep 0.05
	done
	return 1
}

is_lit() {
	local lit

	read -r _ lit <"$SLOT/report" && [ "$lit" = 1 ]
}

# Have modetest show its picture until "hide". Fails if the panel stays dark.
show() {
	local -A names=([edp]=eDP [lvds]=LVDS [dsi]=DSI [spi]=SPI)

	exec {SHOW}> >(exec modetest -M "$(drm_driver)" -s "${names[${SLOT##*/}]}-1:#0" >/dev/null 2>&1)
	SHOW_PID=$!
	await is_lit
}

hide() {
	exec {SHOW}>&-
	wait "$SHOW_PID"
}

lights_without_complaint() {
	show && hide &&
		[ "$(report violations | cut -f1)" = 0 ] && ! dmesg | grep -E 'drm-panels-.*(ignored|error)'
}

# DPMS off. Where there is an fbdev, it lights the panel again as modetest leaves.
blank() {
	modetest -M "$(drm_driver)" -w "$(preferred_mode | cut -d: -f1):DPMS:3" </dev/null >/dev/null
}

# At least 2 s: the alarm counts whole seconds, so one of 1 s may come before the system sleeps.
suspend_for() {
	echo "+$1" >/sys/class/rtc/rtc0/wakealarm && echo mem >/sys/power/state
}

# Print how many updates a second reach the panel from a program that draws into a mapped /dev/fb0.
fbdev_rate() {
	echo 0 >/sys/class/graphics/fb0/blank && await is_lit && sleep 0.2 &&
		python3 -IS "$TOP/kunit/board/guest/animate.py" "$SLOT/report"
}
