# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What the driver in front of a panel needs, or does to it. Documentation/hosts.md has the reasons.

# lacks NODE PROPERTY HOST WHY
lacks() {
	[ -e "$1/$2" ] ||
		cause "host needs a property" "${3#"$LIVE_TREE"} $4, and the panel's node has no $2" \
			"Add $2 to the panel's node, and reboot."
}

# examine_host NODE HOST
examine_host() {
	case " $(node_compatibles "$2") " in
	*" rockchip,"*"-lvds "*)
		lacks "$1" data-mapping "$2" "sends 18 bits unless the panel names a format"
		;;
	*" rockchip,"*"-edp "*)
		if [ -e "$2/force-hpd" ] && [ ! -e "$1/hpd-gpios" ]; then
			lacks "$1" no-hpd "$2" "has force-hpd, so it may report HPD before the panel is ready"
		fi
		;;
	*" ti,sn65dsi86 "*)
		[ -e "$1/no-hpd" ] || [ -e "$1/hpd-gpios" ] ||
			note "host needs a property" "${2#"$LIVE_TREE"} cannot sense HPD in time, and the panel's node has no no-hpd"
		;;
	*" brcm,"*"-dsi"[01]" "* | *" raspberrypi,rp1dsi "*)
		[ ! -e "$1/chipone,command-mode" ] ||
			cause "host cannot do this" "${2#"$LIVE_TREE"} shows nothing in command mode" \
				"Take chipone,command-mode out of the panel's node, and reboot."
		;;
	*" rockchip,sfc "*)
		if node_compatibles "$LIVE_TREE" | grep -q rk356 && [ -e "$1/spi-max-frequency" ] &&
			[ "$(cell "$1" spi-max-frequency)" -lt 24000000 ]; then
			cause "host cannot do this" "${2#"$LIVE_TREE"} has no clock below 24 MHz" \
				"Set spi-max-frequency to 24000000 or 50000000, and reboot."
		fi
		;;
	esac
}

# Only Rockchip's own kernels have these nodes, for a boot logo.
examine_routes() {
	local route

	node_compatibles "$1" | grep -q 'rockchip,.*-mipi-dsi' || return 0
	for route in "$LIVE_TREE"/display-subsystem/route/route-dsi*; do
		[ -d "$route" ] || continue
		! grep -qs ^disabled "$route/status" || continue
		note "boot logo route" "with ${route#"$LIVE_TREE"}, Rockchip's kernel takes this panel for one of its own, and may crash at boot" \
			"Give that node status = \"disabled\" in the overlay, if it is this output's."
	done
}

# These make one DRM device of all their outputs, and only once each has its panel.
warn_if_all_wait() {
	case " $(node_compatibles "$1") " in
	*" brcm,"*"-dsi"[01]" "* | *" rockchip,"*"-edp "* | *" rockchip,"*"-lvds "* | *" rockchip,"*"-mipi-dsi"*)
		note "host waits" "${1#"$LIVE_TREE"} holds back its whole display device until the panel has a driver, so HDMI is dark too" \
			"To have HDMI meanwhile, run \"drm-panels disable\" on the panel's overlay, and reboot."
		;;
	esac
}

# The hosts are the node that the panel sits on, and the one that feeds it.
examine_hosts() {
	local host parent=${1%/*} device

	device=$(device_of "$1")
	for host in $({ say "${parent%/aux-bus}" && linked_nodes "$1"; } | sort -u); do
		[ -e "$host/compatible" ] || continue
		examine_host "$1" "$host"
		examine_routes "$host"
		[ -e "$device/driver" ] || warn_if_all_wait "$host"
	done
}
