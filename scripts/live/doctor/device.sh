# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# From a panel's node to its device, and why that has no driver.

# module_for NODE BUS: the DSI and SPI modules have the same aliases, so the bus decides.
# If none serves that bus, name one that knows the panel.
module_for() {
	say "$PANELS" | awk -v node=" $(node_compatibles "$1") " -v bus=",$2," '
		index(node, " " $1 " ") && (!module || index("," $3 ",", bus)) { module = $2 }
		END { print module }'
}

# Print "device: reason" for every deferred device, or for the one named $1.
deferred() {
	local name reason

	[ -r "$DEBUGFS/devices_deferred" ] || return 0
	while read -r name reason; do
		[ "$name" != "${1:-$name}" ] || say "$name: ${reason:-no reason given}"
	done <"$DEBUGFS/devices_deferred"
}

# Print the suppliers of device $1 that have no driver yet.
missing_suppliers() {
	local link

	for link in "$1"/supplier:*; do
		# Such a link delays no probe. Linux 6.1 has one to the display controller.
		read_value "$link/sync_state_only"
		[ "$VALUE" != 1 ] || continue
		read_value "$link/status"
		[ "$VALUE" != dormant ] || link_name "$link/supplier"
	done
}

# Report device $1 if its probe is waiting; fail if it is not.
examine_deferral() {
	local name=${1##*/} reason supplier suppliers others line

	reason=$(deferred "$name")
	read_value "$1/waiting_for_supplier"
	[ -n "$reason" ] || [ "$VALUE" = 1 ] || return 1
	for supplier in $(missing_suppliers "$1"); do
		[ -z "$(deferred "$supplier")" ] || continue
		line=$(logged "$supplier" 'probe .*failed with error')
		[ -n "$line" ] || continue
		cause "supplier failed" "$name waits for $supplier, whose driver has refused it$NEWLINE$line" \
			"Correct that device's node in the overlay, and reboot. \"dmesg | grep $supplier\" may name the property."
		return
	done

	suppliers=$(missing_suppliers "$1" | commas)
	others=$(deferred | grep -vxF -e "$reason" | sed 's/^/also waiting: /')
	cause "probe deferred" "${reason:-$name: a supplier has no device yet}${suppliers:+
suppliers without a driver: $suppliers}${others:+
$others}" \
		"Load the supplier's driver (regulator, GPIO, PWM, backlight or bridge), or enable it in the kernel's configuration." \
		"If the supplier is waiting too, start with the one that it waits for."
}

# Node $1 has no device, so the bus that it sits on has not come up.
examine_parent() {
	local node=${1%/*} device='' line

	while [ "$node" != "$LIVE_TREE" ]; do
		device=$(device_of "$node")
		[ -z "$device" ] || break
		node=${node%/*}
	done
	if [ -z "$device" ]; then
		cause "no device" "the kernel made no device of this node or of any above it" \
			"Put the panel at the tree's root, or under its SPI controller, DSI host or aux-bus."
	elif [ ! -e "$device/driver" ]; then
		examine_deferral "$device" && return
		line=$(logged "${device##*/}" 'error|fail')
		cause "bus has no driver" "the panel sits on ${device##*/}, which no driver has bound${line:+
$line}" "Load or enable the kernel's driver for $(node_compatibles "$node")."
	else
		line=$(logged "${1#"$LIVE_TREE"}")
		cause "no device" "$(link_name "$device/driver") runs ${device##*/}, but made no device of the panel's node${line:+
$line}" "On SPI, disable whatever else has this chip select, such as spidev." \
			"Under an aux-bus, this controller may have none: move the panel to the tree's root."
	fi
}

# examine_unbound DEVICE BUS MODULE
examine_unbound() {
	local name=${1##*/} line refusal

	if [ ! -d "/sys/bus/$2/drivers/$3" ]; then
		examine_module "$3" "$2"
		return
	fi
	examine_deferral "$1" && return
	refusal=$(DEVICE=$name awk -F '\t' '$1 == ENVIRON["DEVICE"] { print $2 " " $3 }' \
		"$DEBUGFS/drm-panels/refused" 2>/dev/null) || true
	case $refusal in
	"-19 "*) # ENODEV
		cause "supplier disabled" "${refusal#* }" "Give that node status = \"okay\" in the overlay, and reboot."
		;;
	*"-gpios: cannot get the pin"*)
		line=${refusal#* }
		line=$(about_busy_pin "$1/of_node" "${line%%:*}")
		cause "probe failed" "${refusal#* }${line:+$NEWLINE$line}" \
			"Give the panel another pin, or disable the device that holds it, and reboot."
		;;
	?*) cause "probe failed" "${refusal#* }" "Correct what it names in the overlay, and reboot." ;;
	*)
		line=$(logged "$name" 'probe .*failed')
		[ -e "$DEBUGFS/devices_deferred" ] ||
			unknown "deferred probes" "cannot read $DEBUGFS" "Run as root, after: mount -t debugfs none $DEBUGFS"
		cause "not bound" "$3 is loaded but does not drive $name, and gives no reason${line:+
$line}" \
			"Run: echo $name >/sys/bus/$2/drivers_probe"
		;;
	esac
}

examine_node() {
	local node=$1 device bus module driver

	while [ "$node" != "$LIVE_TREE" ]; do
		read_value "$node/status"
		case $VALUE in
		'' | ok | okay) node=${node%/*} ;;
		*)
			cause "node disabled" "${node#"$LIVE_TREE"} has status \"$VALUE\"" \
				"Give it status = \"okay\" in the overlay, and reboot."
			return
			;;
		esac
	done
	device=$(device_of "$1")
	if [ -z "$device" ]; then
		examine_parent "$1"
		return
	fi
	bus=${device#/sys/bus/}
	bus=${bus%%/*}
	module=$(module_for "$1" "$bus")
	driver=$(link_name "$device/driver")
	say "  device ${device##*/} on the $bus bus, driver ${driver:-none}"
	case $driver in
	"$module") examine_picture "$device" "$module" ;;
	'') examine_unbound "$device" "$bus" "$module" ;;
	*)
		cause "another driver bound" "$driver has ${device##*/}, so $module cannot" \
			"Leave only the panel's own compatible in its node, and reboot."
		[ ! -e "$device/driver/module" ] ||
			say "    -> Or blacklist the module $(link_name "$device/driver/module"), if no other panel needs it."
		;;
	esac
}
