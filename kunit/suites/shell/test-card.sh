#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels card with each setting wrong in turn: each looks different, and as the card's text says.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

# looks SIGHT [CURE]: an eye sees that and nothing else, and the card's line about it has the cure.
looks() {
	local text sight

	text=$("$TOP/scripts/drm-panels" card) && sleep 0.3 || return
	sight=$(python3 -IS "$TOP/kunit/suites/shell/read-card.py" "$SLOT/glass" "${MOUNTED:-0}")
	echo "seen: $sight"
	[ "$sight" = "$1" ] && { [ "$1" = right ] || grep -E "^  $1.*  .*$2" <<<"$text"; }
}

# setting PROPERTY: print the sed script that gives the SPI or DSI panel's node that.
setting() {
	adding panel@0 "$1"
}

modprobe -a drm-panels-{ltk104xgnct17,co5300-dsi,co5300-spi}

wire leadtek '' fbdev
check "leadtek: right" looks right
wire leadtek s/vesa-24/jeida-24/ fbdev
check "leadtek: the other mapping" looks 'fine stripes in the ramp' data-mapping
wire leadtek 's/vesa-24/jeida-18/; s/sel68-gpios/not-wired/g' fbdev
check "leadtek: 18 bits into a panel strapped for 24" looks 'all dark' sel68-gpios
wire leadtek '/sel68-gpios/s/0x00>/1>/' fbdev
check "leadtek: 24 bits into a panel strapped for 18" looks 'the ramp four times over' sel68-gpios
wire leadtek "$(adding lvds-panel 'leadtek,reverse-inverted;')" fbdev
check "leadtek: Reverse the wrong way round" looks 'TOP at the bottom' leadtek,reverse-inverted
wire leadtek "$(adding lvds-panel 'rotation = <180>;')" fbdev
MOUNTED=180 check "leadtek: mounted upside down, and said so" looks right

wire co5300-qspi
check "co5300: right" looks right
wire co5300-qspi "$(setting 'chipone,column-offset = <26>;')"
check "co5300: the column offset too high" looks 'a green stripe on the left' 'lower chipone,column-offset'
wire co5300-qspi "$(setting 'chipone,column-offset = <20>;')"
check "co5300: the column offset too low" looks 'a green stripe on the right' 'raise chipone,column-offset'
wire co5300-qspi "$(setting 'chipone,row-offset = <2>;')"
check "co5300: the row offset too high" looks 'a green stripe at the top' 'lower chipone,row-offset'
wire co5300-qspi "$(setting 'chipone,init-sequence = [36 01 08];')"
check "co5300: the colour order" looks 'R blue and B red' chipone,init-sequence
wire co5300-qspi '' right_seams
check "co5300: seams" looks 'a faint line' chipone,whole-rows
wire co5300-qspi "$(setting 'chipone,whole-rows;')" right_seams
check "co5300: seams, cured" looks right
wire co5300-qspi "$(setting 'rotation = <90>;')"
check "co5300: the wrong rotation" looks 'TOP on a side' rotation
MOUNTED=90 check "co5300: the right one" looks right
wire co5300-dsi "$(setting 'rotation = <90>;')" fbdev
MOUNTED=90 check "co5300 on DSI, where the card does the turning" looks right

finish
