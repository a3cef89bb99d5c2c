# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Questions about the running system: its tree, and the devices made from that.

# shellcheck disable=SC2034
DEBUGFS=/sys/kernel/debug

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

# cell NODE PROPERTY: print its first cell, or 0.
cell() {
	od -An -tu1 -N4 "$1/$2" 2>/dev/null |
		awk '{ value = (($1 * 256 + $2) * 256 + $3) * 256 + $4 } END { printf "%.0f\n", value }'
}

# Print the node of each panel in the running tree.
find_panels() {
	local compatibles compatible file

	[ -d "$LIVE_TREE" ] || return 0
	compatibles=$(panel_compatibles)
	for file in $(find "$LIVE_TREE" -name compatible -type f | sort); do
		read_value "$file"
		for compatible in $compatibles; do
			case $VALUE in
			*"$compatible"*) say "${file%/*}" && break ;;
			esac
		done
	done
}

# Print the nodes that the endpoints of node $1 link to. A checksum stands for a phandle's bytes.
linked_nodes() {
	{
		find "$1"/port* -name remote-endpoint -exec cksum {} + 2>/dev/null
		find "$LIVE_TREE" -path '*/endpoint*/phandle' -exec cksum {} +
	} | awk '
		$3 ~ /remote-endpoint$/ { wanted[$1] = 1; next }
		$1 in wanted { sub(/\/(ports\/)?port(@[^\/]*)?\/endpoint.*/, "", $3); print $3 }'
}

# Print the sysfs folder of the device made from node $1, if there is one.
device_of() {
	local link found=

	for link in /sys/bus/*/devices/*/of_node; do
		[ "$link" -ef "$1" ] || continue
		# A controller's children may share its node; prefer the one with a driver.
		[ -n "$found" ] && [ ! -e "${link%/*}/driver" ] || found=${link%/*}
	done
	say "$found"
}

# Print the name of what link $1 leads to, if it is there.
link_name() (
	! cd -P "$1" 2>/dev/null || say "${PWD##*/}"
)

# Print the framebuffer devices, such as fb1, of the DRM cards on device $1.
framebuffers_of() {
	local folder

	for folder in "$1"/graphics/fb*; do
		[ ! -e "$folder" ] || say "${folder##*/}"
	done
}

# Print the connectors that a panel driven by module $1 could be behind.
connectors() {
	local type connector

	type=$(about_module "$1" 4)
	for connector in /sys/class/drm/card*-*; do
		case ${connector##*/} in
		*-"$type"-* | *-Unknown-* | *-DPI-*) say "$connector" ;;
		esac
	done
}

# about_module MODULE FIELDS: print those fields of its row in PANELS, one a line.
about_module() {
	say "$PANELS" | grep -F " $1 " | head -n 1 | cut -d ' ' -f "$2" | tr ' ' '\n'
}
