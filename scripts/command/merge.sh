# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels merge: for a boot loader that loads a tree and applies no overlay to it.

# Set TREE to the file that the board boots. The running tree has the boot loader's own additions.
find_tree_file() {
	local folder

	if [ -z "$TREE" ] && [ -n "$BOOT_FILE$(boot_files)" ]; then
		TREE=$(find_boot_file && read_boot_file && find_tree && say "$TREE") || exit
		case $TREE in
		"$ROOT"/sys/* | "$WORK"/*) TREE= ;;
		esac
	fi
	for folder in "$ROOT/boot" ${ROOT:+"$ROOT"}; do
		[ -n "$TREE" ] || TREE=$(pick_tree "$folder")
	done
	[ -n "$TREE" ] || die "cannot tell which .dtb file this board boots; name it with --tree"
}

# Print tree $1 as U-Boot's fdtfile names it: with the vendor's folder, if it is in one.
fdtfile_of() {
	local folder=${1%/*}

	case ${folder##*/} in
	'' | boot | dtb | dtbs | firmware | extlinux | *[!a-z]*) say "${1##*/}" ;;
	*) if [ "$folder" = "${TREE%/*}" ]; then say "${folder##*/}/${1##*/}"; else say "${1##*/}"; fi ;;
	esac
}

merge_overlay() {
	local new

	[ $# = 1 ] || [ $# = 2 ] || die "merge needs an overlay, and may be given the new tree's name"
	name_overlay "$1"
	need_source
	begin_changes
	find_tree_file
	# shellcheck disable=SC2034
	BOARD=$(known_compatibles) || exit
	new=$(absolute "${2:-${TREE%.dtb}-with-$NAME.dtb}")
	case $new in
	*.dtb) ;;
	*) die "$2: the new tree's name must end in .dtb; only a Raspberry Pi's firmware takes parameters" ;;
	esac
	[ ! "$new" -ef "$TREE" ] || die "$new is the board's own tree, which is kept as the way back; give another name"

	need_fit "$SOURCE"
	merge_into_tree "$SOURCE"
	need_right_wiring "$SOURCE"
	if ! cmp -s "$MERGED" "$new"; then
		[ ! -e "$new" ] || stage_backup "$new"
		stage "$new" "$TREE" cat "$MERGED"
		tell "write $new, which is $TREE with $NAME in it"
	fi
	commit_changes
	report "Have the boot loader load it in place of ${TREE##*/}: on the fdt line of extlinux.conf,
or at U-Boot's prompt with \"setenv fdtfile $(fdtfile_of "$new"); saveenv\".
Merge again whenever a new kernel brings a new tree." "$new has $NAME already"
}
