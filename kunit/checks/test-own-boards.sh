#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The installed drm-panels new, check, enable and merge, on boards that have no overlay here.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=kunit/checks/boards.sh
. "$(dirname "$0")/boards.sh"

board sun50i-h618-orangepi-zero3
BUS=(bus=spi1 'pins=spi1_pins,PH9' cs=1)
check "bare, it lists the panels" asks ltk104xgnct17
check "then the buses" asks 'bus=spi1  (spi@5011000, off)' $AMOLED
check "then the pin groups" asks 'spi1_pins  (PH6, PH7, PH8)' $AMOLED bus=spi1
check "then a chip select" asks 'spi1_cs0_pin' $AMOLED bus=spi1 pins=spi1_pins
check "then reset" asks 'add reset=PIN' $AMOLED "${BUS[@]}"
check "then the wiring" asks 'wiring=3-wire' $AMOLED "${BUS[@]}" reset=PC7
check "Orange Pi Zero 3" works $AMOLED "${BUS[@]}" reset=PC7 dc=PC10
check "its clock is the default" has 'spi-max-frequency = <40000000>'
check "its pins have three cells" has 'reset-gpios = <&pio 2 7 1>' 'dc-gpios = <&pio 2 10 0>' 'reg = <1>'
check "a misspelt property" finds 0 'does not read cd-gpios' s/dc-gpios/cd-gpios/
check "an active-high reset" finds 0 'active high' 's/2 7 1/2 7 0/'
check "a bus with no pins" finds 0 'no pinctrl-0' '/pinctrl-/d'
check "a bus with no chip select" finds 0 'no pin for a chip select' 's/ &drm_panel_bus_pins>/>/'
check "two cells where three are due" finds 1 'needs 3 cells' 's/2 10 0/74 0/'
check "the PMIC's interrupt" asks 'taken by axp313 (interrupts)' $AMOLED "${BUS[@]}" reset=PC9 dc=PC10
check "a pin of the bus" asks 'pin of the bus itself' $AMOLED "${BUS[@]}" reset=PH6 dc=PC10
check "one pin twice" asks 'both reset and dc' $AMOLED "${BUS[@]}" reset=PC7 dc=pc7
check "no such pin" asks 'no such pin' $AMOLED "${BUS[@]}" reset=P9_12 dc=PC10
check "quad SPI on a controller without it" asks 'cannot do quad' $AMOLED "${BUS[@]}" reset=PC7 wiring=quad
check "the flash's chip select" asks 'add disable=' $AMOLED bus=spi0 reset=PC7 dc=PC10
check "a word that does not apply" asks 'hpd= does not apply' $AMOLED "${BUS[@]}" reset=PC7 dc=PC10 hpd=PC11
check "odd glass" asks 'must be even' co5300 "${BUS[@]}" reset=PC7 dc=PC10 size=465x466
check "other glass, on one line, with no reset" works co5300 "${BUS[@]}" reset=none wiring=quad-protocol \
	size=466x466 offset=6 te=PC11 enable=PC14 supply=reg_dldo1 rotation=90
check "and all of it is there" has '<466 466>' 'column-offset = <6>' 'chipone,quad-protocol;' \
	'te-gpios = <&pio 2 11 0>' 'vci-supply = <&reg_dldo1>' 'rotation = <90>'
check "3-wire SPI with a GPIO for chip select" works $AMOLED bus=spi1 pins=spi1_pins cs=PH9 reset=PC7 wiring=3-wire

console() {
	panels --force new "$AMOLED" "${BUS[@]}" reset=PH0 dc=PC10 >wrong.dtso &&
		refuses 'uart0 (pinctrl-0), the console' enable wrong.dtso &&
		refuses 'the console' merge wrong.dtso && says 'warning: PH0' --force enable wrong.dtso
}
check "the console's pin is refused, but for --force" console

another_overlay() {
	board sun50i-h618-orangepi-zero3
	dtc -q -@ -o "$boot/fan.dtbo" <<<'/dts-v1/; /plugin/; &{/} { fan { gpios = <&pio 2 7 0>; }; };'
	printf '\tfdtoverlays /fan.dtbo\n' >>"$file"
	asks 'taken by /fan (gpios), from fan' "$AMOLED" "${BUS[@]}" reset=PC7 dc=PC10
}
check "a pin of another enabled overlay" another_overlay

# kernel ALIASES BUILT-IN STATUS
kernel() {
	board sun50i-h618-orangepi-zero3
	mkdir -p "$root/lib/modules/6.12.0"
	echo "$1" >"$root/lib/modules/6.12.0/modules.alias"
	echo "$2" >"$root/lib/modules/6.12.0/modules.builtin"
	panels check mine.dtso
	[ $? = "$3" ]
}
check "a host whose driver is a module" kernel 'alias of:N*T*Callwinner,sun8i-h3-spi spi_sun6i' a.ko 0
check "or built in" kernel '' kernel/drivers/spi/spi-sun6i.ko 0
check "or missing" eval "kernel '' a.ko 1 && refuses 'kernel 6.12.0 has no driver for spi1' enable mine.dtso"
old_kernel() {
	kernel '' kernel/drivers/spi/spi-sun6i.ko 0 && mv "$root"/lib/modules/{6.12.0,5.15.160-vendor} &&
		! panels check mine.dtso >said && grep '^fault: kernel 5.15.160-vendor is too old' said
}
check "a kernel before 6.1" old_kernel

board rk3566-quartz64-a
check "quad SPI on an RK356x" works $AMOLED bus=sfc disable=/spi@fe300000/flash@0 reset=GPIO3_C1 wiring=quad
check "gets its next step above 40 MHz" has 'spi-max-frequency = <50000000>'

# pmic MODULE: in a kernel with that module, the panel has a supply from the RK817.
pmic() {
	mkdir -p "$root/lib/modules/6.12.0" && (cd "$root/lib/modules/6.12.0" &&
		echo 'alias of:N*T*Crockchip,rk817 rk8xx_i2c' >modules.alias &&
		echo kernel/spi-rockchip-sfc.ko >modules.builtin && echo "kernel/$1.ko.xz:" >modules.dep) &&
		panels check mine.dtso
}
check "a supply from a PMIC" works $AMOLED bus=sfc disable=/spi@fe300000/flash@0 reset=none wiring=quad supply=vcc3v3_pmu
check "needs the driver for its regulators" eval '! pmic other >said && grep "^fault: .*(rk808-regulator)" said'
check "which may be a module" pmic rk808-regulator

board stm32mp157c-dk2
BUS=(bus=spi5 pins=spi5_pins_a)
check "STM32 needs a GPIO for chip select" asks 'Add cs=PIN' $AMOLED "${BUS[@]}" reset=PG8 dc=PD7
check "STM32MP157C-DK2" works $AMOLED "${BUS[@]}" cs=PF6 reset=PG8 dc=PD7
check "its banks have letters" has 'cs-gpios = <&gpiof 6 1>' '<&gpiog 8 1>' '<&gpiod 7 0>'
check "no cs-gpios" finds 0 'has no cs-gpios' /cs-gpios/d
check "a pin of the audio" finds 1 'taken by sai2' 's/gpiog 8/gpioi 5/'
check "a bus on the display's pin" asks 'PE6 is wanted' $AMOLED bus=spi4 pins=spi4_pins_a cs=PF6 reset=PG8 dc=PD7
check "the AMOLED in place of its DSI panel" works $AMOLED replace=/soc/dsi@5a000000/panel@0
check "which keeps the reset pin" has 'reset-gpios = <&gpioe 4 1>'
check "but no LVDS panel there" asks 'is on DSI' ltk104xgnct17 replace=/soc/dsi@5a000000/panel@0

board am335x-boneblack
BUS=(bus=spi0 'pins=P9_22=0,P9_21=0,P9_18=0,P9_17=0')
check "with no group, it names the bus's pins" asks 'pins=P9_22=N,P9_21=N,P9_18=N,P9_17=N' $AMOLED bus=spi0
check "BeagleBone Black" works $AMOLED "${BUS[@]}" reset=P9_12 dc=P9_23
check "its pads are set" has '0x150 0x28 0' '0x15c 0x28 0' '0x78 0x28 7' '<&gpio1 28 1>' '<&gpio1 17 0>'
check "line 40 of a bank" finds 1 'has no line 40' 's/gpio1 28/gpio1 40/'
check "a pin of the eMMC" asks 'taken by mmc2' $AMOLED "${BUS[@]}" reset=P8_3 dc=P9_23
check "a bus on the audio's pins" asks 'taken by mcasp0' $AMOLED bus=spi1 pins=P9_31=3,P9_29=3,P9_30=3,P9_28=3 \
	reset=P9_12 dc=P9_23

board rk3566-radxa-zero-3w
BUS=(bus=spi3 'pins=spi3m1_pins,spi3m1_cs0')
check "Rockchip's default pins are not trusted" asks spi3m1_pins $AMOLED bus=spi3 reset=GPIO3_C1 dc=GPIO3_B2
check "Radxa Zero 3W" works $AMOLED "${BUS[@]}" reset=GPIO3_C1 dc=pin-18
check "by the SoC's names and the header's" has '<&gpio3 17 1>' '<&gpio3 10 0>'
check "a pin of the console" finds 1 'uart2 (pinctrl-0), the console' 's/gpio3 17/gpio0 25/'
check "a chip select on HDMI's CEC" finds 1 'taken by hdmi' s/spi3m1_cs0/spi3m1_cs1/

without_symbols() {
	dtc -q -I dts -o "$boot/dtb/board.dtb" rk3566-radxa-zero-3w.dtb.dts &&
		panels new "$AMOLED" bus=/spi@fe640000 pins=GPIO4_C2=2,GPIO4_C3=2,GPIO4_C5=2,GPIO4_C6=2 \
			reset=GPIO3_C1 dc=GPIO3_B2 >mine.dtso &&
		panels check mine.dtso && refuses 'use "drm-panels merge"' enable mine.dtso &&
		panels merge mine.dtso "$work/merged.dtb" &&
		[ "$(fdtget merged.dtb /spi@fe640000/panel@0 reset-gpios)" = \
			"$(fdtget merged.dtb /pinctrl/gpio@fe760000 phandle) 17 1" ] &&
		dtc -q -I dtb -O dts merged.dtb >/dev/null
}
check "a tree without symbols is merged" without_symbols

board k3-am625-beagleplay
check "BeaglePlay, whose GPIO bank sets its pads" works $AMOLED bus=main_spi2 reset=GPIO1_10 dc=main_gpio1:12
check "its bus's chip select" finds 1 'pin of the bus itself' 's/main_gpio1 10/main_gpio1 13/'

board imx93-11x11-evk
BUS=(bus=lpspi3 'pins=GPIO_IO09=1,GPIO_IO10=1,GPIO_IO11=1' cs=GPIO2_IO08)
check "an alias is no label" asks 'bus=lpspi3' $AMOLED bus=spi2
check "i.MX93 EVK" works $AMOLED "${BUS[@]}" reset=GPIO2_IO04 dc=GPIO_IO24
check "its pads are the SoC header's" has '0x34 0x1e4 0x0 1 0' '0x30 0x1e0 0x0 0 0' '0x70 0x220 0x0 0 0' \
	'cs-gpios = <&gpio2 8 1>' 'regulator-drm-panel'
check "an expander's interrupt" finds 1 '(interrupts)' 's/gpio2 24/gpio3 27/'

board imx6q-sabresd
check "it lists the panels to replace" asks 'replace=/panel  (LVDS' ltk104xgnct17
check "i.MX6Q SABRE-SD" works ltk104xgnct17 replace=/panel
check "the channel's 18 bits" finds 0 'override the panel' /fsl,data-/d
check "the PWM's 200 Hz" finds 0 'the PWM is 200 Hz' /pwms/d

board rk3399-pinebook-pro
check "Pinebook Pro" works dw1562b5z0 replace=/edp-panel
check "its host's force-hpd" finds 0 'may report HPD' '/no-hpd/d'

board mt8183-kukui-jacuzzi-juniper-sku16
check "Juniper" works dw1562b5z0 replace=panel
check "its supply has no rise time" finds 0 'has no rise time' /startup-delay-us/d

pi() {
	compile_tree "$TOP/kunit/checks/overlays/rpi4.dts" "$work/rpi4.dtb" && image "$C" "$1" &&
		cp rpi4.dtb "$boot/board.dtb"
}
pi ''
check "a Pi's spidev is not disabled unasked" asks 'add disable=spidev0' $AMOLED bus=spi0 reset=GPIO24 dc=25
check "a Raspberry Pi" eval "panels new $AMOLED bus=spi0 reset=GPIO24 dc=25 disable=spidev0 >mine.dtso &&
	panels check mine.dtso && panels enable mine.dtso && has '<&gpio 24 1>' '<&gpio 25 0>'"

SPI=rpi-toq206xvt-01-spi
# hat CONFIG SOURCE: with that overlay as hat.dtbo.
hat() {
	pi "$1" && mkdir "$boot/overlays" &&
		dtc -q -@ -o "$boot/overlays/hat.dtbo" <<<"/dts-v1/; /plugin/; $2"
}
FAN='&{/} { fan: fan { gpios = <&gpio 12 0>; }; }; / { __overrides__ { pin = <&fan>, "gpios:4"; }; };'
THING='&spi0 { status = "okay"; spidev@0 { status = "disabled"; }; thing@0 { compatible = "a,b"; reg = <0>; }; };'
check "a parameter on the bus's pin" eval "pi '' && refuses 'bus itself' enable $SPI reset-gpio=10"
check "and the fix names it" refuses 'The parameter is reset-gpio' enable $SPI reset-gpio=10
check "on MISO it works, with a warning" says 'warning: GPIO9' enable $SPI dc-gpio=9
check "another overlay's parameter" eval "hat 'dtoverlay=hat\ndtparam=pin=24\n' '$FAN' &&
	refuses 'from hat' enable $SPI && panels enable $SPI reset-gpio=12"
check "another overlay's chip select" eval "hat 'dtoverlay=hat\n' \"\$THING\" &&
	refuses 'same address' enable $SPI && panels enable $SPI spi0-1"

# mapped ENTRY FILE: the firmware's map has this for "hat", whose own file is an older one.
mapped() {
	hat 'dtoverlay=hat,pin=24\n' "$FAN" && cp "$boot/overlays/hat.dtbo" "$boot/overlays/$2.dtbo" &&
		dtc -q -@ -o "$boot/overlays/hat.dtbo" <<<'/dts-v1/; /plugin/; &{/} { old { }; };' &&
		dtc -q -o "$boot/overlays/overlay_map.dtb" <<<"/dts-v1/; / { hat { $1; }; };" &&
		refuses "from $2" enable "$SPI"
}
check "an overlay that has a file for each SoC" mapped 'bcm2711 = "hat-pi4"; bcm2712 = "hat-pi5"' hat-pi4
check "an overlay that has a new name" mapped 'renamed = "fan"' fan

# As in the vendor's tree: the chip selects' group only makes GPIOs, and a group without pins has a "-".
SPI3='&gpio { spi3_pins: spi3-pins { brcm,pins = <1 2 3>; brcm,function = <7>; };
	spi3_cs_pins: spi3-cs-pins { brcm,pins = <0 24>; brcm,function = <1>; }; none: none { brcm,pins = "-"; }; };
	&spi3 { pinctrl-names = "default"; pinctrl-0 = <&spi3_pins &spi3_cs_pins &none>; };'
hat 'dtoverlay=hat\n' "$SPI3 &spi3 { its_device: thing@0 { reg = <0>; }; };"
check "a Pi's other overlay gives no labels" eval "panels new $AMOLED bus=spi3 cs=GPIO0 reset=22 dc=25 \
	disable=i2c1,its_device >mine.dtso && panels enable mine.dtso && has '&spi3 { thing@0 { status = \"disabled\"'"
hat '' "$SPI3" && fdtoverlay -i rpi4.dtb -o "$boot/board.dtb" "$boot/overlays/hat.dtbo"
check "a Pi's bus without cs-gpios" asks 'Add cs=PIN' $AMOLED bus=spi3 reset=22 dc=25
check "takes the pin from its group" eval "panels new $AMOLED bus=spi3 cs=GPIO0 reset=22 dc=25 disable=i2c1 >mine.dtso &&
	has 'cs-gpios = <&gpio 0 1>' 'MOSI, which is GPIO2'"
check "and all its groups are read" eval 'says "No fault" check mine.dtso >said && ! grep "format is not known" said'
check "without that pin, check warns" finds 0 'no pin for a chip select' /cs-gpios/d
check "another overlay's DSI panel" eval "hat 'dtoverlay=hat\n' '&dsi1 { panel@0 { compatible = \"a,b\"; }; };' &&
	asks 'take hat out' $AMOLED output=dsi1 reset=22"
check "spi0 is not called spi" asks 'bus=spi0 ' $AMOLED

too_large() {
	hat 'dtoverlay=hat\n' "$FAN" && truncate -s 9M "$boot/overlays/hat.dtbo" &&
		refuses 'larger than 8 MiB' disable hat
}
check "disable names the cause if it cannot read an overlay" too_large

eeprom() {
	hat '' "$THING &{/} { hat { }; };" && mkdir -p "$root/sys/firmware/devicetree/base" &&
		fdtoverlay -i rpi4.dtb -o "$root/sys/firmware/fdt" "$boot/overlays/hat.dtbo" &&
		printf 'raspberrypi,4-model-b\0brcm,bcm2711\0' >"$root/sys/firmware/devicetree/base/compatible" &&
		says 'from a HAT' enable "$SPI"
}
check "a HAT that only the running tree shows" eeprom

copied_source() {
	pi '' && cp "$TOP/dts/raspberrypi/$SPI.dtso" copy.dtso && panels enable copy.dtso
}
check "a copy of a shipped source finds its includes" copied_source
check "a source that does not compile" eval 'echo "/dts-v1/; / {" >wrong.dtso && refuses "does not compile" check wrong.dtso'

# new writes these over an old panel's timing.
timings_are_the_drivers() {
	local timing count=0

	while read -r timing; do
		grep -rF "PANELS_MODE($timing)" "$TOP/drivers" || return
		count=$((count + 1))
	done < <(PYTHONPATH=$TOP/scripts "$PYTHON" -c 'from drm_panels.panels import DATASHEETS
for hz, *rest in (panel.timing for panel in DATASHEETS.values()):
    print(hz // 1000, *rest, sep=", ")')
	[ "$count" -ge 4 ]
}
check "each timing that new knows is a driver's mode" timings_are_the_drivers
check "the initramfs gets what a Pi 4's HDMI waits for" says $'i2c_brcmstb\ni2c_mux_pinctrl' modules

finish
