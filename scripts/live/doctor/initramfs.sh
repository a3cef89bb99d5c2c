# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Whether the panel can be lit before the root file system is there.

# shellcheck source=scripts/live/modules.sh
. "$PARTS/modules.sh"

wants_early_picture() {
	grep -qs '^[^#]*[^#[:space:]]' "$ROOT/etc/crypttab" || grep -qsw splash /proc/cmdline
}

examine_initramfs() {
	local image listing module missing

	wants_early_picture || return 0
	for image in "$ROOT/boot/initrd.img-$RELEASE" "$ROOT/boot/initramfs-$RELEASE.img"; do
		[ -f "$image" ] || continue
		if ! listing=$(lsinitramfs "$image" 2>/dev/null || lsinitrd "$image" 2>/dev/null); then
			note "initramfs not examined" "neither lsinitramfs nor lsinitrd can read $image"
			return
		fi
		listing=$(say "$listing" | sed -n 's|.*/\([^/]*\)\.ko[.a-z]*$|\1|p' | tr - _)
		missing=$(for module in $(modules_in_use); do
			has_line "$listing" "$module" || say "$module"
		done | commas)
		[ -z "$missing" ] ||
			cause "not in the initramfs" "$image lacks $missing, so the panel is dark at the passphrase prompt or splash screen" \
				"Run \"update-initramfs -u\" or \"dracut -f\" while the panel is lit."
		return
	done
}
