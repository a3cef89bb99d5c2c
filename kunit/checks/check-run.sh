#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "make run" with programs whose figures are known, with bad ones, and with the manual's recipes.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck disable=SC2016 # the commands are expanded on the board
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

need_packages python3-pil qml-qt6 qt6-qpa-plugins qml6-module-qt{quick,quick-window,qml-workerscript} \
	libsdl2-tests libegl1 libgles2 libgl1-mesa-dri xserver-xorg-core x11-xserver-utils
board_build "$(chosen_kernel)" debug
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# run PANEL COMMAND [VARIABLE=VALUE...]
run() {
	OUT=$work/run/$1
	BUILT_BOARD=$BOARD BOARD_OUT=$work make -sC "$TOP" run PANEL="$1" CMD="$2" DURATION=2 "${@:3}" 2>&1 |
		tee said
}

# fails_with TEXT RUN-ARGUMENTS...
fails_with() {
	! run "${@:2}" && [ "$(grep -c '^error: ' said)" = 1 ] && grep -F -- "$1" said
}

# figure NAME LEAST MOST
figure() {
	awk -F ': +' -v name="$1" -v least="$2" -v most="$3" \
		'$1 == name && $2 ~ /^[0-9]/ && $2 + 0 >= least && $2 + 0 <= most { found = 1 } END { exit !found }' said
}

# pictures CONDITION: in Python, of the last picture and the animation.
pictures() {
	"$PYTHON" -c 'import sys; from PIL import Image, ImageSequence
picture = Image.open(sys.argv[1] + "/picture.png")
frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(Image.open(sys.argv[1] + "/animation.gif"))]
sys.exit(not eval(sys.argv[2]))' "$OUT" "$1"
}

# recipe PAGE HEADING LANGUAGE: print that block of code from the manual.
recipe() {
	sed -n "/^#* $2\$/,/^##/{/^\`\`\`$3\$/,/^\`\`\`\$/{/^\`\`\`/!p}}" "$TOP/Documentation/$1" |
		sed 's|/DEVICE|/spi0.0|' | grep .
}

# fill.py PAUSE: whole frames, each of another colour.
cat >fill.py <<-'END'
	import itertools, os, sys, time
	screen = os.open("/dev/fb0", os.O_WRONLY)
	for frame in itertools.count():
	    os.pwrite(screen, bytes([frame % 15 * 16 + 16]) * 410 * 502 * 4, 0)
	    time.sleep(float(sys.argv[1]))
END
FILL="$PYTHON -IS $work/fill.py"
WHITE='tr "\0" "\377" </dev/zero >/dev/fb0'

# client.py PROGRAM: that Python, on a lit and black DRM buffer. It then waits to be stopped.
cat >client.py <<-END
	import random, sys, time
	sys.path.append("$TOP/kunit/board/guest")
	import kms
	card = kms.Card()
	fb, pixels = card.new_buffer()
	card.light(fb)
	def fill(left, top, right, bottom, byte):
	    for y in range(top, bottom):
	        pixels[y * 1640 + left * 4:y * 1640 + right * 4] = bytes([byte]) * (right - left) * 4
	exec(sys.argv[1])
	time.sleep(600)
END
CLIENT="$PYTHON -BS $work/client.py"

# A frame is 411,640 bytes: 20.6 ms on four lines at 40 MHz, and 132 ms on one at 25 MHz.
ten_frames_a_second() {
	run co5300-qspi "$FILL 0.1" && figure 'updates a second' 9.4 10.6 && figure 'bus load' 19.5 22.5 &&
		figure 'torn frames' 0 0 && figure 'broken rules' 0 0 && figure 'ran for' 2 2 &&
		grep 'MHz, with TE' said &&
		pictures 'picture.size == (410, 502) and 19 <= len(frames) <= 21' &&
		pictures 'all(len(frame.getcolors()) == 1 for frame in frames)'
}
check "ten whole frames a second, on quad SPI" ten_frames_a_second

as_new_writes_it() {
	local hz

	cpp -nostdinc -undef -x assembler-with-cpp "$TOP/kunit/board/dts/bare-spi.dts" | dtc -q -@ -o bare.dtb
	"$TOP/scripts/drm-panels" --tree bare.dtb new toq206xvt-01 bus=spi0 supply=header_3v3 wiring=quad \
		"reset=gpio:$(fdtget bare.dtb /chosen reset-line)" >new.dtso || return
	hz=$(sed -n 's/.*spi-max-frequency = <\([0-9]*\)>.*/\1/p' new.dtso)
	run co5300-qspi "$FILL 0.07" TE=n && figure 'torn frames' 1 30 &&
		grep -x "wiring: *$((hz / 1000000)) MHz, without TE, rgb565" said
}
check "the default clock is what new writes, and it tears without TE" as_new_writes_it

turned_in_rgb888() {
	run co5300-qspi 'head -c 20080 /dev/zero | tr "\0" "\201" >/dev/fb0' ROTATION="$1" FORMAT=rgb888 &&
		pictures 'picture.size == (502, 410) and picture.getbbox() == (0, 0, 502, 10)' &&
		pictures 'picture.getpixel((0, 0)) == (129, 129, 129)'
}
check "a rotation and a format" turned_in_rgb888 90
check "the other way round" turned_in_rgb888 270

# counts LEAST PROGRAM RUN-VARIABLES...: the program makes 150 frames.
counts() {
	run "$PANEL" "$CLIENT '$2'" DURATION=9 "${@:3}" && grep -E '^torn frames: +[0-9]+ of' said |
		awk -v least="$1" '{ exit !($NF >= least && $NF <= 150) }'
}
RANDOM_DAMAGE='random.seed(1)
for frame in range(150):
    for _ in range(1 + frame % 3):
        (left, right), (top, bottom) = (sorted(random.sample(range(side), 2)) for side in (411, 503))
        fill(left, top, right, bottom, 8 + frame % 31 * 8)
    card.flip(fb)'
LOWER_BY_TURNS='for frame in range(150): fill(0, frame % 2 * 2, 410, 502, 8 + frame % 31 * 8); card.flip(fb)'

untorn_count() {
	PANEL=co5300-qspi counts 150 "$1" && figure 'torn frames' 0 0
}
check "random damage is counted as the program counts it" untorn_count "$RANDOM_DAMAGE"
check "so are whole frames that start lower by turns" untorn_count "$LOWER_BY_TURNS"
PANEL=co5300-spi4 check "on a busy bus, at most 3% go unseen" counts 146 "$RANDOM_DAMAGE"

# Each frame has two bands of one colour, and the bus is never idle.
whole_pictures() {
	run co5300-spi4 "$CLIENT 'for frame in range(20):
    for top in 0, 300: fill(0, top, 410, top + 200, 8 + frame * 8)
    card.flip(fb)
sys.exit()'" && pictures 'sorted(count for count, _ in picture.getcolors()) == [410 * 102, 410 * 400]' &&
		pictures 'len(frames) > 15 and all(f.getpixel((0, 0)) == f.getpixel((0, 300)) for f in frames)'
}
check "no picture is half drawn or half erased" whole_pictures

check "a program that never flips" fails_with 'without a page flip' co5300-qspi "$CLIENT 'fill(9, 9, 99, 99, 255)'"
check "one that fills the screen" fails_with 'without a page flip' co5300-qspi "$CLIENT 'fill(0, 0, 410, 502, 99)'"

stops_flipping() {
	run co5300-qspi "$CLIENT 'fill(9, 9, 99, 99, 255); card.flip(fb)
for x in range(99): time.sleep(0.1); fill(x, 200, x + 1, 210, 255)$1'" && grep -c 'warning: .*without a page flip' said
}
check "one that stops flipping" stops_flipping ''
marks_damage() {
	[ "$(stops_flipping '; card.mark_damage(fb, (0, 200, 410, 210)); time.sleep(0.6)' | tail -n 1)" = 0 ]
}
check "one that marks its damage and rests is not blamed" marks_damage

slow_bus() {
	run co5300-spi4 "$FILL 0.02" SPEED=25m && figure 'updates a second' 7 8 &&
		figure 'bus load' 90 101 && figure 'torn frames' 10 16
}
check "a slow clock limits the frames, and they tear" slow_bus

page_flips() {
	run "$1" "modetest -M virtual-display -v -s $2-1:#0" DURATION=1 && figure 'updates a second' 59 61
}
check "page flips on LVDS come with the frames" page_flips leadtek LVDS

ends_by_itself() {
	run "$1" "$WHITE; exit 0" DURATION=600 && figure 'ran for' 0 1 &&
		pictures "picture.size == ($2) and picture.getcolors()[0][1] == (255, 255, 255)"
}
check "a program that ends, on DSI" ends_by_itself co5300-dsi 410,502
check "a program that ends, on eDP" ends_by_itself kingtech 1920,1080

never_waits() {
	RUN_PATIENCE=5 run co5300-qspi "$WHITE; while :; do :; done" && grep 'again in real time' said
}
check "a program that never waits is run in real time" never_waits

stays_text() {
	run co5300-qspi 'a="1  2"; echo "$a" '\''$(shell false) #'\''; '"$WHITE; true" &&
		[ "$(head -n 1 "$OUT/program.log")" = '1  2 $(shell false) #' ]
}
check "quotes and dollar signs reach the shell" stays_text

check "a missing program" fails_with 'there is no program ./none' co5300-qspi ./none
check "one that only the board's shell misses" fails_with 'could not be started' co5300-qspi 'A=1 ./none'
check "a crash" fails_with 'crashed: Segmentation fault' co5300-qspi 'sh -c "kill -SEGV \$\$"'
check "a failure" fails_with 'status 3. Its last line was "no font"' co5300-qspi 'echo no font; exit 3'
check "no picture" fails_with 'never drew' co5300-qspi 'sleep 9'
check "no command" fails_with "CMD='./my-ui'" co5300-qspi ''
check "an unknown panel" fails_with 'co5300-spi4         Tailor Pixels TOQ206XVT-01 on 4-wire SPI' co5300 true
check "a clock above the limit" fails_with 'limit of 50M' co5300-qspi true SPEED=51M
check "a clock on LVDS" fails_with 'SPEED is for SPI' leadtek true SPEED=1M
check "TE on DSI" fails_with 'TE is for SPI' co5300-dsi true TE=y
check "TE that is neither" fails_with 'TE is y' co5300-qspi true TE=1
check "a rotation that is no quarter turn" fails_with 'ROTATION is 0' co5300-qspi true ROTATION=45
check "an unknown format" fails_with 'rgb565 or rgb888' co5300-qspi true FORMAT=rgb666
check "a format on LVDS" fails_with 'FORMAT is for the CO5300' leadtek true FORMAT=rgb565
check "a time that is no number" fails_with 'DURATION is a number' leadtek true DURATION=1s

qt() {
	recipe run.md Qt qml >face.qml && run co5300-qspi "cd $work; $(recipe run.md Qt sh)" &&
		figure 'updates a second' 50 61 && pictures '(255, 166, 0) == picture.getpixel((205, 251))'
}
check "the manual's Qt recipe" qt

sdl() {
	run co5300-qspi "$(recipe run.md SDL sh)" && figure 'updates a second' 50 61 &&
		figure 'torn frames' 0 0 && ! grep warning: said
}
check "the manual's SDL recipe" sdl

# Xorg's own rotation freezes the picture, so the manual gives the device tree's.
xorg() {
	printf '%s\n' 'Section "Module"' 'Disable "glx"' EndSection 'Section "Device"' 'Identifier "panel"' \
		'Driver "modesetting"' 'Option "kmsdev" "/dev/dri/card0"' 'Option "AccelMethod" "none"' \
		EndSection >xorg.conf
	edit_overlay co5300-qspi 's/reset-gpios = /rotation = <90>; &/' turned.dtbo
	OUT=$work/xorg && mkdir -p "$OUT/frames" &&
		BOARD_SHARE=$OUT board_boot xorg.log "$TOP/kunit/board/guest/run.sh" co5300-qspi "$work/turned.dtbo" \
			20 "$work" "$PATH" 'mount -t tmpfs none /var/lib/xkb; touch /dev/tty0; export DISPLAY=:0
			Xorg -config xorg.conf -logfile /dev/share/Xorg.log -noreset -nolock -nolisten unix \
				-sharevts -novtswitch -keeptty -seat seat1 &
			until xsetroot -solid "#ff0000"; do sleep 0.2; done
			sleep 0.2; xsetroot -solid "#0000ff"; xrandr' &&
		"$PYTHON" "$TOP/scripts/dev/waveforms/summary.py" "$OUT" 90 "" && grep 'current 502 x 410' "$OUT/program.log" &&
		pictures 'picture.getcolors() == [(410 * 502, (0, 0, 255))]'
}
check "Xorg on a panel that the device tree turns" xorg

# Three faces, of 1, 2 and 3 white bands; then draw-face fails, which ends the loop.
always_on() {
	run co5300-qspi 'draw-face() { ((++n < 4)) && head -c $((n * 164000)) /dev/zero | tr "\0" "\377" >/dev/fb0; }
		'"$(recipe recipes.md 'An always-on face' sh)" DURATION=300 &&
		[ "$(grep -c 'PM: suspend exit' "$OUT/kernel.log")" = 3 ] &&
		grep -x 'power_ups	1' "$OUT/final.tsv" &&
		pictures '[frame.getbbox()[3] for frame in frames[-3:]] == [100, 200, 300]'
}
check "the manual's always-on face" always_on

burn_in() {
	run co5300-qspi "$WHITE; $(recipe recipes.md 'Sparing the AMOLED from burn-in' sh)
		cat /sys/class/backlight/*/brightness" DURATION=9 &&
		[ "$(tail -n 1 "$OUT/program.log")" = 32 ] && grep -x 'lit	0' "$OUT/final.tsv"
}
check "the manual's steps against burn-in" burn_in

finish
