#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run every suite, or those in $SUITE, or just $CASE of one, and count the results.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"

seed=${SEED:-1}
[[ $seed =~ ^[1-9][0-9]{0,8}$ ]] || die "SEED is a number from 1 to 999999999, not $seed"
[ -z "${EDIDS-}" ] || [ -f "$EDIDS/INDEX.tsv" ] || die "EDIDS: there is no $EDIDS/INDEX.tsv"

# A suite is a KUnit module, a script on the board, or a script on the host.
declare -A source
for file in "$TOP"/kunit/suites/*.c "$TOP"/kunit/{suites/shell,checks}/test-*.sh; do
	name=$(basename "${file%.*}")
	source[${name#test-}]=$file
done

# variant SUITE NAME ARGUMENT: the suite once more, as SUITE-NAME.
declare -A argument
variant() {
	source[$1-$2]=${source[$1]}
	argument[$1-$2]=$3
}

for name in power faults walk; do
	variant "$name" harsh harsh=1
done
variant fbdev 16 16
variant generated-tree 0.3.0 ''
for name in leadtek-ldb kingtech-sn65dsi86 co5300-dsim; do
	variant generated-tree "$name" "$name"
done
variant fbdev pages 32
variant console nomodeset ''
variant shutdown blanked blanked
variant shutdown video-stops 1
variant shutdown nothing 2
variant shutdown client-commits 3
variant shutdown real real
chains=()
for file in "$TOP"/kunit/board/dts/soc/virtual-*.dtso; do
	name=$(basename "$file" .dtso)
	variant hosts "${name#virtual-}" "only=${name#virtual-}"
	chains+=("hosts-${name#virtual-}")
done
unset 'source[hosts]'

all=$(printf '%s\n' board hosts spi "${!source[@]}" | sort | xargs)
# The longest start first. One takes as long as all the rest, and has to be asked for.
usual=$(printf '%s\n' card system probe check faults{,-harsh} doctor-{spi,hosts} fuzz pixels overlays "${!source[@]}" |
	awk '!seen[$0]++' | grep -vx allocations | xargs)
read -ra wanted <<<"${SUITE:-$usual}"
suites=()
for suite in "${wanted[@]}"; do
	if [ "$suite" = hosts ]; then
		suites+=("${chains[@]}")
	elif [ "$suite" = spi ]; then
		for name in pixels vblank co5300 sleep import export kms transform; do
			variant "$name" spi only=co5300-qspi,co5300-qspi1,co5300-spi4,co5300-spi3,co5300-round
			suites+=("$name-spi")
		done
		suites+=(fbdev)
	elif [ "$suite" = board ]; then
		for name in $usual; do
			[[ ${source[$name]} == "$TOP"/kunit/checks/* ]] || suites+=("$name")
		done
	elif [ -n "${source[$suite]-}" ]; then
		suites+=("$suite")
	else
		die "there is no suite $suite; there are: $all"
	fi
done

if [ -n "${CASE-}" ]; then
	[[ ${#wanted[@]} = 1 && $SUITE != @(board|spi) ]] || die "CASE goes with one SUITE"
	file=${source[${suites[0]}]}
	[[ $file == *.c ]] || die "$SUITE is a script whose checks build on each other: it takes no CASE"
	cases=$(grep -oP '\b(KUNIT|RIG)_CASE\(\K\w+' "$file")
	[[ $CASE =~ ^[a-z0-9_]+$ && $'\n'$cases$'\n' == *$'\n'$CASE$'\n'* ]] ||
		die "$SUITE has no case $CASE; it has:"$'\n'"$cases"
fi

kernel=$(chosen_kernel)
packages=(busybox cpio initramfs-tools-core)
[[ " ${suites[*]} " != *" overlays "* ]] || packages+=(yamllint optional:dt-schema)
board_packages "$kernel" "${packages[@]}"
tree=$(chosen_source "$kernel")
[ -z "${CASE-}" ] || grep -q kunit_filter_glob "$tree/include/kunit/test.h" ||
	die "Linux ${kernel%-*} cannot pick one case of a module: leave CASE out"
parser=$tree/tools/testing/kunit/kunit.py
board_build "$kernel" debug
logs=$BOARD/logs
mkdir -p "$logs"

# Leave the suite's output in NAME.log, and its results in NAME.ktap.
run() {
	local name=$1 file=${source[$1]} log=$logs/$1.log parameters=()

	[ -z "${argument[$name]-}" ] || parameters+=("${argument[$name]}")
	BOARD_ARGS=$(board_arguments "$name")
	case $file in
	*.c)
		[ -z "${CASE-}" ] || BOARD_ARGS+=" kunit.filter_glob=$(basename "$file" .c).$CASE"
		[ -z "${EDIDS-}" ] || parameters+=("edids=$(realpath "$EDIDS")")
		[ -z "${WALK_STEPS-}" ] || parameters+=("steps=$WALK_STEPS")
		board_boot "$log" "$TOP/kunit/board/guest/suite.sh" "$(basename "$file" .c)" "seed=$seed" \
			"${parameters[@]}" || echo "BUG: the board did not finish" >>"$log"
		printf 'KTAP version 1\n1..1\n'
		# Linux 6.1 says "ok" of a parameter that it skipped, and SKIP only of the whole case.
		sed -n '/^ *# Subtest/,$p' "$log" | tac | awk '
			/^    (not )?ok / { skip = match($0, / # SKIP.*/) ? substr($0, RSTART) : "" }
			/^        ok / && !/# SKIP/ { $0 = $0 skip }
			{ print }' | tac
		return
		;;
	*/shell/*) board_boot "$log" "$file" "${parameters[@]}" || true ;;
	*) "$file" >"$log" 2>&1 || true ;;
	esac

	grep -qE '^1\.\.[1-9][0-9]*$' "$log" || echo "BUG: the script did not finish" >>"$log"
	echo 'KTAP version 1'
	grep -E '^1\.\.[1-9][0-9]*$' "$log" || true
	grep -E '^(#|(not )?ok )' "$log" || true
}

# Print "NAME PASSED FAILED SKIPPED"; say what failed on the side.
judge() {
	local name=$1 start=$SECONDS report word counts=()

	run "$name" >"$logs/$name.ktap"
	report=$("$PYTHON" "$parser" parse "$logs/$name.ktap" | sed 's/^\[[0-9:]*\] //') || true
	for word in passed failed crashed errors skipped; do
		counts+=("$(sed -n "s/^Testing complete.* $word: \([0-9]*\).*/\1/p" <<<"$report" |
			grep . || echo 0)")
	done
	local passed=${counts[0]} failed=$((counts[1] + counts[2] + counts[3])) skipped=${counts[4]}

	[ "$failed" = 0 ] || grep -v '^\[PASSED\]' <<<"$report" | tail -n 60 >&2
	if board_complaints "$logs/$name.log" >&2 || [ $((passed + failed + skipped)) = 0 ]; then
		failed=$((failed + 1))
	fi
	grep -h '# SKIP' "$logs/$name.ktap" >&2 || true
	printf '%-24s %4d passed%s  (%d s)\n' "$name" "$passed" \
		"$([ "$failed" = 0 ] || echo ", $failed FAILED: see $logs/$name.log")" \
		$((SECONDS - start)) >&2
	echo "$passed $failed $skipped" >"$logs/$name.count"
}

for suite in "${suites[@]}"; do
	[ "$(jobs -rp | wc -l)" -lt "$JOBS" ] || wait -n || true
	echo "0 1 0" >"$logs/$suite.count"
	judge "$suite" &
done
wait

[ -n "${SUITE-}" ] || say 'allocations was not run: "make test SUITE=allocations" takes a minute more'
(cd "$logs" && cat "${suites[@]/%/.count}") | awk '
	{ passed += $1; failed += $2; skipped += $3 }
	END {
		if (skipped)
			print skipped " skipped"
		print passed " passed, " failed " failed"
		exit failed > 0
	}'
