# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Which board this is, and which tree its boot loader loads.

# Print the board's compatibles, as far as they are known before the boot file is read.
known_compatibles() {
	if [ -n "$TREE" ]; then
		[ -e "$TREE" ] || die "--tree $TREE: no such file"
		is_blob "$TREE" || die "$TREE is not a compiled device tree (.dtb)"
		compatibles "$TREE"
	elif [ -r "$ROOT$LIVE_TREE/compatible" ]; then
		tr '\0' '\n' <"$ROOT$LIVE_TREE/compatible"
	fi
}

trees_in() {
	find "$1/" -maxdepth 2 -name '*.dtb' 2>/dev/null | sort
}

# Print the file in folder $1 that the running tree came from, or the only one there.
pick_tree() {
	local board model file

	board=$(known_compatibles)
	if [ -z "$board" ]; then
		file=$(trees_in "$1")
		[ ! -f "$file" ] || say "$file"
		return 0
	fi
	model=$(tr -d '\0' 2>/dev/null <"$ROOT$LIVE_TREE/model") || true
	trees_in "$1" | {
		best=
		while read -r file; do
			[ "$(compatibles "$file")" = "$board" ] || continue
			if [ -z "$best" ] || [ "$(fdtget -t s "$file" / model 2>/dev/null)" = "$model" ]; then
				best=$file
			fi
		done
		say "$best"
	}
}

find_running_tree() {
	if [ -r "$ROOT/sys/firmware/fdt" ]; then
		TREE=$ROOT/sys/firmware/fdt
	elif [ -d "$ROOT$LIVE_TREE" ] &&
		dtc -q -I fs -O dtb -o "$WORK/running.dtb" "$ROOT$LIVE_TREE" 2>/dev/null; then
		TREE=$WORK/running.dtb
	else
		die "cannot tell which device tree this board boots; name its .dtb file with --tree"
	fi
}

# Set TREE, once the boot file is read.
find_tree() {
	local place

	[ -z "$TREE" ] || return 0
	place=$(loader_tree) || exit
	case $place in
	*.dtb) TREE=$place ;;
	?*) TREE=$(pick_tree "$place") ;;
	esac
	if [ -n "$TREE" ]; then
		is_blob "$TREE" ||
			die "$TREE, which $BOOT_FILE loads, is missing or not a device tree; name the board's with --tree"
	else
		find_running_tree
	fi
}

# A boot loader that finds no tree goes on with its own, and applies no overlay to that.
need_tree_on_disk() {
	local place

	place=$(loader_tree) || exit
	[ -f "$place" ] || [ -n "$(trees_in "$place")" ] ||
		die "$BOOT_FILE has the boot loader take its device tree from $place, but there is none, so it would apply no overlay. Mount the boot partition, or install the board's .dtb file there."
}
