# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels enable, and disable

begin_switch() {
	name_overlay "$1"
	find_boot_file
	lock_boot_folder
	begin_changes
}

# Stage the boot file as "run_loader $1" leaves it, if that differs.
stage_boot_file() {
	local text listed=remove

	# The dot keeps the last newline, and shows that the text is whole.
	text=$(run_loader "$1" "$NAME" && echo .) || case $? in
	3) return 0 ;;
	*) exit 2 ;;
	esac
	text=${text%.}
	! printf %s "$text" | filter_loader query | grep -qxF "overlay $NAME" || listed=add
	[ "$listed" = "$1" ] || die "the edited $BOOT_FILE would not do what was asked; nothing was changed"

	stage_backup "$BOOT_FILE"
	stage "$BOOT_FILE" "$BOOT_FILE" printf %s "$text"
	tell "edit $BOOT_FILE$NEWLINE$(printf %s "$text" | diff -U 0 "$BOOT_FILE" - |
		awk 'NR > 2 && /^[-+]/ { sub(/\r$/, ""); print "    " $0 }')"
}

warn_of_other_panels() {
	local other

	for other in $(setting overlay); do
		if [ "$other" != "$NAME" ] && [ -f "$1/$other.dtbo" ] && is_panel_overlay "$1/$other.dtbo"; then
			warn "$other is enabled too; disable it unless both panels are wired"
		fi
	done
}

enable_overlay() {
	local home

	[ $# -gt 0 ] || die "enable needs an overlay; \"drm-panels list\" shows them"
	begin_switch "$1"
	shift
	need_source
	read_boot_file
	find_board
	need_fit "$SOURCE"
	[ $# = 0 ] || [ "$LOADER" = raspberrypi ] ||
		die "$1: only the Raspberry Pi's firmware takes parameters; edit the overlay's source and rebuild it"
	need_to_work "$SOURCE" "$@"

	home=$(loader_home)
	# The overlay goes first, so that the boot file never names a missing one.
	stage_copy "$SOURCE" "$home/$NAME.dtbo"
	stage_boot_file add
	warn_of_other_panels "$home"
	warn_of_boot_doubts
	commit_changes
	report "$NAME is enabled. Reboot for it to take effect." "$NAME is already enabled"
	loader_advice || true
}

disable_overlay() {
	local home copy

	[ $# = 1 ] || die "disable needs one overlay; \"drm-panels list\" shows them"
	begin_switch "$1"
	read_boot_file
	# Without the tree it still works, but takes the overlay from every model's section.
	if [ -z "$BOARD" ] && [ "$LOADER" = raspberrypi ] && (find_tree) 2>/dev/null; then
		find_board
	fi
	home=$(loader_home)
	copy=$home/$NAME.dtbo
	if [ -f "$copy" ]; then
		is_panel_overlay "$copy" || die "$copy describes none of the panels of drm-panels; it is left alone"
		OVERRIDES=$(properties "$copy" /__overrides__)
	elif [ -f "$SOURCE" ] || has_line "$(setting overlay)" "$NAME"; then
		# shellcheck disable=SC2034
		OVERRIDES=$(properties "$SOURCE" /__overrides__)
	elif [ ! -f "$copy.drm-panels.bak" ]; then
		die "there is no overlay $NAME, and $BOOT_FILE names none; \"drm-panels list\" shows them"
	fi

	stage_boot_file remove
	if has_line "$(setting other-board)" "$NAME"; then
		warn "$BOOT_FILE also enables $NAME for another model; that line and $copy stay"
		copy=
	elif [ -f "$copy" ]; then
		home=$(real_path "$home")
		# It may be the only copy of the user's own work.
		if ! cmp -s "$copy" "$SOURCE" || [ "$copy" -ef "$SOURCE" ]; then
			stage_backup "$copy"
		fi
		tell "remove $copy"
	fi
	commit_changes
	if [ -z "$DRY_RUN" ] && [ -f "$copy" ]; then
		rm -f "$copy" || warn "cannot remove $copy"
		rmdir "$home" 2>/dev/null || true
	fi
	report "$NAME is disabled. Reboot for it to take effect." "$NAME is not enabled"
}
