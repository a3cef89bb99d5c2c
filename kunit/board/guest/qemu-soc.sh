# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The AMOLED behind a SoC's own drivers. Its argument is the number of CPUs.
# No panel is there: the PC plays QEMU's trace into the model afterwards.

MARK=/sys/class/leds/mark/brightness

# expect NAME: say what the panel must show now, and mark this place in the trace.
expect() {
	tell save && echo "picture $1 $(md5sum </picture.ppm)" && echo 1 >$MARK && echo 0 >$MARK
}

load_drivers() {
	has_cpus "$1" && load_chain && patiently has_card
}

draw() {
	open_client &&
		tell light flip flip && expect flips &&
		tell damage damage damage damage && expect damage &&
		tell blank damage wake && expect wake || return

	keep dim /sys/class/backlight/*
	tell start-all stop && stop_keeping && expect load && close_client
}

try drivers load_drivers "$1"
try client draw
