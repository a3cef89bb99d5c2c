#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run the user's $CMD on the virtual board with $PANEL, and say what the panel made of it.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

LONGEST_RUN=600
DEFAULT_HZ=40000000 # as "drm-panels new" writes it
SLOWEST_HZ=100000
FASTEST_HZ=50000000 # the CO5300's limit
# How many real seconds one second of the board's time may take.
PATIENCE=${RUN_PATIENCE:-60}

list_panels() {
	local panel

	for panel in $(board_panels); do
		printf '  %-20s%s\n' "$panel" "$(find "$TOP/kunit/board/dts" -name "virtual-$panel.dtso" \
			-exec sed -n 's/^\tdescription = "\(.*\)";$/\1/p' {} +)"
	done
}

check_arguments() {
	local program

	[[ ${PANEL-} =~ ^[a-z0-9-]+$ && " $(board_panels) " == *" $PANEL "* ]] ||
		die "give PANEL= one of these, each a panel and its wiring:"$'\n'"$(list_panels)"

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

# Each function below adds to EDITS, a sed script for the panel's overlay.
add_property() {
	EDITS+="/compatible = \"(tailorpixels|chipone|leadtek|kingtech|huawei),/s/\$/ $1;/; "
}

wire_spi() {
	local hz=$DEFAULT_HZ te=with

	# The board's SFC is that of an RK356x, whose next step is the limit.
	[ "$PANEL" != co5300-sfc ] || hz=$FASTEST_HZ
	[ -z "${SPEED-}" ] || hz=$(numfmt --from=si -- "${SPEED^^}" 2>/dev/null) || hz=0
	if ! [[ $hz =~ ^[1-9][0-9]{0,8}$ ]] || ((hz < SLOWEST_HZ || hz > FASTEST_HZ)); then
		die "SPEED is the SPI clock in Hz, from 100k to the CO5300's limit of 50M, not $SPEED"
	fi
	EDITS+="s/(spi-max-frequency = ).*/\\1<$hz>;/; "

	case ${TE:-y} in
	y) ;;
	n) te=without EDITS+="$UNWIRE_TE; " ;;
	*) die "TE is y if the panel's TE pin is wired, or n, not $TE" ;;
	esac
	WIRING="$(awk "BEGIN { print $hz / 1e6 }") MHz, $te TE, ${FORMAT:-rgb565}"
}

wire() {
	local name

	if [[ $PANEL == co5300-* && $PANEL != co5300-dsi* ]]; then
		wire_spi
	else
		for name in SPEED TE; do
			[ -z "${!name-}" ] || die "$name is for SPI, and $PANEL is not on SPI"
		done
	fi

	if [ -n "${FORMAT-}" ]; then
		[[ $PANEL == co5300-* ]] || die "FORMAT is for the CO5300, and $PANEL is an LCD"
		[[ $FORMAT == rgb@(565|888) ]] || die "FORMAT is rgb565 or rgb888, not $FORMAT"
		add_property "chipone,pixel-format = \"$FORMAT\""
	fi

	ROTATION=${ROTATION:-0}
	[[ $ROTATION == @(0|90|180|270) ]] || die "ROTATION is 0, 90, 180 or 270, not $ROTATION"
	[ "$ROTATION" = 0 ] || add_property "rotation = <$ROTATION>"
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
	local overlay=$BOARD_SHARE/uml/panel.dtbo

	rm -rf "$BOARD_SHARE"
	mkdir -p "$BOARD_SHARE"/{uml,frames}
	edit_overlay "$PANEL" "$EDITS" "$overlay"

	BOARD_ARGS="mem=1G uml_dir=$BOARD_SHARE/uml" BOARD_TIMEOUT=$((DURATION * PATIENCE + 300)) \
		board_boot "$BOARD_SHARE/kernel.log" "$TOP/kunit/board/guest/run.sh" "$PANEL" "$overlay" \
		"$DURATION" "$PWD" "$PATH" "$CMD"
}

EDITS='' WIRING=''
check_arguments
wire
kernel=$(chosen_kernel)
board_packages "$kernel" python3-pil
# The tests give the board that they have built.
BOARD=${BUILT_BOARD-}
[ -n "$BOARD" ] || board_build "$kernel" debug
BOARD_SHARE=${BOARD_OUT:-$TOP/out}/run/$PANEL
trap 'rm -rf "$BOARD_SHARE"/{uml,frames,samples.tsv,ending,unsent}; jobs -p | xargs -r kill 2>/dev/null || true' EXIT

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
"$PYTHON" "$TOP/scripts/dev/waveforms/summary.py" "$BOARD_SHARE" "$ROTATION" "$WIRING"
