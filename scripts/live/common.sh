# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What the launcher and the parts in this folder need.

# shellcheck disable=SC2034
{
	NEWLINE='
'
	LIVE_TREE=/sys/firmware/devicetree/base
}

say() {
	printf '%s\n' "$*"
}

warn() {
	say "drm-panels: warning: $*" >&2
}

die() {
	say "drm-panels: error: $*" >&2
	exit 2
}

absolute() {
	case $1 in
	/*) say "$1" ;;
	*) say "$PWD/$1" ;;
	esac
}

# has_line TEXT LINE
has_line() {
	case $NEWLINE$1$NEWLINE in
	*"$NEWLINE$2$NEWLINE"*) [ -n "$2" ] ;;
	*) return 1 ;;
	esac
}

# Join the lines of standard input with commas.
commas() {
	awk '{ printf "%s%s", (NR > 1 ? ", " : ""), $0 } END { print "" }'
}

# Print standard input with $1 before each line.
indented() {
	local line

	while IFS= read -r line; do
		say "$1$line"
	done
}

# Print the compatibles that the drivers take. PANELS holds the rows of list-panels.sh.
panel_compatibles() {
	say "$PANELS" | cut -d ' ' -f 1
}
