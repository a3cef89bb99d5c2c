#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Replay the logic analyser's capture $CAPTURE into the model of $PANEL, and print its verdicts.
# Exits with 1 if a rule is broken, and with 2 if it cannot judge.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

BOARD_SHARE=$(mktemp -d)
trap 'rm -rf "$BOARD_SHARE"' EXIT

measure() (
	local all kernel

	all=$(basename -s .dtso "$TOP"/kunit/board/dts/*.dtso | sed 's/^virtual-//; /-platform$/d' | xargs)
	[[ -n ${PANEL-} && " $all " == *" $PANEL "* && $PANEL != *' '* ]] || die "PANEL is one of: $all"
	[ -n "${CAPTURE-}" ] || die "give the capture's file as CAPTURE="
	need_packages python3 sigrok-cli
	"$PYTHON" "$TOP/scripts/dev/waveforms/judge.py" steps "$BOARD_SHARE" || exit

	# A check that judges many captures has built the board already.
	if [ -z "${BUILT_BOARD-}" ]; then
		kernel=$(chosen_kernel) || exit
		board_build "$kernel" debug
	fi
	BOARD=${BUILT_BOARD:-$BOARD}
	[ "$(stat -c %s "$BOARD_SHARE/steps")" -lt 1000000 ] || say "Playing the capture into the model"
	board_boot "$BOARD_SHARE/log" "$TOP/kunit/board/guest/replay.sh" "$PANEL" ||
		die "the board could not replay it. Its log ends: $(tail -n 5 "$BOARD_SHARE/log")"
)

measure || exit 2
"$PYTHON" "$TOP/scripts/dev/waveforms/judge.py" verdicts "$BOARD_SHARE"
