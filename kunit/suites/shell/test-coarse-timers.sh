#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A kernel without high-resolution timers, where every sleep ends at a tick of 10 ms.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

keeps_t2() {
	lights_without_complaint && report interval | grep '^t2'
}

check "the timers are coarse" grep -q 'resolution: 10000000 nsecs' /proc/timer_list

# The regulator core would sleep for a tick too.
plug leadtek
echo 0 >"$SLOT/ramp_us"
apply_edited '/startup-delay-us/d; s/sel68-gpios = /rotation = <180>; &/'
load_chain
check "the Leadtek's pins rise within t2" keeps_t2
finish
