# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels new: wiring/new.py writes the overlay, which is printed only if it passes the checks.

new_overlay() {
	local text

	has_python || die "new needs python3"
	need_dtc_tools
	find_board_anyhow
	text=$(run_python new.py "$TREE" "$FORCE" "$@") || exit 2

	NAME=new-overlay
	say "$text" >"$WORK/$NAME.dtso"
	compile_overlay "$WORK/$NAME.dtso" "$WORK/$NAME.dtbo"
	need_right_wiring "$WORK/$NAME.dtbo" >&2
	say "$text"
}
