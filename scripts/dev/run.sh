#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run the user's $CMD on the virtual board with $PANEL, and say what the panel made of it.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

LONGEST_RUN=600
SLOWEST_HZ=100000
FASTEST_HZ=50000000 # the CO5300's limit
# How many real seconds one second of the board's time may take.
PATIENCE=${RUN_PATIENCE:-60}

check_arguments() {
	local all program

	all=$(board_panels)
	[[ ${PANEL-} =~ ^[a-z0-9-]+$ && " $all " == *" $PANEL "* ]] || die "give PANEL= one of: $all"

	read -r program _ <<<"${CMD-}"
	[ -n "$program" ] || die "give the program to run, as in CMD='./my-ui'"
	# A plain first word can be looked for now, before the long build.
	if [[ $program =~ ^[[:alnum:]_./+-]+$ ]] && ! command -v -- "$program" >/dev/null; then
		[ ! -f "$program" ] || die "$program is not executable: run chmod +x on it"
		die "there is no program $program: looked in PATH, and for a relative path in $PWD"
	fi

	DURATION=${DURATION:-10}
	if ! [[ $DURATION =~ ^[1-9][0-9]{0,2}$ ]] || ((DURATION > LONGEST_RUN)); then
		die "DURATION is a number of seconds from 1 to $LONGEST_RUN, not $DURATION"
	fi
}

check_speed() {
	[[ $PANEL == co5300-* && $PANEL != co5300-dsi* ]] || die "SPEED is for SPI, and $PANEL is not on SPI"
	HZ=$(numfmt --from=si -- "${SPEED^^}" 2>/dev/null) || HZ=0
	if ! [[ $HZ =~ ^[1-9][0-9]{0,8}$ ]] || ((HZ < SLOWEST_HZ || HZ > FASTEST_HZ)); then
		die "SPEED is the SPI clock in Hz, from 100k to the CO5300's limit of 50M, not $SPEED"
	fi
}

# The board's clock moves only while every program waits. Stop the board if the clock stands still.
stop_if_stuck() {
	local last='' now since=$SECONDS

	while sleep 1; do
		now=$(cat "$BOARD_SHARE/samples.tsv" 2>/dev/null) || now=''
		if [[ $now != "$last" || -z $now ]]; then
			last=$now since=$SECONDS
		elif ((SECONDS - since >= PATIENCE)); then
			touch "$BOARD_SHARE/stuck"
			kill "$(cat "$BOARD_SHARE"/uml/*/pid)"
			return
		fi
	done
}

boot() {
	local overlay=$BOARD/overlays/virtual-$PANEL.dtbo

	rm -rf "$BOARD_SHARE"
	mkdir -p "$BOARD_SHARE"/{uml,frames}
	if [ -n "$HZ" ]; then
		overlay=$BOARD_SHARE/uml/panel.dtbo
		edit_overlay "$PANEL" "s/(spi-max-frequency = ).*/\1<$HZ>;/" "$overlay"
	fi

	BOARD_ARGS="mem=1G uml_dir=$BOARD_SHARE/uml" BOARD_TIMEOUT=$((DURATION * PATIENCE + 300)) \
		board_boot "$BOARD_SHARE/kernel.log" "$TOP/kunit/board/guest/run.sh" "$PANEL" "$overlay" \
		"$DURATION" "$PWD" "$PATH" "$CMD"
}

HZ=
check_arguments
[ -z "${SPEED-}" ] || check_speed
kernel=$(chosen_kernel)
board_packages "$kernel" python3-pil
# The tests give the board that they have built.
BOARD=${BUILT_BOARD-}
[ -n "$BOARD" ] || board_build "$kernel" debug
BOARD_SHARE=${BOARD_OUT:-$TOP/out}/run/$PANEL
trap 'rm -rf "$BOARD_SHARE"/{uml,frames,samples.tsv,ending}; jobs -p | xargs -r kill 2>/dev/null || true' EXIT

say "Running it for up to $DURATION s of the board's time"
stop_if_stuck &
boot || true
if [ -e "$BOARD_SHARE/stuck" ]; then
	say "The program never waits, so the board's clock stood still. Running it again in real time." \
		"The figures are then limited by the speed of this PC; add a sleep to get the bus's."
	BOARD_TIME=time-travel boot || true
fi
if [ ! -e "$BOARD_SHARE/final.tsv" ] || board_complaints "$BOARD_SHARE/kernel.log" >&2; then
	die "the virtual board failed: see $BOARD_SHARE/kernel.log"
fi
"$PYTHON" "$TOP/scripts/dev/waveforms/summary.py" "$BOARD_SHARE"
