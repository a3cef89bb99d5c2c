# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the guests under QEMU, beside lib.sh.

# shellcheck disable=SC2034
FB_BLANK_POWERDOWN=4

# try NAME COMMAND...: report through the kernel's log, so that its messages tear no line.
try() {
	local output line

	if output=$("${@:2}" 2>&1); then
		echo "passed: $1" >/dev/kmsg
	fi
	while IFS= read -r line; do
		echo "$1: $line" >/dev/kmsg
	done <<<"$output"
}

has_cpus() {
	[ "$(nproc)" = "$1" ] || { echo "it has $(nproc) CPUs" && return 1; }
}

# allow SLOT: no other connector's driver may load, so that there is only one card.
allow() {
	awk -v slot="$1" '/^drm-panels-/ && $5 != "-" && tolower($5) != slot { print "blacklist", $1 }' \
		/modules.mk >/etc/modprobe.d/panels.conf
}

load_board() {
	allow none && modprobe drm-panels-board && load_by_alias && [ -d "$VIRTUAL" ]
}

is_off() {
	[ "$(report powered)" = 0 ]
}

has_card() {
	local cards=(/dev/dri/card*)

	[ -e "${cards[0]}" ]
}

# Take the plugged panel's card away.
remove_card() {
	local driver=/sys/bus/platform/drivers/virtual-display

	if [ "$(drm_driver)" = co5300 ]; then
		rmmod drm_panels_co5300_spi
	else
		basename "$driver"/virtual-display.* >"$driver/unbind"
	fi
}

# patiently COMMAND...: as await, for a guest whose clock runs on while its machine is busy.
patiently() {
	local _

	for _ in {1..200}; do
		! "$@" || return 0
		sleep 0.1
	done
	echo "gave up on: $*"
	return 1
}

# Start kunit/checks/qemu/client.c on the card.
open_client() {
	patiently has_card || return
	coproc CLIENT { exec client /dev/dri/card*; }
}

close_client() {
	local pid=$CLIENT_PID input=${CLIENT[1]}

	exec {input}>&-
	wait "$pid"
}

# tell COMMAND...: have the client do each in turn.
tell() {
	local command answer

	for command; do
		echo "$command" >&"${CLIENT[1]}" && read -r answer <&"${CLIENT[0]}"
		[ "$answer" = ok ] || { echo "$command: $answer" && return 1; }
	done
}

# keep COMMAND...: run it again and again in the background, until stop_keeping.
keep() {
	touch /keeping
	trap 'rm -f /keeping' EXIT
	while [ -e /keeping ]; do
		"$@" || exit
		usleep $((RANDOM * 2))
	done &
	KEPT+=($!)
}

stop_keeping() {
	local pid status=0

	rm -f /keeping
	for pid in "${KEPT[@]}"; do
		wait "$pid" || status=1
	done
	KEPT=()
	return "$status"
}

# dim DEVICE: give that backlight a brightness in the upper half of its range.
dim() {
	local most

	read -r most <"$1/max_brightness" && echo $((most - RANDOM % (most / 2))) >"$1/brightness"
}
