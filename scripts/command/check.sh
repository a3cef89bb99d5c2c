# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels check, and running the same checks for new, enable and merge. They are in wiring/.

has_python() {
	command -v python3 >/dev/null
}

# run_python PROGRAM ARGUMENT...
run_python() {
	local program=$PARTS/../wiring/$1

	shift
	PANELS=$PANELS PYTHONUTF8=1 python3 -BS "$program" "$@"
}

# Print the folder of the modules of the kernel that the board boots, if that is known.
kernel_modules() {
	local folder

	if [ -n "$ROOT" ]; then
		for folder in "$ROOT"/lib/modules/*; do
			[ ! -f "$folder/modules.alias" ] || say "$folder"
		done | sort -V | tail -n 1
	elif runs_this_board && [ -f "/lib/modules/$(uname -r)/modules.alias" ]; then
		say "/lib/modules/$(uname -r)"
	fi
}

runs_this_board() {
	[ "$(tr '\0' '\n' 2>/dev/null <"$ROOT$LIVE_TREE/compatible")" = "$BOARD" ]
}

# Print each other overlay that the boot file applies: its file, a tab, and its parameters.
other_overlays() {
	[ -n "${SETTINGS-}" ] || return 0
	if [ "$LOADER" = raspberrypi ]; then
		firmware_overlays
	else
		loader_overlays | while read -r file; do
			[ ! -f "$file" ] || say "$file	"
		done
	fi | grep -vF "/$NAME.dtbo	" || true
}

# run_checks OVERLAY [OPTION...]
run_checks() {
	local overlay=$1 modules running=$ROOT/sys/firmware/fdt

	shift
	modules=$(kernel_modules)
	[ -r "$running" ] && runs_this_board || running=
	run_python wiring.py "$TREE" "$overlay" --parameters="${PARAMS-}" --others="$(other_overlays)" \
		${modules:+"--modules=$modules"} ${running:+"--running=$running"} "$@"
}

# End with the reason if overlay $1 is sure not to work, unless the user has given --force.
need_right_wiring() {
	local mode=refuse

	if ! has_python; then
		say "The wiring was not checked, as that needs python3."
		return
	fi
	[ -z "$FORCE" ] || mode=warn
	run_checks "$1" --before-change=$mode || case $? in
	3) exit 2 ;;
	*) warn "the wiring was not checked, because the checker failed" ;;
	esac
}

# Set TREE and BOARD. The boot file is read if there is one, unless the user has named a tree.
find_board_anyhow() {
	if [ -n "$TREE" ] && [ -z "$ROOT$BOOT_FILE" ]; then
		BOARD=$(known_compatibles) || exit
	elif [ -n "$BOOT_FILE$(boot_files)" ]; then
		find_boot_file
		read_boot_file
		find_board
	else
		BOARD=$(known_compatibles) || exit
		[ -n "$TREE" ] || TREE=$(pick_tree "$ROOT/boot")
		[ -n "$TREE" ] || find_running_tree
		BOARD=$(compatibles "$TREE")
	fi
}

check_overlay() {
	local trouble status=0

	[ $# -gt 0 ] || die "check needs an overlay: a name from \"drm-panels list\", or a .dtso or .dtbo file"
	has_python || die "check needs python3"
	name_overlay "$1"
	shift
	need_source
	find_board_anyhow
	if [ $# = 0 ] && [ "$LOADER" = raspberrypi ]; then
		set -- "$(run_loader query "$NAME" | sed -n 's/^params //p')"
	fi
	PARAMS=$(run_parameters check "$SOURCE" "$(printf '%s,' "$@")") || exit

	if ! trouble=$(merge_into_tree "$SOURCE" 2>&1); then
		say "fault: ${trouble#drm-panels: error: }"
		say "Nothing else could be checked."
		exit 1
	fi
	! names_paths "$SOURCE" ||
		say "note: it names nodes by path, which no boot loader resolves; use \"drm-panels merge\"."
	if ! fits "$SOURCE" "$BOARD"; then
		say "warning: its compatible does not name this board, $(say "$BOARD" | head -n 1)"
		say "  -> Put that in the compatible at the overlay's root, or enable it with --force."
	fi
	run_checks "$SOURCE" || status=$?
	exit "$status"
}
