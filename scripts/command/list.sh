# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels list

# Print the warnings and the error that enable would give for overlay file $1.
objections() {
	[ -n "$BOOTS" ] || return 0
	{
		[ -f "$1" ] || die "$1 is missing"
		need_to_work "$1"
		run_loader add "$NAME" >/dev/null
	} 2>&1 >/dev/null | cat
}

# Print the error among the objections $1, if there is one.
error_of() {
	say "$1" | sed -n '/^drm-panels: error: /,$p' | sed 's/^drm-panels: error: //'
}

# describe FILE: print its entry, unless it is for another board.
describe() {
	local state said='' reason=

	NAME=$(basename "$1" .dtbo)
	if has_line "$ENABLED" "$NAME"; then
		said=$(objections "$(enabled_file "$NAME")")
		reason=$(error_of "$said")
		state=${reason:+faulty}
		state=${state:-enabled}
	elif fits "$1" "$BOARD"; then
		said=$(objections "$1")
		reason=$(error_of "$said")
		state=${reason:+refused}
		state=${state:-fits}
	elif [ -n "$ALL" ]; then
		state=-
	else
		return 0
	fi
	printf '%-7s  %s\n' "$state" "$NAME"
	{
		fdtget -t s "$1" / description 2>/dev/null || true
		say "$said" | sed -n 's/^drm-panels: \(warning: \)/\1/p'
		[ -z "$reason" ] || say "warning: $reason"
		[ -z "$(properties "$1" /__overrides__)" ] ||
			say "parameters: $(properties "$1" /__overrides__ | commas)"
		[ "$state" = - ] || run_parameters help "$1"
	} | indented '           '
}

survey() {
	find_boot_file
	read_boot_file
	find_board
}

list() {
	local file name trouble entries

	[ $# = 0 ] || die "list takes no arguments; see drm-panels --help"
	need_dtc_tools
	set -- "$OVERLAYS"/*.dtbo
	[ -e "$1" ] || die "no overlays in $OVERLAYS; build them with \"make overlays\", or use --overlays"
	BOARD=$(known_compatibles) || exit
	BOOTS='' ENABLED=''

	# A board may boot in some other way, and its overlays are still worth listing.
	if trouble=$(survey 2>&1); then
		survey
		BOOTS=1 ENABLED=$(setting overlay)
	elif [ -z "$ALL" ] && [ -z "$BOARD" ]; then
		die "${trouble#drm-panels: error: }
\"drm-panels list --all\" shows the overlays of every board."
	else
		warn "${trouble#drm-panels: error: }"
	fi

	for name in $(say "$ENABLED" | sort -u); do
		file=$(enabled_file "$name")
		if [ ! -e "$OVERLAYS/$name.dtbo" ] && [ -f "$file" ] && is_panel_overlay "$file"; then
			set -- "$@" "$file"
		fi
	done
	entries=$(for file; do
		if is_blob "$file"; then
			describe "$file"
		else
			warn "$file is not a compiled overlay"
		fi
	done)
	if [ -n "$entries" ]; then
		say "$entries"
	else
		warn "no overlay fits this board ($(say "$BOARD" | commas)); make your own with \"drm-panels new\", or see the others with --all"
	fi
}
