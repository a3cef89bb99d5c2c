#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Measure these drivers and mainline's on one board, and fail on a miss that is not published.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

kernel=$(chosen_kernel)
board_build "$kernel" plain DRM_PANELS_BENCH=m CFLAGS_spi/frame.o=-Dco5300_pack=slow_cpu_pack

# measure NAME [THE RIG'S PARAMETER]
measure() {
	local log=$BOARD/$1.log

	if ! board_boot "$log" "$TOP/kunit/board/guest/bench.sh" "$@" || ! grep -qx "ok 1 $1" "$log"; then
		die "the $1 benchmark failed: see $log"
	fi
	cat "$log" >>"$BOARD/figures.log"
}

: >"$BOARD/figures.log"
for chain in {kingtech,huawei}-sn65dsi86:{ours,mainline} leadtek-{ldb,sn65dsi83}:{ours,mainline} \
	co5300-{dsim,sfc}; do
	measure chains "only=$chain"
done
measure light
measure bus
measure fbdev
BOARD_TIME='' measure cpu

# A figure is judged as it is printed, to two places; a zero must be exact.
awk -F '\t' '
	function shown(row, who) {
		return (row, who) in figure ? sprintf("%.2f", figure[row, who] / 1e6) : "-"
	}
	function within(value, relation, bound) {
		return value != "-" && (relation == "<=" ? value + 0 <= bound + 0 : value + 0 >= bound + 0)
	}
	FILENAME ~ /log$/ {
		if (split($0, word, " ") == 4 && word[1] == "figure")
			figure[word[2], word[3]] = word[4]
		next
	}
	/^#/ { next }
	NF == 1 { printf "\n%-46s %8s %9s %7s  %s\n", $1, "ours", "mainline", "floor", "target"; next }
	{
		split($2, target, " ")
		ours = shown($1, "ours")
		limit = target[2] == "mainline" ? shown($1, "mainline") : target[2]
		floor = ($1, "floor") in figure ? shown($1, "floor") : $3
		if (target[2] == "floor+5%")
			limit = floor * 1.05
		met = within(ours, target[1], limit) && (limit + 0 || !figure[$1, "ours"])
		known = !met && $5 != "" && within(ours, target[1], $5)
		published += known
		missed += !met && !known
		printf "  %-44s %8s %9s %7s  %s%s\n", $4, ours, shown($1, "mainline"), floor, $2,
			met ? "" : known ? "  MISSED, as published" : "  MISSED"
	}
	END {
		print "\nMainline knows none of these panels: its figures are those of its fallback for"
		print "an unknown panel (panel-edp, panel-lvds, panel-mipi-dbi)."
		if (published)
			print "\n" published " missed as published: see Documentation/figures.md"
		if (missed || !published)
			print missed ? "\n" missed " missed" : "\nEvery target is met"
		exit missed > 0
	}
' "$BOARD/figures.log" "$TOP/kunit/bench/targets.tsv"
