#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Measure these drivers and mainline's on one board, and fail on a miss that is not published.
# $SUITE names the parts to run. $CASE has words that a run of "drawing" must have in its name.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

# For /dev/fb0, to which panel-mipi-dbi would give 16 bits a pixel.
XRGB8888=video=SPI-1:410x502-32

all='chains light bus fbdev delays drawing cpu'
wirings='qspi-te qspi spi4-te spi4 mainline'
read -ra parts <<<"${SUITE:-$all}"
read -ra words <<<"${CASE-}"
for part in "${parts[@]}"; do
	[[ " $all " == *" $part "* ]] || die "the benchmark has no part $part; it has: $all"
done
[[ -z ${CASE-} || ${SUITE-} == drawing ]] || die "CASE goes with SUITE=drawing"

kernel=$(chosen_kernel)
board_packages "$kernel" python3-pil fonts-dejavu-core
board_build "$kernel" plain DRM_PANELS_BENCH=m CFLAGS_spi/frame.o=-Dco5300_pack=slow_cpu_pack

# measure NAME [THE RIG'S PARAMETER]
measure() {
	local log=$BOARD/$1.log

	if ! board_boot "$log" "$TOP/kunit/board/guest/bench.sh" "$@" || ! grep -qx "ok 1 $1" "$log"; then
		die "the $1 benchmark failed: see $log"
	fi
	cat "$log" >>"$BOARD/figures.log"
}

drawing() {
	local wiring

	mkdir -p "$BOARD/scenes"
	"$PYTHON" "$TOP/kunit/bench/scenes.py" "$BOARD/scenes"
	for wiring in $wirings; do
		BOARD_SHARE=$BOARD/scenes BOARD_ARGS=$XRGB8888 measure drawing "$wiring" "${words[@]}"
	done
	grep -q '^drawing ' "$BOARD/figures.log" || die "no run is named $CASE"
	"$PYTHON" "$TOP/kunit/bench/drawing.py" "$BOARD/figures.log"
}

: >"$BOARD/figures.log"
for part in "${parts[@]}"; do
	case $part in
	chains)
		for chain in {kingtech,huawei}-sn65dsi86:{ours,mainline} \
			leadtek-{ldb,sn65dsi83}:{ours,mainline} co5300-{dsim,sfc}; do
			measure chains "only=$chain"
		done
		;;
	delays) BOARD_ARGS=$XRGB8888 measure delays ;;
	drawing) drawing ;;
	cpu) BOARD_TIME='' measure cpu ;;
	*) measure "$part" ;;
	esac
done
# The targets are for all runs together.
[ -z "${CASE-}" ] || exit 0

# A figure is judged as it is printed, to two places; a zero must be exact.
awk -F '\t' -v partly="${SUITE-}" '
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
	NF == 1 { heading = $1; next }
	partly && !(($1, "ours") in figure) { next }
	heading {
		printf "\n%-46s %8s %9s %7s  %s\n", heading, "ours", "mainline", "floor", "target"
		heading = ""
	}
	{
		split($2, target, " ")
		ours = shown($1, "ours")
		limit = target[2] == "mainline" ? shown($1, "mainline") : target[2]
		floor = ($1, "floor") in figure ? shown($1, "floor") : $3
		if (target[2] == "floor+5%")
			limit = floor * 1.05
		# Times the floor, or times our figure in another row.
		if (split(target[2], factor, "*") == 2)
			limit = factor[1] * (factor[2] == "floor" ? floor : shown(factor[2], "ours"))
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
