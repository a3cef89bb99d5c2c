#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Break the drivers one thing at a time, and expect a suite to fail each time.
# $MATCH keeps only the mutants whose number, file or description matches that pattern.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

work=$TOP/out/mutate
workers=$JOBS
kernel=$(chosen_kernel)
board_packages "$kernel"
rm -rf "$work/mutants"
mkdir -p "$work/mutants"
"$PYTHON" "$TOP/scripts/dev/mutate/mutants.py" "$TOP" "$work/mutants" >"$work/all"
grep -E -- "${MATCH-}" "$work/all" >"$work/list" || die "no mutant matches $MATCH"
: >"$work/survivors"
: >"$work/unfinished"

# outcome PANELS SUITE: print passed, failed or unfinished.
outcome() {
	local log=$BOARD/$2.log script=("$TOP/kunit/board/guest/suite.sh" "$2") result="ok 1 $2"

	if [ -e "$TOP/kunit/suites/shell/test-$2.sh" ]; then
		script=("$TOP/kunit/suites/shell/test-$2.sh") result='1\.\.[0-9]*'
	fi
	BOARD_ARGS="drm_panels_rig.only=$1 drm_panels_rig.stop=1 $(board_arguments "$2")"
	if BOARD_TIMEOUT=${BOARD_TIMEOUT:-300} board_boot "$log" "${script[@]}" 2>/dev/null &&
		grep -qx "$result" "$log" && ! board_complaints "$log" >/dev/null; then
		echo passed
	elif grep -qE '(board:|try) timed out' "$log"; then
		# A busy host does that too, whatever the mutant.
		echo unfinished
	elif grep -qE '(EXPECTATION|ASSERTION) FAILED|^ *not ok ' "$log" ||
		board_complaints "$log" >/dev/null; then
		echo failed
	else
		echo unfinished
	fi
}

rebuild() {
	make -s -C "$(dirname "$(realpath "$BOARD/linux")")" ARCH=um M="$BOARD/build" "$DMA_SPY" modules \
		>"$BOARD/build.log" 2>&1 || die "$1 does not build: see $BOARD/build.log"
}

worker() {
	local number file panels suites description suite verdict

	BOARD_OUT=$work/$1 board_build "$kernel" debug

	# A suite that fails anyway would catch every mutant.
	awk -F '\t' '{ n = split($4, s, " "); while (n) print $3, s[n--] }' "$work/list" | sort -u |
		awk "NR % $workers == $1" | while read -r panels suite; do
		[ "$(outcome "$panels" "$suite")" = passed ] ||
			die "$suite fails with no mutant: see $BOARD/$suite.log"
	done

	while IFS=$'\t' read -r number file panels suites description; do
		mkdir "$work/mutants/$number.taken" 2>/dev/null || continue
		cp --remove-destination "$work/mutants/$number.c" "$BOARD/build/$file"
		rebuild "$description"

		verdict=SURVIVED
		for suite in $suites; do
			case $(outcome "$panels" "$suite") in
			passed) continue ;;
			failed) verdict="caught by $suite" ;;
			*)
				verdict="UNFINISHED $suite"
				cp "$BOARD/$suite.log" "$work/mutants/$number.log"
				printf '%s\t%s\n' "$description" "$work/mutants/$number.log" >>"$work/unfinished"
				;;
			esac
			break
		done
		[ "$verdict" != SURVIVED ] || echo "$description" >>"$work/survivors"
		printf '%3d %-20s %s\n' "$number" "$verdict" "$description"

		ln -sf "$TOP/$file" "$BOARD/build/$file"
		rm "$BOARD/build/${file%.c}.o"
	done <"$work/list"
}

pids=()
for ((i = 0; i < workers; i++)); do
	# An interrupted run may have left a mutant.
	rm -rf "$work/$i/board-$kernel-debug/build/drivers"
	worker $i &
	pids+=($!)
done
failed=
for pid in "${pids[@]}"; do
	wait "$pid" || failed=1
done
[ -z "$failed" ] || exit 1

awk -F '\t' -v total="$(wc -l <"$work/list")" '
	FILENAME ~ /harmless.tsv$/ { why[$1] = $2; next }
	FILENAME ~ /unfinished$/ { unfinished++; printf "\nUNFINISHED: %s\n  see %s\n", $1, $2; next }
	$0 in why { harmless++; printf "\nHarmless: %s\n  %s\n", $0, why[$0]; next }
	{ missed++; printf "\nMISSED: %s\n", $0 }
	END {
		printf "\n%d mutants: %d caught, %d harmless, %d missed, %d unfinished\n", total,
			total - harmless - missed - unfinished, harmless, missed, unfinished
		exit missed + unfinished > 0
	}
' "$TOP/scripts/dev/mutate/harmless.tsv" "$work/survivors" "$work/unfinished"
