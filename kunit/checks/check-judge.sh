#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "make judge" on the demo's waveforms: as they are, with faults planted, and spoilt.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

DEMO=$TOP/out/demo
panels=(kingtech huawei leadtek co5300-{dsi,qspi,qspi1,spi4,spi3})
need_packages sigrok-cli time
for panel in "${panels[@]}"; do
	[ "$DEMO/$panel/signals.vcd" -nt "$TOP/scripts/dev/waveforms/vcd.py" ] ||
		PANEL=$panel "$TOP/scripts/dev/demo.sh" >/dev/null || exit
done
board_build "$(chosen_kernel)" debug
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# judged STATUS PANEL CAPTURE [PATTERN...]: a pattern that starts with ! must not match.
judged() {
	local pattern

	BUILT_BOARD=$BOARD PANEL=$2 CAPTURE=$3 "$TOP/scripts/dev/judge.sh" >said 2>&1
	[ $? = "$1" ] || { cat said && return 1; }
	for pattern in "${@:4}"; do
		if [[ $pattern == !* ]]; then ! grep -E "${pattern#!}" said; else grep -E "$pattern" said; fi ||
			{ echo "wanted $pattern in:" && cat said && return 1; }
	done
}

# The model saw the same intervals live, a rail's rise apart. The first off time began unseen.
agrees() {
	judged 0 "$1" "$DEMO/$1/signals.vcd" || return
	awk -F '\t' -v skip="$2" '
		FILENAME == "said" { split($0, word, " +"); judged[word[1]] = $0; next }
		$1 == "interval" && $2 !~ skip {
			gap = substr(judged[$2], 39, 10) - $6 / 1e6
			if (judged[$2] !~ / ok$/ || gap < -0.05 || gap > 1.05) {
				print $0 " but " judged[$2]
				wrong = 1
			}
			compared++
		}
		END { exit wrong || compared < 2 }' said "$DEMO/$1/final.tsv"
}

check "kingtech: the demo's waveform" agrees kingtech '^$'
check "huawei: the demo's waveform" agrees huawei '^$'
check "leadtek: the demo's waveform" agrees leadtek '^$'
check "co5300-dsi: the pins of the demo's waveform" agrees co5300-dsi '^(T[3-6]|tRESETW?|[a-z]+)$'
# The waveform leaves out the pixels, which are the first message after sleep-out.
for panel in co5300-{qspi,qspi1,spi4,spi3}; do
	check "$panel: the demo's waveform" agrees "$panel" '^(tRESETW|settle)$'
done

# move PANEL SIGNAL LEVEL NANOSECONDS: write moved.vcd, with the last such edge that much later.
move() {
	awk -v name="$2" -v level="$3" -v by="$4" '
		/^\$/ { print >"moved.vcd"; if ($5 == name) code = $4; next }
		/^#/ { now = substr($0, 2); last = now; next }
		{ at[++count] = now; change[count] = $0; if ($0 == level code) chosen = count }
		END {
			at[chosen] += by
			for (i = 1; i <= count; i++)
				printf "%.0f %s\n", at[i], change[i]
			printf "%.0f\n", last + (by > 0 ? by : 0)
		}' "$DEMO/$1/signals.vcd" | sort -sn |
		awk 'NR == 1 || $1 != now { print "#" (now = $1) } NF > 1 { $1 = ""; print substr($0, 2) }' >body
	cat body >>moved.vcd
}

# planted PANEL SIGNAL LEVEL MILLISECONDS PATTERN...
planted() {
	move "$1" "$2" "$3" "$4"000000 && judged 1 "$1" moved.vcd "${@:5}"
}

check "the backlight 1 ms early" planted kingtech backlight_en 1 -1 '^T8 .* 79\.0.* BROKEN' ', 1 BROKEN'
check "HPD late" planted huawei hpd 1 150 '^T3 .* BROKEN'
check "video that stops under the light" planted leadtek video 0 -201 'BROKEN at .*video stopped under'
check "power that comes back too soon" planted leadtek power 1 -30 '^t8 .* BROKEN' '^t3 '
check "reset released early" planted co5300-spi4 reset_n 1 -5 '^T2 .* BROKEN' '^T4 .* ok' ', 1 BROKEN'
check "reset released late" planted co5300-qspi reset_n 1 1 '^T3 .* 9\.0.* BROKEN' '^tRESET .* BROKEN' '^T4 .* ok'

# The driver waits some 20 us more than it must.
sample_period() {
	move kingtech backlight_en 1 -100000 &&
		RATE=1MHz judged 1 kingtech moved.vcd '^T8 .* BROKEN' &&
		RATE=1kHz judged 0 kingtech moved.vcd '^T8 .* too close to call' '^T3 .* ok'
}
check "a verdict allows for the sample period" sample_period

without() {
	PINS=$2 judged 0 "$1" "$DEMO/$1/signals.vcd" '!BROKEN( at|$)' "${@:3}"
}
check "no video channel" without leadtek video= '^t4 +not seen: no channel for video' '^t8 .* ok'
check "no reset channel" without co5300-spi3 reset_n= '^tRESET +not seen' '^T2 +not seen' '^T4 .* ok'
check "no channel for a rail" without co5300-qspi power=,enable= '^Ton1 +not seen' '^T3 .* ok'
check "no clock channel" without co5300-spi4 scl= '^T4 +not seen: no channel for SPI' '^T2 .* ok'

# commands MICROSECONDS=BYTE...: write sent.vcd. Reset rises at 20 ms, and chip select is always low.
commands() {
	printf '%s\n' "$@" | awk -F = 'BEGIN {
		split("cs_n scl sdi dc reset_n", names, " ")
		print "$timescale 1 us $end"
		for (i = 1; i <= 5; i++) print "$var wire 1 " i " " names[i] " $end"
		print "$enddefinitions $end #0 01 02 03 04 05 #20000 15"
	}
	{ for (i = 0; i < 8; i++) print "#" $1 + 2 * i, "02", int($2 / 2 ^ (7 - i)) % 2 3, "#" $1 + 2 * i + 1, "12" }
	' >sent.vcd
}
SLEEP_OUT=$((0x11)) DISPLAY_ON=$((0x29)) WRITE_PIXELS=$((0x2c))

always_selected() {
	commands 25000="$SLEEP_OUT" && judged 1 co5300-spi4 sent.vcd '^T3 .* 5\.0.* BROKEN'
}
check "a chip select that never rises" always_selected

early_pixels() {
	commands 150000="$SLEEP_OUT" 156000="$WRITE_PIXELS" 211000="$DISPLAY_ON" &&
		judged 0 co5300-spi4 sent.vcd '^settle .* 6\.000 .* ok' '^silence .* 61\.000 .* ok' &&
		commands 150000="$SLEEP_OUT" 154000="$WRITE_PIXELS" 211000="$DISPLAY_ON" &&
		judged 1 co5300-spi4 sent.vcd '^settle .* 4\.000 .* BROKEN'
}
check "pixels may come 5 ms after sleep-out, and no sooner" early_pixels

# A pulse every 16 ms stands in for the level.
from_vsync() {
	awk '/^\$var/ && $5 == "video" { code = $4; $5 = "vsync" }
		/^#/ {
			for (; on && next_at < substr($0, 2) + 0; next_at += 8000000)
				printf "#%.0f\n%d%s\n", next_at, ++edges % 2, code
			now = substr($0, 2)
		}
		$0 == 1 code { on = 1; next_at = now + 1; next }
		$0 == 0 code && on { on = 0; next }
		{ print }' "$DEMO/leadtek/signals.vcd" >vsync.vcd
	RATE=100Hz judged 0 leadtek vsync.vcd '^t4 .* 200\.0' '^t5 .* (19[2-9]|200)\.' '!BROKEN( at|$)' &&
		judged 0 leadtek vsync.vcd '^vsync shows .* 8 ms' '^t4 .* ok' '^t5 .* too close to call'
}
check "video is told from vsync" from_vsync

# bouncing FILE SIGNAL MICROSECONDS: write bouncing.vcd, where each such edge bounces that long.
bouncing() {
	awk -v name="$2" -v width="$3" '/^\$var/ && $5 == name { code = $4 }
		/^#/ { now = substr($0, 2) + 0 }
		/^\$/ { print >"bouncing.vcd"; next }
		/^#/ { printf "%.0f\n", now; next }
		{ printf "%.0f %s\n", now, $0 }
		now && substr($0, 2) == code {
			printf "%.0f %d%s\n%.0f %s\n", now + width * 500, $0 ~ /^0/, code, now + width * 1000, $0
		}' "$1" | sort -sn | sed 's/^/#/' >body
	cat body >>bouncing.vcd
}

bounced() {
	bouncing "$DEMO/leadtek/signals.vcd" power 2 &&
		judged 0 leadtek bouncing.vcd '^power bounced [0-9]+ times.* 2 us' '^t8 .* ok' &&
		move kingtech backlight_en 1 -100000 && bouncing moved.vcd backlight_en 2 &&
		judged 1 kingtech bouncing.vcd '^T8 .* BROKEN' && bouncing moved.vcd backlight_en 150 &&
		judged 0 kingtech bouncing.vcd '^T8 .* too close to call'
}
check "a bounce is one edge, and a verdict allows for its length" bounced

# The release bounces for longer than the pulse lacks.
short_reset() {
	cat >reset.vcd <<-'EOF'
		$timescale 100 ns $end $var wire 1 r reset_n $end $enddefinitions $end
		#0 0r #200000 1r #200040 0r #200080 1r #900000 0r #900071 1r #990000
	EOF
	judged 1 co5300-dsi reset.vcd '^reset_n bounced once' '^tRESETW .* 0\.007 .* BROKEN'
}
check "a bounce does not hide a short reset pulse" short_reset

# session PANEL DOWNSAMPLE MILLISECONDS: the start of its waveform as sigrok's own file, with plain names.
session() {
	awk -v end="$3"000000 '/^#/ && substr($0, 2) + 0 > end { printf "#%.0f\n", end; exit }
		/^\$var wire 8/ || /^b/ { next }
		/^\$var/ && $5 == "power" { $5 = "D0" }
		{ print }' "$DEMO/$1/signals.vcd" >start.vcd
	sigrok-cli -I "vcd:downsample=$2" -i start.vcd -o capture.sr
}

through_sigrok() {
	session "${@:1:3}" && PINS=power=D0 judged 0 "$1" capture.sr "${@:4}"
}
check "a sigrok session at 100 kHz" through_sigrok leadtek 10000 60000 'sample is 10000 ns' '^t4 .* 200\.0.* ok'

# A row for each change, with times in seconds from a trigger.
as_table() {
	printf '%s\n' 'Time [s],Channel 0,Channel 1,Channel 2' -0.1,0,0,0 0.0,1,0,0 0.03,1,1,0 \
		0.180001,1,1,1 >digital.csv
	PINS='power=Channel 0,video=Channel 1,backlight_en=Channel 2' \
		judged 1 leadtek digital.csv '^t3 .* 30\.000 .* ok' '^t4 .* 150\.001 .* BROKEN'
}
check "Saleae's CSV" as_table
check "a sigrok session of SPI at 200 MHz" through_sigrok co5300-spi4 5 30 '^T3 .* 10\.0.* ok'

# refused PANEL CAPTURE MESSAGE
refused() {
	judged 2 "$1" "$2" "^error: .*$3" && [ "$(wc -l <said)" = 1 ]
}

too_slow() {
	session co5300-spi4 30 30 && refused co5300-spi4 capture.sr 'four times the SPI clock'
}

: >empty.sr
head -c 300 capture.sr >cut.sr
head -c -3 "$DEMO/leadtek/signals.vcd" >cut.vcd
cp "$DEMO/leadtek/timing.png" picture.vcd
check "an empty file" refused leadtek empty.sr 'is empty'
check "a cut session" refused leadtek cut.sr 'cut short'
check "a cut dump" refused leadtek cut.vcd 'cut short'
check "a picture" refused leadtek "$DEMO/leadtek/timing.png" 'cannot read|not a capture'
check "a picture under a dump's name" refused leadtek picture.vcd 'not a capture'
PINS=power=D9 check "a channel that is not there" refused leadtek capture.sr 'no channel D9'
PINS=vdd=D0 check "a pin that is not there" refused leadtek capture.sr 'no pin vdd'
check "another wiring's capture" refused co5300-qspi "$DEMO/co5300-spi3/signals.vcd" 'no quad SPI frame'
check "SPI sampled too slowly" too_slow

# peak_kib EDGES
peak_kib() {
	awk -v edges="$1" 'BEGIN {
		print "$timescale 1 us $end $var wire 1 a power $end $enddefinitions $end"
		for (i = 0; i < edges; i++) print "#" i "\n" i % 2 "a"
	}' >long.vcd
	PANEL=leadtek CAPTURE=long.vcd /usr/bin/time -f %M "$PYTHON" "$TOP/scripts/dev/waveforms/judge.py" steps . 2>&1 |
		tail -n 1
}

bounded() {
	[ "$(peak_kib 400000)" -lt $(($(peak_kib 1000) + 2048)) ]
}
check "memory does not grow with the capture" bounded

# Or a rule that a model gains would never be printed.
all_rules_are_listed() {
	local symbol

	grep -rhoP '(slot_measure\(slot, |= \{ )\K"[^"]+"' "$TOP/kunit/board/models" | sort -u |
		while read -r symbol; do
			grep -qF "$symbol: " "$TOP/scripts/dev/waveforms/judge.py" || echo "$symbol"
		done | { ! grep .; }
}
check "every interval of the models is judged" all_rules_are_listed

finish
