#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What needs user space: loading by alias, system suspend, and unloading.
# shellcheck disable=SC2317,SC2119 # functions are called through check; apply has a default
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

is() {
	[ "$(report "$1" | cut -f1)" = "$2" ] || { grep -v ^event "$SLOT/report" && false; }
}

# Off while suspended, and the same picture afterwards.
survives_suspend() {
	local before cycles

	sleep 0.3
	before=$(cksum <"$SLOT/glass")
	cycles=$(report power_ups)
	suspend_for 2 && await is_lit && is power_ups $((cycles + 1)) && is violations 0 &&
		[ "$(cksum <"$SLOT/glass")" = "$before" ]
}

unloading_is_refused() {
	! rmmod "$1" && is lit 1
}

unloads() {
	rmmod "$1" && is powered 0 && is violations 0
}

while read -r panel module; do
	plug "$panel"
	apply
	load_by_alias
	check "$panel: $module loads by alias" test -d "/sys/module/$module"
	show
	check "$panel: modetest lights it" is lit 1
	check "$panel: suspend and resume" survives_suspend

	# Either way the DRM node stays open. SPI is a display device, and can be unbound.
	if [ "$SLOT" = $VIRTUAL/spi ]; then
		echo spi0.0 >/sys/bus/spi/drivers/drm-panels-co5300-spi/unbind
		check "$panel: unbinding switches it off" is powered 0
	else
		check "$panel: unloading is refused while it is bound" unloading_is_refused "$module"
	fi
	unplug
	check "$panel: removing the overlay switches it off" is powered 0
	hide
	check "$panel: the module then unloads" unloads "$module"
done <<END
kingtech drm_panels_edp
huawei-platform drm_panels_edp
leadtek drm_panels_ltk104xgnct17
co5300-dsi drm_panels_co5300_dsi
co5300-qspi drm_panels_co5300_spi
co5300-round drm_panels_co5300_spi
END

# It prints a rate after each 60 flips, and quits at the first that is refused.
flips_with_modetest() {
	sleep 6 | modetest -M co5300 -s SPI-1:#0 -v 2>&1 | tee /dev/stderr | grep -c '^freq: ' &&
		is violations 0
}

for panel in co5300-{qspi,qspi1,spi4,spi3}; do
	plug "$panel"
	apply
	load_by_alias
	check "$panel: modetest -v flips" flips_with_modetest
	unplug
done

plug co5300-spi4
apply
load_by_alias
echo 0 >/sys/class/graphics/fb0/blank
check "co5300-spi4: fbdev lights it" await is_lit
check "co5300-spi4: the module unloads under a lit panel" unloads drm_panels_co5300_spi
unplug

# bound_with_its_host COMPATIBLE 0|1: is the panel ready as soon as its host has probed?
bound_with_its_host() {
	local driver=/sys/bus/platform/drivers/virtual-edp

	plug kingtech
	apply_edited "s/\"drm-panels,virtual-edp\"/&$1/" &&
		modprobe drm-panels-edp && echo edp >"$driver"/unbind && echo edp >"$driver"/bind || return
	grep -qs 'state: powered' /sys/kernel/debug/drm-panels/aux-edp/status
	local bound=$((!$?))

	unplug
	rmmod drm_panels_edp && [ "$bound" = "$2" ]
}
check "kingtech: its probe does not hold up its host's" bound_with_its_host '' 0
check "kingtech: but it does behind msm" bound_with_its_host ', "qcom,sc7280-edp"' 1

plug kingtech
apply
load_by_alias
preferred_mode >/dev/null
check "kingtech: it is powered for its EDID" is powered 1
suspend_for 2
check "kingtech: suspend ends that" is powered 0

bist=$(echo /sys/kernel/debug/drm-panels/*/bist)
bist_levels() {
	[ "$(report event | awk '$2 == "bist" { printf "%s", $3 }')" = "$1" ] && is violations 0
}
echo 1 >"$bist"
check "kingtech: BIST waits for power" bist_levels ""
show
hide
blank
check "kingtech: BIST follows the rail" bist_levels 10

finish
