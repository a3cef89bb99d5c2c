# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# One CPU and exact time: the virtual board's panels, which are the arguments, keep every interval.

has_mode() {
	[ -n "$(preferred_mode)" ]
}

# Over a quarter of the panel's bytes are not black: modetest's bars, and no console's text.
shows_picture() {
	cat "$SLOT/glass" >/glass &&
		[ $(($(tr -d '\0' </glass | wc -c) * 4)) -gt "$(stat -c %s /glass)" ]
}

show_once() {
	show && await shows_picture && hide
}

# Where there is a console, it would take the screen back from modetest.
blank_to_off() {
	if [ -e /dev/fb0 ]; then
		echo "$FB_BLANK_POWERDOWN" >/sys/class/graphics/fb0/blank
	else
		blank
	fi && await is_off
}

light() {
	plug "$1" && allow "${SLOT##*/}" && load_by_alias && await has_mode &&
		show_once && blank_to_off && show_once && remove_card &&
		[ "$(report power_ups)" -ge 2 ] && await is_off &&
		[ "$(report violations | cut -f1)" = 0 ]
	local status=$?

	grep -v ^event "$SLOT/report"
	return "$status"
}

try board load_board
for panel; do
	try "$panel" light "$panel"
done
