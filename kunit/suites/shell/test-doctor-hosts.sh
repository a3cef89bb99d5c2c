#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor behind hosts that need something. The virtual ones bear a real one's name too.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

# also BUS COMPATIBLE: print the sed script that gives that host a second compatible.
also() {
	echo "s/\"drm-panels,virtual-$1\"/&, \"$2\"/"
}

# lit COMMAND...: while modetest shows a picture, whether or not that can be seen.
lit() {
	local status

	exec {SHOW}> >(exec modetest -M "$(drm_driver)" -s "$(preferred_mode)" >/dev/null 2>&1)
	SHOW_PID=$!
	await grep -qx 'state: lit' /sys/kernel/debug/drm-panels/*/status && "$@"
	status=$?
	hide
	return "$status"
}

waits_no_longer() {
	finds_nothing 'state lit' && [[ $SAID != *'host waits'* ]]
}

wire co5300-dsi "$(also dsi brcm,bcm2711-dsi1)"
check "a host that waits for the panel's module" finds "module not loaded" 'note: host waits: /dsi .*HDMI'

modprobe -a drm-panels-{edp,ltk104xgnct17,co5300-dsi}
check "and that waits no longer" lit waits_no_longer

name="a DSI host that the driver knows needs no property"
if [[ $(uname -r) == 6.[12].* ]]; then
	skip "$name" "this kernel cannot start a DSI host before its panel"
else
	wire co5300-dsi "$(also dsi rockchip,rk3576-mipi-dsi2)"
	check "$name" lit finds_nothing
fi

wire leadtek "$(also lvds rockchip,px30-lvds); /data-mapping/d"
check "an LVDS host that assumes 18 bits" lit finds "host needs a property" 'Add data-mapping'
wire leadtek "$(also lvds rockchip,px30-lvds)"
check "the same host with the shipped description" lit finds_nothing

wire kingtech-platform "$(also edp rockchip,rk3399-edp); $(adding edp 'force-hpd;'); s/hpd-gpios/not-wired/g"
check "an eDP host with force-hpd" lit finds "host needs a property" 'Add no-hpd'

wire co5300-dsi "$(also dsi rockchip,rk3399-mipi-dsi); $(adding __overlay__ 'display-subsystem { route { route-dsi0 { }; }; };')"
check "Rockchip's route for a boot logo" lit finds_nothing 'note: warning in the tree: /display-subsystem/route/route-dsi0 makes'

# The host has prepared the panel, and is slow to start its video.
link_not_up() {
	local status

	echo 60000 >"$SLOT/video_delay_ms"
	! show && finds "link not up"
	status=$?
	hide
	return "$status"
}
wire kingtech
check "a host that has not enabled the panel" link_not_up

wire kingtech
echo 'ti_sn65dsi86 1-002c: Link training failed, link is off (-5)' >/dev/kmsg
check "a host that could not train its link" lit finds "link training failed" 'link is off'

finish
