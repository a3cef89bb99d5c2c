# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What the running tree and the boot files say. The rules are in drm_panels/, and need Python.

# Run the checks of "drm-panels check" on the panel with node $1.
examine_tree() {
	local said kind name detail fix

	if ! has_python; then
		note "tree not checked" "there is no python3, so the node and its hosts' needs are not checked" \
			"Run \"drm-panels check\" on a PC, with --root or --tree."
	elif ! said=$(run_python running_tree "${1#"$LIVE_TREE"}" "$(link_name "$(device_of "$1")/driver")" 2>&1); then
		unknown "tree not checked" "$said"
	elif [ -n "$said" ]; then
		while IFS='	' read -r kind name detail fix; do
			if [ "$kind" = cause ]; then
				cause "$name" "$detail" "$fix"
			else
				note "$name" "$detail" ${fix:+"$fix"}
			fi
		done <<-END
			$said
		END
	fi
}

# Say why the running tree has no panel.
examine_overlay() {
	if [ ! -d "$LIVE_TREE" ]; then
		cause "no device tree" "this system did not boot with one, and the drivers bind through nothing else" \
			"Run doctor on the board that the panel is wired to."
		return
	fi

	cause "overlay not applied" "the running device tree has none of the panels"
	if has_python; then
		run_python boot_files 2>&1 || true
	else
		say "The boot files are not checked without python3. Run \"drm-panels list\" on a PC, with --root."
	fi | indented '    -> '
}
