#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels new on boards whose trees have no panel, beside other overlays, and without symbols.
# shellcheck disable=SC2317,SC2016 # the cases are called through check
set -uo pipefail
# shellcheck source=kunit/checks/boards.sh
. "$(dirname "$0")/boards.sh"

# passes_on BOARD WORD...: there may be warnings, but check and enable find no fault.
passes_on() {
	board "$1" && panels new "${@:2}" >mine.dtso && panels check mine.dtso && panels enable mine.dtso
}

while read -ra words; do
	check "${words[*]}" passes_on "${words[@]}"
done <<END
imx8mp-evk ltk104xgnct17 output=lvds_bridge:1 backlight-enable=GPIO4_IO21
imx8mp-verdin-wifi-dev $AMOLED output=mipi_dsi reset=none
imx6q-wandboard ltk104xgnct17 output=ldb pwm=pwm3
rk3568-rock-3a $AMOLED output=dsi1 reset=GPIO3_A5 power=GPIO3_A6
rk3566-radxa-zero-3w $AMOLED output=dsi0 reset=GPIO4_A4
r8a774c0-cat874 ltk104xgnct17 output=lvds0
r9a07g044l2-smarc $AMOLED output=dsi reset=none disable=adv7535
mt8183-pumpkin $AMOLED output=dsi0 reset=none
stm32mp157a-dk1 $AMOLED output=dsi reset=PE4
sun50i-a64-pine64-plus $AMOLED output=dsi reset=PD24
END

board k3-am625-sk
check "an SoC whose tree has no such output" asks "this SoC's tree has no eDP output" dw1562b5z0

board imx8mp-verdin-wifi-dev
check "it lists the outputs that fit" asks 'output=lvds_bridge  (LVDS' ltk104xgnct17
check "but no bridge that nothing feeds" eval 'asks output= ltk104xgnct17 >said && ! grep sn65dsi84 said'
check "an output of another kind" asks 'that is no LVDS output' ltk104xgnct17 output=mipi_dsi
check "without a switch, it names the intervals" says 't3 and t6 cannot be kept' new ltk104xgnct17 output=lvds_bridge
check "without a PWM, the backlight goes on and off" says '"gpio-backlight"' new ltk104xgnct17 output=lvds_bridge \
	backlight-enable=GPIO4_IO21
check "an LVDS panel" works ltk104xgnct17 output=lvds_bridge power=GPIO3_IO21 pwm=pwm2 backlight-enable=GPIO4_IO21
check "has its clock, its off time and its levels" has '<0>, <455000000>' 'off-on-delay-us = <520000>' '<0 11 13'

# The nodes go at the end of the board's own source, and must make the same tree as the overlay.
included() {
	panels new --dtsi ltk104xgnct17 output=lvds_bridge power=GPIO3_IO21 pwm=pwm2 >panel.dtsi &&
		cat imx8mp-verdin-wifi-dev.dtb.dts panel.dtsi | dtc -q -@ -o own.dtb &&
		[ "$(fdtget own.dtb / compatible)" = "$(fdtget merged.dtb / compatible)" ] &&
		"$PYTHON" "$TOP/kunit/checks/command/merged.py" imx8mp-verdin-wifi-dev.dtb own.dtb >said && ! grep . said
}
check "--dtsi, in the board's own source" included

board imx8mp-dhcom-pdk2
check "it does not advise to disable a device of its own" eval 'asks "Change power=" $AMOLED bus=ecspi2 cs=GPIO1_IO10 \
	reset=none wiring=3-wire power=GPIO5_IO11 >said && ! grep disable=drm_panel said'

board imx8mp-evk
check "an output that is in use" asks 'Add disable=' $AMOLED output=mipi_dsi reset=none

board rk3399-firefly
check "an eDP panel" works dw1562b5z0 output=edp power=GPIO1_A1 backlight=backlight
check "does without the HPD pin that HDMI has" has force-hpd no-hpd 'pinctrl-names = "unused"'
check "a fix is given in the user's words" asks 'Change power=GPIO4_C7, or add disable=hdmi.' dw1562b5z0 output=edp \
	power=GPIO4_C7

board rk3399-pinebook-pro
check "hpd= behind force-hpd" eval 'says hpd-gpios new dw1562b5z0 replace=/edp-panel hpd=GPIO2_A0 >said && ! grep no-hpd said'
check "a pin that this panel lacks" asks 'Change dbc=GPIO2_A1' dw1562b5z0 replace=/edp-panel dbc=GPIO2_A1

board imx6q-apalis-eval
check "replace= enables its path" eval 'passes_on imx6q-apalis-eval ltk104xgnct17 replace=/panel-lvds && has "&ldb {"'
check "and refuses parallel RGB" asks 'is on parallel RGB' $AMOLED replace=/panel-dpi reset=none

board imx6q-sabresd
check "a new backlight takes the old one's place" eval 'works ltk104xgnct17 replace=/panel pwm=pwm1 &&
	has "&backlight_lvds { status = \"disabled\"" "backlight = <&drm_panel_backlight>"'

board imx8mp-verdin-wifi-dev
check "a new group is a child of a flat i.MX controller" eval 'works $AMOLED output=mipi_dsi reset=GPIO3_IO21 &&
	has "&iomuxc { drm_panel_pins:"'
check "and is a fault one level down" finds 1 'as its own children' '/^&iomuxc/,/^};/{s/^&iomuxc \{/& a {/; s/^};/}; };/}'

board imx6q-sabrelite
check "where the board's groups are in a function, so is it" eval 'works $AMOLED bus=ecspi1 cs=0 disable=flash \
	reset=GPIO3_IO00 dc=GPIO3_IO01 && has "&iomuxc { drm-panel-pins { drm_panel_pins:"'
check "and is a fault one level up" finds 1 'inside a node for a function' '/^&iomuxc/,/^};/{/^\t(drm-panel-pins \{|\};)/d}'

logo_route() {
	board rk3568-rock-3a && fdtput -cp "$boot/dtb/board.dtb" /display-subsystem/route/route-dsi0 &&
		works "$AMOLED" output=dsi0 reset=none && finds 0 'may crash it at boot' '/route-dsi0/,/^};/d'
}
check "Rockchip's route for a boot logo is switched off" logo_route

# vendors SOURCE: the Rock 3A, with these nodes added to its tree.
vendors() {
	board rk3568-rock-3a && dtc -q -@ -o "$boot/dtb/board.dtb" <(cat rk3568-rock-3a.dtb.dts - <<<"$1")
}
# Rockchip's own trees link every video port, and leave the links off. HDMI is on the first.
vendors '&vp0 { a: endpoint@4 { reg = <4>; remote-endpoint = <&in_vp0>; }; };
	&vp1 { b: endpoint@4 { reg = <4>; remote-endpoint = <&in_vp1>; }; };
	&dsi0_in { in_vp0: endpoint@0 { status = "disabled"; remote-endpoint = <&a>; };
		in_vp1: endpoint@1 { status = "disabled"; remote-endpoint = <&b>; }; };
	&display_subsystem { clocks = <&lent>; };
	/ { lent: phy { #clock-cells = <0>; status = "disabled"; }; camera { compatible = "rockchip,rkcif-mipi-lvds"; }; };'
check "a link that is off is enabled, to a free video port" eval 'works $AMOLED output=dsi0 reset=none &&
	has "&in_vp1 { status = \"okay\"" && ! grep in_vp0 mine.dtso'
check "a clock that HDMI lends may be off" finds 0 '/phy is disabled' '/^&lent/,/^};/d'
check "a camera is no output" asks "has no LVDS output" ltk104xgnct17
vendors '/ { other: other { phys = <&dsi_dphy0>; }; };'
check "a PHY that another device has" says 'same PHY as other. Add disable=other' new $AMOLED output=dsi0 reset=none

# libfdt takes /spi for the first node that is named so, with or without an address.
vendors '/ { spi { thing { }; }; };'
check "it prints nothing that libfdt cannot apply" asks 'does not apply' $AMOLED output=dsi0 reset=none disable=/spi/thing

second_port() {
	local port=/soc/dsi@14014000/ports/port@1

	board mt8183-pumpkin && fdtput -p "$boot/dtb/board.dtb" "$port" reg 1 &&
		panels new "$AMOLED" output=dsi0 reset=none >mine.dtso && has "&{$port} {"
}
check "a MediaTek host that has a port for its input" second_port

board rk3326-odroid-go2
check "on DSI it keeps the board's supply" eval 'works $AMOLED replace=internal_display && has "iovcc-supply = <&vcc_lcd>"'

board sun50i-h618-orangepi-zero3
BUS=("$AMOLED" bus=spi1 pins=spi1_pins dc=PC10)
two_panels() {
	panels new "${BUS[@]}" cs=PH9 reset=PC7 >left.dtso && panels enable left.dtso &&
		panels new "${BUS[@]}" cs=PC15 reset=PC8 >right.dtso && panels enable right.dtso &&
		fdtoverlay -i "$boot/dtb/board.dtb" -o both.dtb "$boot"/extlinux/{left,right}.dtbo &&
		[ "$(fdtget -l both.dtb /soc/spi@5011000 | sort | xargs)" = 'panel@0 panel@1' ] &&
		"$PYTHON" "$TOP/kunit/checks/command/merged.py" "$boot/dtb/board.dtb" both.dtb >said && ! grep . said
}
check "two panels on one bus" two_panels
check "a third cannot have the first one's pin" asks 'from left' "${BUS[@]}" cs=PC14 reset=PC7
check "disable names an overlay that needs its labels" eval 'panels new "${BUS[@]}" cs=PC14 reset=PC11 \
	supply=drm_panel_3v3 >third.dtso && panels enable third.dtso && says "third needs drm_panel_3v3" disable -n left &&
	panels disable third'
check "an enabled overlay can be made again" eval 'panels disable right &&
	panels new "${BUS[@]}" cs=PH9 reset=PC7 speed=20000000 >left.dtso && grep cs-gpios left.dtso && panels enable left.dtso'
check "but not enabled under another name" eval 'cp left.dtso other.dtso && refuses "disable left" enable other.dtso'

board sun50i-h618-orangepi-zero3
check "another panel" works co5300 size=466x466 "${BUS[@]:1}" cs=PH9 reset=PC7
check "gets its offset, MOSI and frame rate" has 'column-offset = <6>' 'MOSI, which is PH7' 'at most 12 whole frames'
check "quad SPI where there is none" asks 'Change wiring=quad to wiring=quad-protocol' "${BUS[@]::3}" cs=PH9 reset=PC7 wiring=quad
check "a bus without MISO" works $AMOLED bus=spi1 pins=PH6,PH7,PH9 cs=1 reset=PC7 dc=PC10

no_symbols() {
	board "$1" && dtc -q -o "$boot/dtb/board.dtb" "$1.dtb.dts"
}
no_symbols sun50i-h618-orangepi-zero3
check "without symbols, a bus has its usual name" eval 'panels new $AMOLED bus=spi1 pins=PH6,PH7,PH8,PH9 cs=1 \
	reset=PC7 dc=PC10 >mine.dtso && panels merge mine.dtso "$work/plain.dtb" && fdtget plain.dtb /soc/spi@5011000/panel@1 reg'
check "and no other bus's groups are offered" eval 'asks pins=PIN=N $AMOLED bus=spi1 >said && ! grep spi0 said'
no_symbols imx8mp-verdin-wifi-dev
check "an output and its pins too" eval 'panels new ltk104xgnct17 output=lvds_bridge power=GPIO3_IO21 >mine.dtso &&
	panels merge mine.dtso "$work/plain.dtb"'

pi() {
	compile_tree "$TOP/kunit/checks/overlays/$1.dts" "$1.dtb" && image "$C" 'dtoverlay=vc4-kms-v3d\n' &&
		cp "$1.dtb" "$boot/board.dtb" && panels new "$AMOLED" output=dsi1 reset=GPIO24 >mine.dtso &&
		panels enable mine.dtso && has vc4-kms-v3d
}
check "a Raspberry Pi 4's DSI" pi rpi4
check "a Raspberry Pi 5's" pi rpi5
check "a Pi's core clock" eval 'pi rpi4 && says core_freq_min new $AMOLED bus=spi0 reset=17 dc=25 disable=spidev0'
finish
