# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Results of shell tests, as the TAP lines that "make test" counts.

tap_count=0
tap_failed=0

# check NAME COMMAND...: pass if COMMAND succeeds, else show what it printed.
check() {
	local name=$1 output

	shift
	tap_count=$((tap_count + 1))
	if output=$("$@" 2>&1); then
		echo "ok $tap_count $name"
	else
		printf '%s\n' "$output" | sed 's/^/# /'
		echo "not ok $tap_count $name"
		tap_failed=1
	fi
}

# skip NAME REASON
skip() {
	tap_count=$((tap_count + 1))
	echo "ok $tap_count $1 # SKIP $2"
}

# End the script. Without the plan line, the runner takes it to have crashed.
finish() {
	echo "1..$tap_count"
	exit "$tap_failed"
}
