# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels doctor: follows each panel from the tree to its light, and changes nothing.

# shellcheck source=scripts/live/doctor/tree.sh
. "$PARTS/doctor/tree.sh"
# shellcheck source=scripts/live/doctor/device.sh
. "$PARTS/doctor/device.sh"
# shellcheck source=scripts/live/doctor/module.sh
. "$PARTS/doctor/module.sh"
# shellcheck source=scripts/live/doctor/picture.sh
. "$PARTS/doctor/picture.sh"
# shellcheck source=scripts/live/doctor/mode.sh
. "$PARTS/doctor/mode.sh"
# shellcheck source=scripts/live/doctor/pin.sh
. "$PARTS/doctor/pin.sh"
# shellcheck source=scripts/live/doctor/initramfs.sh
. "$PARTS/doctor/initramfs.sh"

# finding KIND NAME DETAIL [ADVICE...]
finding() {
	local advice

	say "  $1: $2: ${3%%"$NEWLINE"*}"
	[ "$3" = "${3#*"$NEWLINE"}" ] || indented '      ' <<-END
		${3#*"$NEWLINE"}
	END
	shift 3
	for advice; do
		say "    -> $advice"
	done
}

cause() {
	CAUSES=$((CAUSES + 1))
	finding cause "$@"
}

note() {
	finding note "$@"
}

# Something could not be looked at, so a cause may have been missed.
unknown() {
	BLIND=1
	finding unknown "$@"
}

# Print the last line of the kernel log that holds the text $1 and matches the pattern $2.
# It is quoted beside a finding. Only for a module that did not load is there no other evidence.
logged() {
	dmesg 2>/dev/null | TEXT=$1 PATTERN=${2:-.} awk '
		index($0, ENVIRON["TEXT"]) && $0 ~ ENVIRON["PATTERN"] { last = $0 }
		END { sub(/^\[[ 0-9.]*\] */, "", last); print last }'
}

doctor() {
	local node files

	[ $# = 0 ] || die "doctor takes no arguments; see drm-panels --help"
	[ -d /sys/bus ] || die "/sys is not mounted, and doctor reads the running system"
	CAUSES=0 BLIND=
	RELEASE=$(uname -r)
	read_value "$LIVE_TREE/model"
	say "Kernel $RELEASE on ${VALUE:-an unnamed board}"

	PANELS=$(say "$PANELS" && installed_panels)
	files=$(find_panels)
	[ -n "$files" ] || examine_overlay
	for node in $files; do
		say
		say "Panel ${node#"$LIVE_TREE"} ($(node_compatibles "$node"))"
		examine_tree "$node"
		examine_node "$node"
	done

	[ -z "$files" ] || examine_initramfs

	say
	if [ "$CAUSES" -gt 0 ]; then
		say "Causes found: $CAUSES. Fix the first, then run doctor again."
		exit 1
	fi
	[ -z "$BLIND" ] || die "not everything could be examined"
	say "No cause found: as far as software can tell, the panel is lit."
	say "If it is black, check the cable, the supplies, the backlight's wiring, and that something draws."
}
