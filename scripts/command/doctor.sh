# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels doctor: follows each panel from the tree to its light, and changes nothing.

# shellcheck source=scripts/command/doctor/overlay.sh
. "$PARTS/doctor/overlay.sh"
# shellcheck source=scripts/command/doctor/device.sh
. "$PARTS/doctor/device.sh"
# shellcheck source=scripts/command/doctor/module.sh
. "$PARTS/doctor/module.sh"
# shellcheck source=scripts/command/doctor/picture.sh
. "$PARTS/doctor/picture.sh"

DEBUGFS=/sys/kernel/debug

# Print standard input with $1 before each line.
indented() {
	local line

	while IFS= read -r line; do
		say "$1$line"
	done
}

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

# Something could not be looked at, so finding no cause would mean nothing.
unknown() {
	BLIND=1
	finding unknown "$@"
}

# Set VALUE to the first line of file $1, less its NULs; empty if it cannot be read.
read_value() {
	VALUE=
	read -r VALUE 2>/dev/null <"$1" || true
}

# Print the compatibles of node $1 on one line.
node_compatibles() {
	local all

	all=$(tr '\0' ' ' <"$1/compatible")
	say "${all% }"
}

# Print the last line of the kernel log that holds the text $1 and matches the pattern $2.
logged() {
	TEXT=$1 PATTERN=${2:-.} awk '
		index($0, ENVIRON["TEXT"]) && $0 ~ ENVIRON["PATTERN"] { last = $0 }
		END { sub(/^\[[ 0-9.]*\] */, "", last); print last }' "$WORK/dmesg"
}

# Print the "compatible" file of each panel in the running tree.
find_panels() {
	[ -d "$LIVE_TREE" ] || return 0
	find "$LIVE_TREE" -name compatible -type f -exec grep -lF -e "$(panel_compatibles)" {} + || true
}

doctor() {
	local node files

	[ $# = 0 ] || die "doctor takes no arguments; see drm-panels --help"
	[ -d /sys/bus ] || die "/sys is not mounted, and doctor reads the running system"
	CAUSES=0 BLIND=
	dmesg >"$WORK/dmesg" 2>/dev/null || warn "cannot read the kernel log; run as root for the full story"
	RELEASE=$(uname -r)
	read_value "$LIVE_TREE/model"
	say "Kernel $RELEASE on ${VALUE:-an unnamed board}"

	PANELS=$(say "$PANELS" && installed_panels)
	files=$(find_panels)
	[ -n "$files" ] || examine_overlay
	for node in $files; do
		node=${node%/compatible}
		say
		say "Panel ${node#"$LIVE_TREE"} ($(node_compatibles "$node"))"
		examine_node "$node"
	done

	say
	if [ "$CAUSES" -gt 0 ]; then
		say "Causes found: $CAUSES. Mend the first, then run doctor again."
		exit 1
	fi
	[ -z "$BLIND" ] || die "not everything could be examined"
	say "No cause found: as far as software can tell, the panel is lit."
	say "If it is black, check the cable, the supplies, the backlight's wiring, and that something draws."
}
