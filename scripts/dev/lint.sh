#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run every linter, or those named, and print the results as TAP.
# Usage: lint.sh [checkpatch|circles|compiler|shellcheck|flake8|mypy|mutants...]
# shellcheck disable=SC2317 # the linters are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/debian-kernel.sh
. "$TOP/scripts/dev/debian-kernel.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

COLUMNS_MAX=100
all=(checkpatch circles compiler shellcheck flake8 mypy mutants)
excused=(
	# The kernel's own name.
	'CHECK:CAMELCASE: .*<DRM_MODE_CONNECTOR_eDP>$'
	# PANELS_MODE() adds up constants in an initialiser, where there can be no variable.
	'^drivers/common/common\.h:[0-9]+: CHECK:MACRO_ARG_REUSE:'
	# The tests' tables are written with lists of initialisers, which cannot be in parentheses.
	'^kunit/.*: (ERROR:COMPLEX_MACRO|CHECK:MACRO_ARG_REUSE):'
	'^kunit/board/knobs\.h:[0-9]+: ERROR:MULTISTATEMENT_MACRO_USE_DO_WHILE:'
	# Stand-ins for the kernel's own macros, which keep their arguments.
	'^(drivers/compat/compat|kunit/board/config/no-case-timeout)\.h:[0-9]+: [A-Z]+:MACRO_ARG_'
	# This one keeps the CPU busy on purpose.
	'^kunit/suites/vblank\.c:[0-9]+: CHECK:USLEEP_RANGE:'
	# Sparse reads the branches of the kernel's xchg() that are for smaller types.
	'/asm/cmpxchg\.h:[0-9:]+ warning: cast truncates bits'
	': note: in included file'
)

# Print the findings on standard input that are not excused; fails if there are any.
no_findings() {
	awk 'NR == FNR { excused[$0]; next }
	     { for (pattern in excused) if ($0 ~ pattern) next; print; found = 1 }
	     END { exit found }' <(printf '%s\n' "${excused[@]}") -
}

# files FIND-TESTS: the project's own that pass them, each ended by a NUL.
files() {
	find . \( -path ./.git -o -path ./out \) -prune -o -type f \( "$@" \) -printf '%P\0' | sort -z
}

# scripts SUFFIX INTERPRETER: known by their name or by their first line.
scripts() {
	files -name "*.$1" -o ! -name '*.*' -exec awk "{ exit !/^#!.*[/ ]($2)( |\$)/ }" {} \; -size +0
}

# On a copy, as it leaves a cache where it runs. The bindings are not in the kernel's tree, where
# it would look for each compatible; the overlay tests check those.
lint_checkpatch() {
	local source

	need_packages perl
	source=$(kernel_source 6.12) && mkdir -p "$work/c/include" &&
		install -D /dev/null "$work/c/Documentation/devicetree/bindings/vendor-prefixes.yaml" || return
	files -name '*.[ch]' ! -name '*.mod.c' >"$work/c.list"
	xargs -0a "$work/c.list" cp --parents -t "$work/c" && cd "$work/c" || return
	xargs -0a "$work/c.list" -n 8 -P "$JOBS" perl "$source/scripts/checkpatch.pl" --no-tree \
		--root=. --strict --terse --no-summary --show-types --ignore=UNDOCUMENTED_DT_STRING \
		--max-line-length="$COLUMNS_MAX" --file >"$work/said" 2>&1
	# xargs says 123 when there are findings, excused or not.
	[[ $? == @(0|123) ]] || { cat "$work/said" && return 1; }
	sort -t: -k1,1 -k2,2n "$work/said" | no_findings
}

lint_circles() {
	files -name '*.[ch]' ! -name '*.mod.c' | xargs -0 "$PYTHON" scripts/dev/circles.py
}

# W=1 and sparse, for arm64, where Debian's kernel has all that the drivers can use.
lint_compiler() {
	local kdir build=$work/build kmake

	need_packages gcc-aarch64-linux-gnu make libelf1 sparse
	kdir=$(debian_headers arm64 linux-headers-6.12-arm64) && copy_sources "$build" || return
	kmake=(make -j"$JOBS" -C "$kdir" M="$build" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
		"${NO_DEBUG_INFO[@]}" W=1 C=1 modules)

	# Kbuild may skip a sparse that it finds too old, so each file gets a fault that only sparse
	# sees, and must be told of it.
	find "$build/drivers" -name '*.c' -printf '%P\n' | sort >"$work/sources"
	(cd "$build/drivers" && xargs -a "$work/sources" sed -i \
		"\$a static int __maybe_unused lint_canary(int __user *p) { return *p; }")
	"${kmake[@]}" -s >"$work/said" 2>&1 || { cat "$work/said" && return 1; }
	# Each module names its quirks as ../quirks/FILE.
	sed -i -E 's|/[^/]+/\.\./quirks/|/quirks/|' "$work/said"
	(cd "$build/drivers" && xargs -a "$work/sources" grep -Hn lint_canary) | cut -d: -f1,2 |
		sed "s|^|$build/drivers/|; s|\$|:|" >"$work/canaries"

	{ grep -vFf "$work/canaries" "$work/said" || true; } | sed "s|$build/||" | no_findings || return
	grep 'dereference of noderef' "$work/said" | grep -oFf "$work/canaries" | sort -u |
		diff - <(sort "$work/canaries") || { echo "sparse did not check these files" && return 1; }
}

lint_shellcheck() {
	need_packages shellcheck
	{ scripts sh '(ba)?sh' && files -name dkms.conf; } | xargs -0 -n 8 -P "$JOBS" shellcheck -x -f gcc
}

lint_flake8() {
	need_packages flake8
	scripts py python3 | xargs -0 "$PYTHON" -m flake8 --max-line-length="$COLUMNS_MAX"
}

# The command is one package. The other files go folder by folder, as those of one import each other.
lint_mypy() {
	local mypy=("$PYTHON" -m mypy --strict --cache-dir="$CACHE/mypy") folder file sources status=0

	need_packages mypy
	export MYPYPATH=$TOP/scripts
	"${mypy[@]}" -p drm_panels || status=1
	scripts py python3 | grep -zv ^scripts/drm_panels/ >"$work/python"
	while IFS= read -rd '' folder; do
		sources=()
		while IFS= read -rd '' file; do
			[ "$(dirname "$file")" != "$folder" ] || sources+=("$file")
		done <"$work/python"
		"${mypy[@]}" --scripts-are-modules "${sources[@]}" || status=1
	done < <(xargs -0a "$work/python" dirname -z | sort -zu)
	return "$status"
}

# "make mutate" is too slow for CI, but its list of changes must go on fitting the sources.
lint_mutants() {
	mkdir "$work/mutants" && "$PYTHON" scripts/dev/mutate/mutants.py "$TOP" "$work/mutants" >/dev/null
}

[ $# != 0 ] || set -- "${all[@]}"
for linter; do
	declare -F "lint_$linter" >/dev/null || die "no linter $linter: choose from ${all[*]}"
done
cd "$TOP" || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for linter; do
	check "$linter" "lint_$linter"
done
finish
