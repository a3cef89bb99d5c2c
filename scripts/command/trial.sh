# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Applying an overlay as the boot loader will, before any file is changed.

# apply_or_explain OVERLAY ADVICE: merge it into the tree $MERGED.
apply_or_explain() {
	local labels known label trouble missing=

	labels=$(properties "$1" /__fixups__)
	known=$(properties "$MERGED" /__symbols__)
	if [ -n "$labels" ] && [ -z "$known" ]; then
		die "$TREE was built without symbols, so the boot loader cannot apply ${1##*/}, and may then drop every overlay or fail to boot.
Rebuild the tree with symbols, in the kernel source: make DTC_FLAGS=-@ dtbs
Install the new .dtb in its place and try again. Decompiling the old one does not bring its labels back."
	fi
	for label in $labels; do
		has_line "$known" "$label" || missing=${missing:+$missing, }$label
	done
	[ -z "$missing" ] || die "${1##*/} needs labels that $TREE lacks: $missing. $2"
	trouble=$(fdtoverlay -i "$MERGED" -o "$WORK/merged.dtb" "$1" 2>&1) || case $trouble in
	*"No space"*) die "$WORK is full; set TMPDIR to a folder with room" ;;
	*) die "${1##*/} does not apply to $TREE ($(say "$trouble" | grep . | commas)). $2" ;;
	esac
	MERGED=$WORK/merged.dtb
}

# Apply the boot file's other overlays and then overlay $1, or end with the reason.
try_overlay() {
	local other others

	MERGED=$TREE
	others=$(loader_overlays)
	while read -r other; do
		# The boot loader skips a file that is not there.
		if [ -f "$other" ] && [ "${other##*/}" != "${1##*/}" ]; then
			apply_or_explain "$other" \
				"One overlay that fails takes the others with it: remove this one from $BOOT_FILE first."
		fi
	done <<-END
		$others
	END
	apply_or_explain "$1" "It was written for another board's or another kernel's tree."
}

need_fit() {
	[ -n "$FORCE" ] || fits "$1" "$BOARD" ||
		die "$NAME is for $(compatibles "$1" | commas), but this board is $(say "$BOARD" | commas); use --force if its wiring is the same"
}

# need_to_work OVERLAY PARAM...: end with the reason unless the boot loader would load and apply it.
# enable, list and doctor all use this.
need_to_work() {
	loader_prepare "$@"
	need_tree_on_disk
	try_overlay "$1"
}
