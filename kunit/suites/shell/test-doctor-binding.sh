#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor on a panel that its driver has not bound, for each fault of the tree.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

DISABLED='status = "disabled";'

# Mainline's panel-edp takes any node with its compatible, if it is loaded first.
modprobe -a panel-edp drm-panels-{edp,ltk104xgnct17,co5300-spi}
wire kingtech-platform 's/"kingtech,dw1562b5z0"/&, "boe,nv133fhm-n61"/'
check "another driver bound" finds "another driver bound" 'panel-edp has edp-panel' 'module panel_edp'

wire leadtek 's/"pwm-backlight"/"example,backlight"/'
check "probe deferred on the backlight" finds "probe deferred" 'without a driver: lvds-backlight\s'

wire co5300-spi4 '/-vci \{/,/\};/s/"regulator-fixed"/"example,regulator"/'
check "probe deferred on one of three supplies" finds "probe deferred" 'without a driver: regulator-spi-vci\s'

wire leadtek 's/(pwms = <\S+ \S+ \S+) \S+>/\1>/'
check "a supplier whose own probe failed" finds "supplier failed" 'lvds-backlight' 'pwms needs 3 cells'

wire leadtek '/enable-active-high/d'
check "a supply whose switch is inverted" finds "no mode set" 'note: .*enable-active-high alone, which is missing.*Last power'

without_python() {
	mkdir "$TMPDIR/busybox" && busybox --install -s "$TMPDIR/busybox" &&
		PATH=$TMPDIR/busybox finds "no mode set" 'note: tree not checked: there is no python3'
}
check "with only BusyBox, the tree is not checked" without_python

wire leadtek "$(adding lvds-vdd "$DISABLED")"
dmesg --clear
check "supplier disabled" finds "supplier disabled" 'power-supply: supplier /lvds-vdd is disabled'

wire leadtek "$(adding lvds-panel 'rotation = <45>;')"
dmesg --clear
check "probe failed" finds "probe failed" 'rotation: must be 0, 90'

# The first GPIO controller's line 14, which the supply's regulator holds.
wire leadtek "$(adding lvds-panel 'enable-gpios = <1 14 0>;')"
show
check "the Leadtek binds with a busy enable pin" finds "enable pin unusable" '\(-(16|EBUSY)\)'
check "and is not listed as refused" eval '! grep lvds-panel /sys/kernel/debug/drm-panels/refused'
hide

wire co5300-spi4 "$(adding spi "$DISABLED")"
check "node disabled" finds "node disabled" '/spi has status'

wire co5300-spi4 's/"drm-panels,virtual-spi"/"example,spi"/'
check "bus has no driver" finds "bus has no driver" 'example,spi'

wire leadtek 's/"drm-panels,virtual-lvds"/"example,lvds"/'
check "no connector" finds "no connector" 'driver drm-panels-ltk104xgnct17'

finish
