#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels check on overlays with one mistake each, and on sources as people write them.
# The suite "probe" has the panel's own node, and "mainline" the overlays that have no mistake.
# shellcheck disable=SC2317,SC2016 # the cases are called through check
set -uo pipefail
# shellcheck source=kunit/checks/boards.sh
. "$(dirname "$0")/boards.sh"

# adding TEXT: print the sed script that adds this to the panel's node.
adding() {
	echo "/compatible = \"(tailor|leadtek|kingtech|huawei)/a $1"
}

# without LABEL: print the sed script that takes that node's part out.
without() {
	echo "/^&$1 /,/^};/d"
}

stops_all() {
	refuses "$1" enable wrong.dtso && refuses "$1" merge wrong.dtso && says "$1" --force merge -n wrong.dtso
}

board sun50i-h618-orangepi-zero3
check "an SPI panel" works $AMOLED bus=spi1 pins=spi1_pins,PH9 cs=1 reset=PC7 dc=PC10
check "the last line counts what was not checked" eval 'panels check mine.dtso >said &&
	tail -n 1 said | grep -x "No fault found. Warnings: 0. Not checked: $(grep -c "^not checked" said)."'
while read -r wrong right; do
	check "$wrong is named, with $right" finds 0 "nearest name is $right." "$(adding "$wrong;")"
done <<END
dc_gpios dc-gpios
rotaton rotation
chipone,quad-protocal chipone,quad-protocol
spi-max-freqency spi-max-frequency
END
check "a DSI property on SPI" finds 0 'does not read dsi-lanes' "$(adding 'dsi-lanes = <2>;')"
check "a flag that is given as 0" finds 0 'whatever its value' "$(adding 'chipone,whole-rows = <0>;')"
check "a value that the driver refuses" finds 1 'rotation: 45 is not' "$(adding 'rotation = <45>;')"
check "stops enable and merge too" stops_all 'rotation: 45'
check "an active-low D/C pin" finds 0 'dc-gpios is active low' 's/2 10 0/2 10 1/'
check "stops neither" eval 'says "warning: " enable -n wrong.dtso && says "warning: " merge -n wrong.dtso'
check "a CO5300 on no bus" finds 1 'neither a DSI host nor an SPI' 's/^&spi1/\&{\/}/'
check "a port that the H618 lacks" finds 1 'has no line 1 1' 's/pio 2 7/pio 1 1/'
check "a pin past its port" finds 1 'has no line 8 30' 's/pio 2 7/pio 8 30/'
check "another bus's pins" finds 0 'seems to be for SPI bus 2' 's/function = "spi1"/function = "spi2"/'
check "another chip select's pin" finds 0 'groups are for 0' 's/&drm_panel_bus_pins>/\&spi1_cs0_pin>/'
check "a bus whose pins are GPIOs" finds 0 'only GPIOs' 's/&spi1_pins //; s/function = "spi1"/function = "gpio_out"/'
OWN_GROUP='$a &pio { own: own-pins { pins = "PC7"; function = "gpio_out"; }; };
'$(adding 'pinctrl-names = "default"; pinctrl-0 = <\&own>;')
check "a GPIO in a group of a strict controller" finds 1 'Take the pin out of the group' "$OWN_GROUP"
check "an unknown controller and quad SPI" eval 'sed "/^&spi1/a compatible = \"other,spi\";
	s/dc-gpios.*/spi-tx-bus-width = <4>;/" mine.dtso >quad.dtso && says "not checked: whether spi1 can do quad" check quad.dtso'

# Sources

# same FILE [OPTION...]: it enables the same overlay as mine.dtso.
same() {
	panels enable "$@" && cmp "$boot/extlinux/${1%.*}.dtbo" mine.dtbo && panels disable "${1%.*}"
}
dtc -q -@ -o mine.dtbo mine.dtso
sed 's/2 7 1>/2 7 GPIO_ACTIVE_LOW>/' mine.dtso >flags.dtso
sed '1i #include <dt-bindings/gpio/gpio.h>' flags.dtso >include.dtso
sed '1i #include <dt-bindings/input/input.h>\n#define ONE KEY_ESC' mine.dtso | sed 's/2 7 1>/2 7 ONE>/' >keys.dtso
{ printf %b "$BOM" && sed 's/$/\r/' include.dtso; } >Windows.DTSO
check "a GPIO's flag with no header" same flags.dtso
check "dt-bindings' GPIO header, with no kernel headers" same include.dtso
check "capitals, CRLF and a byte-order mark" same Windows.DTSO
check "another header is asked for" refuses 'give the folder that holds dt-bindings with -I' check keys.dtso
check "and is found with -I" same keys.dtso -I "$KERNEL/include"
check "or in the kernel's headers" eval 'mkdir -p "$root/usr/src" &&
	ln -s "$KERNEL" "$root/usr/src/linux-headers-6.12.0-common" && same keys.dtso'
check "an empty source" eval ': >empty.dtso && refuses "empty.dtso is empty" check empty.dtso'
check "UTF-16" eval 'iconv -t UTF-16 mine.dtso >wide.dtso && refuses "is UTF-16" check wide.dtso'
check "an error names the user's file and line" eval 'sed "4a oops" flags.dtso >oops.dtso && refuses oops.dtso:5 check oops.dtso'
check "a tree past the limit" eval 'truncate -s 9M big.dtb && refuses "larger than 8 MiB" check mine.dtso --tree big.dtb'
check "a tree that is cut short" eval 'head -c 9000 "$boot/dtb/board.dtb" >cut.dtb &&
	refuses "not a compiled device tree" check mine.dtso --tree cut.dtb'

flags_are_the_kernels() {
	local header name

	for header in "$TOP"/dts/include/dt-bindings/*/*.h; do
		while read -r _ name value; do
			echo "#if $name != $value"$'\n#error\n#endif'
		done < <(grep '^#define [A-Z]' "$header") |
			cpp -Werror=undef -nostdinc -include "$KERNEL/include/${header#"$TOP/dts/include/"}" || return
	done
}
check "our headers' flags are the kernel's" flags_are_the_kernels

board sun8i-h2-plus-orangepi-zero
check "on an H3" works $AMOLED bus=spi1 reset=PC7 dc=PA2
check "a GPIO may be in a group" passes "$OWN_GROUP"

board rk3566-quartz64-a
check "a DSI panel" works $AMOLED output=dsi0 reset=GPIO3_C1
check "no endpoint to the host" finds 1 'only through its output port' "$(without dsi0_out); /^\t\tport \{/,/^\t\t\};/d"
check "nothing feeds the host" finds 1 'nothing feeds' "$(without dsi0_in); $(without vp1)"
check "a disabled PHY" finds 1 'phys: ' "$(without dsi_dphy0)"
check "a disabled IOMMU" finds 0 'iommus: ' '$a &vop_mmu { status = "disabled"; };'
check "no display subsystem" finds 1 'feeds the panel' '$a &display_subsystem { status = "disabled"; };'
check "command mode on a host without it" finds 1 'nothing in command mode' "$(adding 'chipone,command-mode;')"
check "an LVDS panel there" finds 1 'sends DSI, but this panel needs LVDS' 's/"tailor.*/"leadtek,ltk104xgnct17";/'
check "a function past the SoC's last" finds 1 'has no function 9' \
	'$a &pinctrl { a { own: own { rockchip,pins = <3 2 9 &pcfg_pull_none>; }; }; };
'"$(adding 'pinctrl-names = "default"; pinctrl-0 = <\&own>;')"

board imx8mp-tqma8mpql-mba8mpxl
check "an LVDS panel" works ltk104xgnct17 output=lvds_bridge power=GPIO4_IO23 pwm=pwm2
check "no backlight" finds 0 'names no backlight' '/backlight = </d'
check "a supply that is no regulator" finds 1 'is no regulator' 's/power-supply = <.*>/power-supply = <\&gpio1>/'
check "a switch that Linux takes for active low" finds 0 'alone, which is missing' /enable-active-high/d
check "a flag that Linux ignores" finds 0 'alone, which is set' 's/gpio4 23 0/gpio4 23 1/'
check "a switch that is active low" passes '/enable-active-high/d; s/gpio4 23 0/gpio4 23 1/'
check "a PWM channel that does not exist" finds 1 'has no channel 1' 's/pwm2 0/pwm2 1/'
check "a PWM with no period" finds 1 'period is 0' 's/0 100000 0/0 0 0/'
check "a disabled PWM" finds 1 'pwms: ' "$(without pwm2)"
check "a PWM with no pin" finds 0 'no pin is muxed' s/pwm2/pwm4/
check "its pin in the backlight's node" passes 's/pwm2/pwm4/; /pwms/a pinctrl-names = "default"; pinctrl-0 = <\&dim>;
$a &iomuxc { dim: dimgrp { fsl,pins = <0x12c 0x38c 0 2 0 0x14>; }; };'
check "a new label on a node that is in use" finds 0 'replaces its phandle' '$a &{/soc@0/bus@30000000} { a: gpio@30200000 { }; };'
check "on one that nothing uses" passes '$a &{/soc@0/bus@30400000} { a: pwm@30690000 { }; };'
check "a parallel RGB output" finds 1 'sends parallel RGB' 's/ldb_lvds_ch0/lcdif2_to_ldb/'

# lacks PATTERN: the kernel has a module for each compatible but these.
lacks() {
	local folder=$root/lib/modules/6.12.0

	mkdir -p "$folder" && echo kernel/drivers/gpu/drm/drm.ko >"$folder/modules.builtin" &&
		dtc -q -I dtb merged.dtb | sed -n 's/.*compatible = //p' | sed 's/\\0/ /g' | grep -oE '[^"; ]{2,}' |
		grep -vE "$1" | sed 's/.*/alias of:N*T*C& driver/' >"$folder/modules.alias"
	panels check mine.dtso
}
check "a kernel with every driver" eval 'lacks none | grep "No fault found. Warnings: 0"'
check "one without the PWM's" eval 'lacks "imx.*pwm" >said; grep "^fault: .*no driver for pwm2" said'
check "one without the regulator's" eval 'lacks regulator-fixed >said; grep "^warning: .*(regulator-fixed)" said'
vendors_driver() {
	lacks imx8mp-ldb | grep '^fault: .*no driver for lvds_bridge' && echo imx8mp-ldb.ko >>"$root/lib/modules/6.12.0/modules.builtin" &&
		says fsl,imx8mp-ldb check mine.dtso
}
check "a vendor's built-in driver of another name is no fault" eval 'set +o pipefail; vendors_driver'
check "nor is a module that lists no alias for a part" eval 'lacks imx8mp-ldb
	echo fsl-ldb.ko: >"$root/lib/modules/6.12.0/modules.dep" && says fsl,imx8mp-ldb check mine.dtso'

# The Raspberry Pi 5's is only in its vendor's kernel.
drivers_are_the_kernels() {
	local name

	find "$KERNEL"/drivers/{gpu,phy,pwm,spi,video} -name Makefile -exec cat {} + | tr _ - >makefiles
	for name in $(PYTHONPATH=$TOP/scripts "$PYTHON" -c 'from drm_panels import hosts, checks
print(*{row.driver for row in hosts.HOSTS} - {"drm-rp1-dsi"}, *checks.suppliers.DRIVERS.values())'); do
		grep -qE "^obj-.*[[:space:]=]$name\.o" makefiles || { echo "no $name" && return 1; }
	done
	[ -n "$name" ]
}
check "each driver that check knows by name is a module of the kernel" drivers_are_the_kernels

board mt8183-kukui-jacuzzi-juniper-sku16
check "four lanes behind a bridge with two" asks 'has 2 lanes, but this panel needs 4' 23040475 replace=panel

board imx8mm-tqma8mqml-mba8mx
sed 's/"tianma,tm070jvhg33"/"leadtek,ltk104xgnct17"/' \
	"$KERNEL"/arch/arm64/boot/dts/freescale/imx8mm-tqma8mqml-mba8mx-lvds-tm070jvhg33.dtso >mine.dtso
check "mainline's overlay, with a GPIO of three cells" panels enable -n mine.dtso
check "a bridge without lanes" finds 1 'how many DSI lanes' '$a &lvds_bridge_in { data-lanes; };'

# The work must not grow faster than the number of overlays. Programs started stand for it.
list_is_linear() {
	local number

	board sun8i-t113s-mangopi-mq-r-t113
	for number in {1..40}; do
		dtc -q -@ -o "$boot/f$number.dtbo" <<<"/dts-v1/; /plugin/; &{/} { thing$number { }; };"
	done
	printf '\tfdtoverlays %s\n' "$(seq -f /f%g.dtbo 40 | xargs)" >>"$file"
	printf '#!/bin/sh\necho >>%s\nexec %s "$@"\n' "$work/calls" "$(command -v fdtoverlay)" |
		install -D /dev/stdin counted/fdtoverlay
	PATH=$work/counted:$PATH says 'fits     mangopi' list && [ "$(wc -l <calls)" = 1 ]
}
check "list tries 40 overlays in one go" list_is_linear
finish
