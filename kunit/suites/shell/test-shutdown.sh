#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Leave four panels lit. Power-off shuts devices down as a reboot does; the board then judges.
# Usage: test-shutdown.sh [real | blanked | VALUE OF THE KNOB no_shutdown]
# shellcheck disable=SC2119 # apply has a default
set -e
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"

panels=(kingtech leadtek co5300-dsi co5300-qspi)
if [ "${1-}" = real ]; then
	modinfo -b "$BOARD" samsung-dsim >/dev/null 2>&1 ||
		exec printf '1..1\nok 1 real hosts # SKIP this kernel has no samsung-dsim\n'
	panels=(kingtech-sn65dsi86 leadtek-ldb co5300-dsim co5300-sfc)
fi

for panel in "${panels[@]}"; do
	plug "$panel"
	if [[ ${1-} == [0-9] ]]; then
		echo "$1" >"$SLOT/no_shutdown"
		echo 1 >"$SLOT/no_link"
	fi
	apply
	load_chain

	# modetest cannot choose between cards of one driver, but takes the first that it finds.
	show >/dev/null 2>&1
	if [ "${1-}" = blanked ]; then
		# The CO5300 is then asleep with its rails up.
		hide
		blank
		sleep 0.3
		[ "$(report lit)" = 0 ]
	else
		sleep 1000 1>&"$SHOW" 2>&1 &
	fi
	rm /dev/dri/card*
done

echo 1..4
echo 1 >$VIRTUAL/judge_shutdown
