#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Light every panel, or those in $PANEL, on the virtual board, and draw what happened.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

all=$(board_panels)
# That chain's own waits break the Leadtek's t3, so it is shown only on request.
read -ra panels <<<"${PANEL:-${all/leadtek-sn65dsi83/}}"
for panel in "${panels[@]}"; do
	[[ " $all " == *" $panel "* ]] || die "there is no panel $panel; there are: $all"
done

kernel=$(chosen_kernel)
board_packages "$kernel" python3-matplotlib python3-pil fim sway swaybg seatd fonts-dejavu-core
board_build "$kernel" debug

failed=()
for panel in "${panels[@]}"; do
	BOARD_SHARE=$TOP/out/demo/$panel
	rm -rf "$BOARD_SHARE"
	mkdir -p "$BOARD_SHARE"
	log=$BOARD_SHARE/kernel.log

	printf '\n== %s\n' "$panel"
	if ! board_boot "$log" "$TOP/kunit/board/guest/demo.sh" "$panel" || board_complaints "$log"; then
		tail -n 20 "$log"
		failed+=("$panel")
	fi
	sed -n 's/^demo: //p' "$log"
	if [ ! -e "$BOARD_SHARE/final.tsv" ] || ! "$PYTHON" "$TOP/scripts/dev/waveforms/show.py" "$BOARD_SHARE"; then
		[[ " ${failed[*]} " == *" $panel "* ]] || failed+=("$panel")
	fi
done

[ ${#failed[@]} = 0 ] || die "these did not light, or broke a rule: ${failed[*]}"
printf '\nEvery panel lit and kept every interval. Pictures and traces are in out/demo/.\n'
