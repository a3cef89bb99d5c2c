#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Merge each overlay into its boards' trees, and hold the result against the
# datasheets and the bindings.
# shellcheck disable=SC2317 # check calls the functions
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

need_packages cpp device-tree-compiler python3 yamllint optional:dt-schema
# Not KERNEL's tree: 6.1 lacks some of the boards.
KERNEL=$(KERNEL='' chosen_source) || exit
HERE=$TOP/kunit/checks/overlays
# shellcheck source=kunit/checks/overlays/trees.sh
. "$HERE/trees.sh"
# shellcheck source=kunit/checks/overlays/schemas.sh
. "$HERE/schemas.sh"

lock overlays
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
build=$TOP/scripts/build-overlays.sh

# fails_with TEXT COMMAND...
fails_with() {
	local output

	output=$("${@:2}" 2>&1) && output="it passed"
	[[ $output == *"$1"* ]] && return
	echo "wanted \"$1\", but: $output"
	return 1
}

# adds_nothing REPORT BASE MERGED: REPORT has no more to say of MERGED than of BASE.
adds_nothing() {
	"$1" "$2" >before && "$1" "$3" >after && silent comm -13 before after
}

# wired OVERLAY BOARD [MERGED]: there is no fault and no warning.
wired() {
	silent "$PYTHON" "$TOP/kunit/checks/command/merged.py" "$2.dtb" "${3:-$1@$2.dtb}"
}

# has_header OVERLAY BOARD: it names the board, and has a description of one line.
has_header() {
	fdtget "$1.dtbo" / compatible | tr ' ' '\n' | grep -xFf <(fdtget "$2.dtb" / compatible | tr ' ' '\n') &&
		[ "$(fdtget "$1.dtbo" / description | grep -c .)" = 1 ]
}

# The bindings

examples_validate() {
	local source

	source=$(examples_of "$1") && grep -q 'panel.* {' "$source" &&
		compile_tree "$source" examples.dtb && silent complaints examples.dtb
}

# judged NODE [WHY]: the bindings accept NODE, or with WHY refuse it for that reason.
judged() {
	if [ $# = 1 ]; then
		fdtget -p nodes.dtb "/$1" >/dev/null && ! grep "^$1: " verdicts
	else
		grep "^$1: " verdicts | cut -d ' ' -f 2- | grep -F "$2"
	fi
}

if has_dt_schema; then
	prepare_schemas || die "could not process the bindings"
	{ compile_tree "$HERE/nodes.dts" nodes.dtb && complaints nodes.dtb >verdicts; } ||
		die "could not validate nodes.dts"
fi
for binding in "$BINDINGS"/display/panel/*.yaml; do
	schema_check "${binding##*/}: passes yamllint and dt-doc-validate" binding_is_valid "$binding"
	schema_check "${binding##*/}: its examples validate" examples_validate "$binding"
done

while IFS=, read -r kind node why _; do
	case $kind in
	GOOD) schema_check "bindings: accept $node" judged "$node" ;;
	BAD) schema_check "bindings: refuse $node" judged "$node" "${why# }" ;;
	esac
done < <(sed -nE 's/^\t(GOOD|BAD)\(/\1,/p' "$HERE/nodes.dts")

check "the command reads the bindings as PyYAML does" "$PYTHON" "$TOP/kunit/checks/command/bindings.py" same
schema_check "and finds fault with the same nodes as dt-schema" \
	"$PYTHON" "$TOP/kunit/checks/command/bindings.py" nodes.dtb verdicts

# The overlays

# keeps_off_time OVERLAY MERGED: the Leadtek's t7 and t8, or an eDP panel's T11 and T12.
keeps_off_time() {
	local due=510000

	[[ $1 != *ltk104xgnct17* ]] || due=520000
	[ "$(fdtget "$2" "$(fdtget "$2" /__symbols__ lcd_supply)" off-on-delay-us)" = "$due" ]
}

check "every overlay builds without a warning" silent "$build" .
for board in "${!BOARD_SOURCE[@]}"; do
	compile_tree "${BOARD_SOURCE[$board]}" "$board.dtb" || say "could not compile $board's tree"
done

for source in "$TOP"/{dts/*,kunit/board/dts}/*.dtso; do
	overlay=$(basename "$source" .dtso)
	boards=$(boards_of "$overlay")
	[ -n "$boards" ] || check "$overlay: has a board in overlays/trees.sh" false
	for board in $boards; do
		merged=$overlay@$board.dtb
		check "$overlay on $board: merges" fdtoverlay -i "$board.dtb" -o "$merged" "$overlay.dtbo"
		schema_check "$overlay on $board: validates" adds_nothing complaints "$board.dtb" "$merged"
		# The virtual board's wiring is tried by lighting it.
		[ "$board" != virtual ] || continue
		check "$overlay on $board: names the board and itself" has_header "$overlay" "$board"
		check "$overlay on $board: satisfies dtc" adds_nothing dtc_warnings "$board.dtb" "$merged"
		check "$overlay on $board: graph, suppliers, pins, backlight and clocks are right" \
			wired "$overlay" "$board"
		! grep -q '^#define PANEL_POWER_GPIO' "$source" ||
			check "$overlay on $board: its supply keeps the off time" keeps_off_time "$overlay" "$merged"
	done
	# An overlay with PANEL_COMPATIBLE puts another eDP panel on wiring that the page has already.
	[ "$boards" = virtual ] || grep -q '^#define PANEL_COMPATIBLE' "$source" ||
		check "$overlay: is in boards.md" grep -qF "\`$overlay\`" "$TOP/Documentation/boards.md"
done

# Faults put into the merged trees, which the checks above must find

# spoil OVERLAY@BOARD LABEL[/CHILD] PROPERTY TYPE VALUE...: write spoilt.dtb.
spoil() {
	local label=${2%%/*} node

	cp "$1.dtb" spoilt.dtb &&
		node=$(fdtget spoilt.dtb /__symbols__ "$label")${2#"$label"} &&
		fdtput -t "$4" spoilt.dtb "$node" "$3" "${@:5}"
}

# finds TEXT SPOIL-ARGUMENTS...
finds() {
	spoil "${@:2}" && fails_with "$1" wired "${2%@*}" "${2#*@}" spoilt.dtb
}

schema_finds() {
	spoil "${@:2}" && fails_with "$1" adds_nothing complaints "${2#*@}.dtb" spoilt.dtb
}

lvds='imx8mp-evk-ltk104xgnct17-lvds@imx8mp-evk'
bridged='imx8mp-evk-dw1562b5z0-sn65dsi86@imx8mp-evk'
edp='firefly-rk3399-dw1562b5z0-edp@firefly-rk3399'
pi='rpi4-ltk104xgnct17-sn65dsi83@rpi4'
spi='rpi-toq206xvt-01-spi@rpi4'
phandle() {
	fdtget "$1.dtb" "$(fdtget "$1.dtb" /__symbols__ "$2")" phandle
}

check "finds a one-way link" finds "does not link back" \
	$lvds ldb_lvds_ch0 remote-endpoint u "$(phandle $lvds ldb_lvds_ch1)"
check "finds a disabled source" finds "feeds the panel but is disabled" \
	$lvds lcdif2 status s disabled
check "finds a disabled supplier's supplier" finds "pwms: " $lvds pwm2 status s disabled
check "finds a bridge on a disabled bus" finds "is disabled" $pi i2c0if status s disabled
check "finds a slow PWM" finds "the PWM is 200 Hz" \
	$lvds backlight_lvds pwms u "$(phandle $lvds pwm2)" 0 5000000 0
check "finds a duty of 10%" finds "the least duty is 10%" \
	$pi lcd_backlight brightness-levels u 0 10 13 15 18 21 25 29 34 40 46 54 63 74 86 100
check "finds interpolation below the least duty" finds "the least duty is 1%" \
	$lvds backlight_lvds num-interpolated-steps u 100
check "finds a dark default" finds "is dark" $edp backlight default-brightness-level u 0
check "finds the i.MX8MP's usual video PLL" finds "the video PLL" \
	$lvds lvds_bridge assigned-clock-rates u 0 1039500000
check "finds the Pi 4's rounding of 65 MHz" finds "83333333 Hz" \
	$pi lcd/panel-timing clock-frequency u 65000000
check "finds the Pi 5's rounding of 32 MHz" finds "makes 25000000 Hz" \
	"${spi%4}5" amoled spi-max-frequency u 32000000
check "finds a clock below the RK356x's least" finds "makes 0 Hz" \
	quartz64-a-toq206xvt-01-qspi@quartz64-a sfc/panel@0 spi-max-frequency u 10000000
check "finds a 5 V rail" finds "5000 mV" $edp lcd_supply regulator-max-microvolt u 5000000
check "finds a switch with no rise time" finds "has no rise time" \
	$edp lcd_supply startup-delay-us u 0
check "finds spidev on the chip select" finds "same address" $spi spidev0 status s okay
check "finds a GPIO on a bus's pin" finds "GPIO10 (SPI_MOSI) is wanted" \
	$spi amoled dc-gpios u "$(phandle $spi gpio)" 10 0
check "finds eDP's HPD on the pin of HDMI CEC" finds "GPIO4_C7 is wanted" \
	$edp edp pinctrl-names s default
check "finds a GPIO on a PWM's pad" finds "GPIO1_IO01 is wanted" \
	$bridged lcd_supply gpio u "$(phandle $bridged gpio1)" 1 0
schema_check "finds a merged panel that breaks its binding" schema_finds vesa-18 \
	$pi lcd data-mapping s vesa-18
schema_check "finds a merged bridge that breaks mainline's binding" schema_finds "bridge@2c: reg" \
	$pi lcd_bridge reg u 48

# The Raspberry Pi's parameters

readme=$TOP/dts/raspberrypi/README
table_help() {
	PYTHONPATH=$TOP/scripts "$PYTHON" -c 'import sys, drm_panels.boot.parameters as parameters
print(*parameters.help_lines(sys.argv[1]), sep="\n")' "$1"
}

parameters_listed() {
	diff <(fdtget -p "$1.dtbo" /__overrides__ | sort) <(table_help "$1" | grep -oP '^  \K\S+' | sort)
}

readme_agrees() {
	diff <(table_help "$1") <(sed -n "/^Name:   $1\$/,/^\$/p" "$readme" | sed -n '/^Params:/,$s/^......../  /p')
}

for source in "$TOP"/dts/raspberrypi/*.dtso; do
	overlay=$(basename "$source" .dtso)
	check "$overlay: the table lists just its parameters" parameters_listed "$overlay"
	check "$overlay: the README says what the table says" readme_agrees "$overlay"
done
check "the Pi README has no tab and no line over 80" silent awk '/\t/ || length > 80' "$readme"

# The build script

keeps_last_build() {
	mkdir kept && echo last >kept/mine.dtbo && echo '/dts-v1/; / { oops' >mine.dtso &&
		fails_with "dtc failed" "$build" kept mine.dtso &&
		[ "$(cat kept/mine.dtbo)" = last ] && [ "$(ls -A kept)" = mine.dtbo ]
}

builds_a_copy() {
	mkdir "my board" && cp "$TOP"/dts/rockchip/firefly-rk3399-{edp.dtsi,23040475-edp.dtso} "my board" &&
		"$build" "my board/out" "my board"/*.dtso &&
		cmp "my board"/out/*.dtbo firefly-rk3399-23040475-edp.dtbo
}

check "build-overlays: builds a user's copy outside the checkout" builds_a_copy
check "build-overlays: a broken source leaves the last build" keeps_last_build
check "build-overlays: names a missing source" fails_with "none.dtso: no such file" \
	"$build" . none.dtso
check "build-overlays: refuses two sources of one name" fails_with "would both become" \
	"$build" . "$source" "$source"

finish
