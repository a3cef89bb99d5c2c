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

# Print the parent and the suppliers of device $1, and for an I2C bus behind a mux, that mux.
needed_by() {
	local link

	[ "${1%/*}" = /sys/devices ] || say "${1%/*}"
	real_folder "$1/mux_device"
	for link in "$1"/supplier:*; do
		[ ! -e "$link" ] || real_folder "$link/supplier"
	done
}

# Print the loadable modules behind the panels, their hosts and bridges, and the DRM cards.
# A card waits for the I2C bus of each of its connectors, so those count too.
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
		for device in /sys/class/drm/card[0-9]/device /sys/class/drm/card*-*/ddc; do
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
		# A Raspberry Pi 4 has no display, not even HDMI, until these are loaded.
		printf '%s\n' i2c-brcmstb i2c-mux-pinctrl
		modules_in_use
	} | tr - _ | sort -u
}
