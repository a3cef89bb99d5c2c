# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels modules: what an initramfs needs to light the panels. The hooks call this.

# closure COMMAND ITEM...: print the items, and all that COMMAND prints for any of those in turn.
closure() {
	local command=$1 seen=''

	shift
	while [ $# -gt 0 ]; do
		if ! has_line "$seen" "$1"; then
			seen=$seen$1$NEWLINE
			# shellcheck disable=SC2046 # paths in sysfs have no spaces
			set -- "$@" $("$command" "$1")
		fi
		shift
	done
	printf %s "$seen"
}

real_folder() (
	! cd -P "$1" 2>/dev/null || say "$PWD"
)

# Print the parent and the suppliers of device $1.
needed_by() {
	local link

	[ "${1%/*}" = /sys/devices ] || say "${1%/*}"
	for link in "$1"/supplier:*; do
		[ ! -e "$link" ] || real_folder "$link/supplier"
	done
}

# Print the loadable modules behind the panels, their hosts and bridges, and the DRM cards.
modules_in_use() {
	local node device devices

	# shellcheck disable=SC2046
	set -- $(find_panels)
	[ $# -gt 0 ] || return 0
	devices=$(
		for node in $(closure linked_nodes "$@"); do
			device=$(device_of "$node")
			[ -z "$device" ] || real_folder "$device"
		done
		for device in /sys/class/drm/card[0-9]/device; do
			real_folder "$device"
		done
	)
	# shellcheck disable=SC2086
	for device in $(closure needed_by $devices); do
		[ ! -e "$device/driver/module/initstate" ] || link_name "$device/driver/module"
	done | sort -u
}

# Before the overlay's first boot nothing is in use, so ours and the overlays' usual parts are added.
modules() {
	[ $# = 0 ] || die "modules takes no arguments; see drm-panels --help"
	{
		say "$PANELS" | cut -d ' ' -f 2
		printf '%s\n' fixed pwm_bl ti-sn65dsi83 ti-sn65dsi86
		modules_in_use
	} | tr - _ | sort -u
}
