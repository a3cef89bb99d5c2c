# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Four CPUs on a real clock: everything at once, on the virtual board's panels, the arguments.

# find_devices PANEL: set HOST and AMOLED to its devices. An LCD has no AMOLED.
find_devices() {
	case $1 in
	co5300-dsi) HOST=/sys/bus/platform/devices/virtual-display.2 AMOLED=(/sys/bus/mipi-dsi/devices/*) ;;
	co5300-*) HOST=/sys/bus/platform/devices/spi AMOLED=(/sys/bus/spi/devices/*) ;;
	leadtek) HOST=/sys/bus/platform/devices/virtual-display.1 AMOLED=() ;;
	*) HOST=/sys/bus/platform/devices/virtual-display.0 AMOLED=() ;;
	esac
}

shows_picture() {
	cmp -s "$SLOT/glass" /picture.ppm
}

# With no modeset, so that the panel must be right as the load left it.
is_right() {
	tell flip-again save && patiently shows_picture
}

# A busy machine can make an interval too long, but never too short.
broke_no_rule() {
	awk -F '\t' '$1 == "fault" || $1 == "interval" && $6 < $4 { print; bad = 1 } END { exit bad }' \
		"$SLOT/report"
}

switch_mode() {
	echo $((RANDOM % 2)) >"${AMOLED[0]}/high_brightness_mode"
}

dim_all() {
	local device

	for device in /sys/class/backlight/*; do
		dim "$device" || return
	done
}

# set_faults OPERATIONS POWER-UPS MUTE: so many operations of the board fail, and HPD stays low for
# so many power-ups. With MUTE 1, the health check gets no answer.
set_faults() {
	echo "$1" >"$VIRTUAL/fail" && echo "$2" >"$SLOT/hpd_misses" && echo "$3" >"$SLOT/sdo_open"
}

cause_fault() {
	set_faults $((RANDOM % 4)) $((RANDOM % 2 * 100)) $((RANDOM % 4 == 0)) && usleep 100000
}

end_faults() {
	set_faults 0 0 0
}

# The random faults may all have missed. This wake fails for sure.
fail_to_wake() {
	tell blank && patiently is_off && set_faults 1000 1000 0 && tell wake && ! is_lit
}

ignoring_errors() {
	"$@" 2>/dev/null || true
}

# keep_controls [WRAPPER]
keep_controls() {
	keep "$@" dim_all
	[ ${#AMOLED[@]} = 0 ] || keep "$@" switch_mode
}

under_load() {
	open_client && tell light && keep_controls || return
	tell start-all stop && stop_keeping && is_right && broke_no_rule && close_client
}

took_te() {
	awk '/ spi0\.0$/ { count = $2 + $3 + $4 + $5 } END { exit !count }' /proc/interrupts
}

under_faults() {
	open_client && tell light && keep_controls ignoring_errors && keep cause_fault || return
	tell start-all stop && stop_keeping && end_faults && is_right &&
		fail_to_wake && end_faults && is_right && close_client
}

unbind_soon() {
	usleep $((200000 + RANDOM * 20))
	DRIVER=$(realpath "$HOST/driver") && echo "${HOST##*/}" >"$DRIVER/unbind" && ! has_card
}

# The Leadtek's supply may have failed to switch off.
bind_again() {
	end_faults && { [ "$SLOT" = "$VIRTUAL/lvds" ] || patiently is_off; } &&
		echo "${HOST##*/}" >"$DRIVER/bind"
}

# A display controller's own driver need not survive a modeset that meets its removal. The SPI
# driver must.
unbind_under_client() {
	local load=start-drawing

	[ "$(drm_driver)" != co5300 ] || load=start-all
	open_client && tell light $load && keep_controls ignoring_errors && keep cause_fault &&
		unbind_soon || return
	ignoring_errors tell stop >/dev/null
	stop_keeping && close_client && bind_again
}

# With no client, the host is freed at once, while the driver still tries to light its panel.
unbind_under_repair() {
	local blank=/sys/class/graphics/fb0/blank

	patiently is_lit || return
	if [ ${#AMOLED[@]} = 0 ]; then
		echo "$FB_BLANK_POWERDOWN" >$blank && set_faults 1000 1000 0 && echo 0 >$blank
	else
		set_faults 0 0 1
	fi && unbind_soon && bind_again
}

under_unbinding() {
	local step

	# From its next bind, a virtual host has a console.
	echo 1 >"$SLOT/fbdev"
	for step in client client repair repair; do
		"unbind_under_$step" || return
	done
	open_client && tell light && is_right && close_client
}

start() {
	plug "$1" && allow "${SLOT##*/}" && load_by_alias
	find_devices "$1"
}

try board eval 'has_cpus 4 && load_board'
for panel; do
	start "$panel"
	try "$panel-load" under_load
	[ "$(drm_driver)" != co5300 ] || try te took_te
	try "$panel-faults" under_faults
	try "$panel-unbind" under_unbinding
	remove_card
done
