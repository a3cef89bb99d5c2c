# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Why the running tree has no panel.

# Print what is wrong with the boot files, if anything; die gives the reason too.
examine_boot_files() (
	exec 2>&1
	need_dtc_tools
	find_boot_file
	read_boot_file
	find_board
	found=
	for name in $(setting overlay); do
		file=$(enabled_file "$name")
		if [ ! -f "$file" ] && [ -f "$OVERLAYS/$name.dtbo" ]; then
			die "$BOOT_FILE names $name, but $file is missing. Run: drm-panels enable $name"
		elif [ -f "$file" ] && is_panel_overlay "$file"; then
			# shellcheck disable=SC2034
			NAME=$name
			need_to_work "$file"
			found=$name
		fi
	done
	[ -n "$found" ] ||
		die "$BOOT_FILE enables no panel for this board. Pick one from \"drm-panels list\", run \"drm-panels enable NAME\" and reboot."
	# This succeeds only if there is something to change, such as CRLF line ends.
	if run_loader add "$found" >/dev/null 2>&1; then
		say "The boot loader may misread how $BOOT_FILE is written; see: drm-panels enable --dry-run $found"
	fi
	warn_of_boot_doubts
	say "$BOOT_FILE enables $found, and it applies to $TREE. Reboot."
	say "If you have, the boot loader reads another file or skipped the overlay: see its console, or on a Raspberry Pi \"vclog -m\"."
	say "U-Boot needs CONFIG_OF_LIBFDT_OVERLAY, and for extlinux.conf the variable fdtoverlay_addr_r; else use \"drm-panels merge\"."
)

examine_overlay() {
	if [ ! -d "$LIVE_TREE" ]; then
		cause "no device tree" "this system did not boot with one, and the drivers bind through nothing else" \
			"Run doctor on the board that the panel is wired to."
		return
	fi
	cause "overlay not applied" "the running device tree has none of the panels"
	if [ -z "$BOOT_FILE$(boot_files)" ]; then
		say "There is no config.txt, extlinux.conf or armbianEnv.txt in $ROOT/boot; name yours with --boot-file."
		say "Pick an overlay from \"drm-panels list\", run \"drm-panels enable NAME\" and reboot."
	else
		examine_boot_files || true
	fi | sed 's/^drm-panels: [a-z]*: //; s/^/    -> /'
}
