#!/bin/bash-static
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2317 # the cases are called through try
# The first process under QEMU. Its arguments are the panels that the device tree holds.

export PATH=/usr/bin:/bin
/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /etc/modprobe.d
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs devtmpfs /dev
ln -s /proc/self/fd /dev/fd
# shellcheck source=kunit/board/guest/lib.sh
. /lib.sh

FB_BLANK_POWERDOWN=4

# allow [SLOT]: no other connector's driver may load, as modetest takes the first card it finds.
allow() {
	awk -v slot="${1-}" '/^drm-panels-/ && $5 != "-" && tolower($5) != slot { print "blacklist", $1 }' \
		/modules.mk >/etc/modprobe.d/panels.conf
}

load_board() {
	allow && modprobe drm-panels-board && load_by_alias && [ -d "$VIRTUAL" ]
}

has_mode() {
	[ -n "$(preferred_mode)" ]
}

# Over a quarter of the glass's bytes are not black: modetest's bars, and no console's text.
shows_picture() {
	cat "$SLOT/glass" >/glass &&
		[ $(($(tr -d '\0' </glass | wc -c) * 4)) -gt "$(stat -c %s /glass)" ]
}

show_once() {
	show && await shows_picture && hide
}

is_off() {
	[ "$(report powered)" = 0 ]
}

# Where there is a console, it would take the screen back from modetest.
blank_to_off() {
	if [ -e /dev/fb0 ]; then
		echo "$FB_BLANK_POWERDOWN" >/sys/class/graphics/fb0/blank
	else
		blank
	fi && await is_off
}

# Take the panel's card away.
remove_card() {
	local driver=/sys/bus/platform/drivers/virtual-display

	if [ "$(drm_driver)" = co5300 ]; then
		rmmod drm_panels_co5300_spi
	else
		basename "$driver"/virtual-display.* >"$driver/unbind"
	fi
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

# try NAME COMMAND...: through the kernel's log, so that its messages tear no line.
try() {
	local output line

	if output=$("${@:2}" 2>&1); then
		echo "passed: $1" >/dev/kmsg
	fi
	while IFS= read -r line; do
		echo "$1: $line" >/dev/kmsg
	done <<<"$output"
}

try board load_board
for panel; do
	try "$panel" light "$panel"
done
poweroff -f
