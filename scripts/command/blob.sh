# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Questions about compiled trees and overlays.

need_dtc_tools() {
	local tool

	for tool in fdtget fdtoverlay; do
		command -v "$tool" >/dev/null ||
			die "$tool is missing; install dtc's tools (Debian: device-tree-compiler)"
	done
}

is_blob() {
	[ -f "$1" ] && fdtget -l "$1" / >/dev/null 2>&1
}

# Print the root's compatibles, one a line.
compatibles() {
	local word

	for word in $(fdtget -t s "$1" / compatible 2>/dev/null); do
		say "$word"
	done
}

# properties BLOB NODE: print their names; nothing if there is no such node.
properties() {
	fdtget -p "$1" "$2" 2>/dev/null || true
}

# fits OVERLAY COMPATIBLES: an overlay that names no board fits any.
fits() {
	local word=

	for word in $(compatibles "$1"); do
		! has_line "$2" "$word" || return 0
	done
	[ -z "$word" ]
}

# Whether overlay $1 is one of ours, or a user's own for one of our panels.
is_panel_overlay() {
	[ -f "$OVERLAYS/${1##*/}" ] || file_holds "$1" "$(panel_compatibles)"
}

# run_parameters check|help OVERLAY [PARAMS]: see parameters.awk.
run_parameters() {
	local name

	for name in $(properties "$2" /__overrides__); do
		say "$name $(fdtget -t bu "$2" /__overrides__ "$name")"
	done | ACTION=$1 NAME=$(basename "$2" .dtbo) GIVEN=${3-} TABLE=$PARAMETERS awk -f "$PARTS/parameters.awk"
}
