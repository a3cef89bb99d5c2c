#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor when the panel, or the display controller, does not keep its side of the link.
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

# wire_faulty PANEL KNOB VALUE
wire_faulty() {
	plug "$1"
	echo "$3" >"$SLOT/$2"
	apply
}

modprobe -a drm-panels-{edp,ltk104xgnct17}

wire_faulty kingtech edid none
show
check "a lit panel without an EDID is no fault" finds_nothing 'note: no EDID: .*EDID is absent'
hide
unplug

wire_faulty kingtech hpd_misses 1000
modetest -M "$(drm_driver)" -s "$(preferred_mode)" </dev/null >/dev/null 2>&1
check "no HPD" finds "no HPD" hpd-gpios
unplug

wire_faulty kingtech hpd_ms 60
show
echo 100000000 >"$SLOT/hpd_ms"
sleep 30
check "HPD that falls under a picture" finds "no HPD" 'hpd timeout'
hide
unplug

wire_faulty leadtek video_delay_ms 100
show
check "late video is shown to break its limit" finds_nothing 'out of limits: t3-vdd LONG' \
	't3-vdd +1[0-9]{2}\.[0-9]+ +0\.000 +50\.000 LONG'
hide

finish
