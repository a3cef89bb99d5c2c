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
Install the new .dtb in its place and try again. Decompiling the old one does not bring its labels back.
Or make an overlay for this tree with \"drm-panels new\", and use \"drm-panels merge\"."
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

# Whether overlay $1 has a path where a label should be, as those for a tree without symbols do.
names_paths() {
	properties "$1" /__fixups__ | grep -q ^/
}

# Set MERGED to a copy of TREE in which each path that overlay $1 names is also a label.
label_paths() {
	local path phandle

	MERGED=$WORK/labelled.dtb
	cat "$TREE" >"$MERGED" || die "cannot copy $TREE to $WORK"
	phandle=$(dtc -q -I dtb -O dts "$TREE" | sed -n 's/^[[:space:]]*phandle = <\(.*\)>;/\1/p' |
		xargs printf '%d\n' | sort -n | tail -n 1)
	for path in $(properties "$1" /__fixups__ | grep ^/); do
		fdtget -p "$MERGED" "$path" >/dev/null 2>&1 || die "${1##*/} needs $path, which $TREE lacks"
		phandle=$((phandle + 1))
		fdtget "$MERGED" "$path" phandle >/dev/null 2>&1 || fdtput "$MERGED" "$path" phandle "$phandle"
		fdtput -p -t s "$MERGED" /__symbols__ "$path" "$path" || die "cannot change $MERGED"
	done
}

# Set MERGED to TREE with overlay $1 in it.
merge_into_tree() {
	local path

	MERGED=$TREE
	! names_paths "$1" || label_paths "$1"
	apply_or_explain "$1" "It was written for another board's or another kernel's tree."
	for path in $(properties "$1" /__fixups__ | grep ^/); do
		fdtput -d "$MERGED" /__symbols__ "$path" || die "cannot change $MERGED"
	done
}

# Apply the boot file's other overlays and then overlay $1, or end with the reason.
try_overlay() {
	local other others

	! names_paths "$1" ||
		die "${1##*/} names nodes by path, as $TREE has no labels for them, and no boot loader resolves that; use \"drm-panels merge\""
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
	need_right_wiring "$1"
}
