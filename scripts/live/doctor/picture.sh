# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Why a bound panel shows nothing, from the record that its driver keeps in debugfs.

# Read the status file $1 into variables named as its keys, and print a summary.
read_status() {
	local key value summary=

	STATE='' BACKLIGHT='' BRIGHTNESS='' HPD='' EDID='' ERROR='' RESET='' ANSWERS='' RECOVERED=''
	ENABLE_ERROR='' TE=''
	while read -r key value; do
		case $key in
		state:) STATE=$value ;;
		backlight:) BACKLIGHT=$value ;;
		brightness:) BRIGHTNESS=$value ;;
		hpd:) HPD=$value ;;
		te:) TE=$value ;;
		edid:) EDID=$value ;;
		reset:) RESET=$value && continue ;;
		answers:) ANSWERS=$value && continue ;;
		recovered:) RECOVERED=$value && continue ;;
		enable-error:) ENABLE_ERROR=$value && continue ;;
		error:) ERROR=$value && continue ;;
		*) continue ;;
		esac
		summary="${summary:+$summary, }${key%:} $value"
	done <"$1"
	say "  $summary"
}

examine_link() {
	# Without HPD the panel is not asked for its EDID, so that is no second cause.
	if [ "$HPD" = timeout ]; then
		cause "no HPD" "the panel was powered, but never raised hot-plug detect" \
			"Check the cable, the 3.3 V at the panel, and the pin and polarity in hpd-gpios." \
			"If HPD is not wired, put no-hpd in the panel's node in place of hpd-gpios."
		return
	fi
	[ "$TE" != silent ] ||
		note "no TE" "the pin in te-gpios does not pulse, so updates may tear" \
			"Check that wire and the pin's number, or take te-gpios out."
	case $EDID in
	absent | unusable)
		note "no EDID" "the panel's EDID is $EDID, so the built-in mode is used" \
			"A panel that does not answer on AUX cannot train its link: check the AUX pair, its polarity and its capacitors." \
			"Some modules carry no EDID. If the picture is right, nothing needs doing."
		;;
	foreign)
		note "foreign EDID" "the EDID in use is for another resolution than this panel's" \
			"Check that the overlay names the panel that is wired."
		;;
	no-bus) note "EDID not read" "the panel has neither an AUX bus nor ddc-i2c-bus, so the built-in mode is used" ;;
	esac
}

# examine_modeset DEVICE MODULE
examine_modeset() {
	local all connector file detail='' waiting fb

	all=$(connectors "$2")
	if [ -z "$all" ]; then
		waiting=$(deferred | sed 's/^/waiting: /')
		cause "no connector" "the panel is ready, but no display driver has taken it${waiting:+
$waiting}" "Load the drivers of the display controller and of any bridge (Raspberry Pi: dtoverlay=vc4-kms-v3d)." \
			"Check that their nodes are enabled, and that the endpoints link to the panel both ways."
		return
	fi
	for connector in $all; do
		detail="$detail$NEWLINE${connector##*/}:"
		for file in status enabled dpms modes; do
			read_value "$connector/$file"
			detail="$detail $file=${VALUE:--}"
		done
	done
	for connector in $all; do
		read_value "$connector/enabled"
		# Such a host calls prepare(), but enable() only once the link is trained.
		[ "$VALUE:$STATE" = enabled:powered ] || continue
		[ -n "$HPD" ] || continue
		read_value "$connector/dpms"
		[ "$VALUE" = On ] || continue
		cause "link not up" "${connector##*/} has a mode, but its host never enabled the panel" \
			"Link training has probably failed: check the cable, the lanes and the AUX pair."
		return
	done

	fb=$(framebuffers_of "$1")
	[ -n "$fb" ] || fb=$(framebuffers_of "${connector%%-*}/device")
	if [ "${fb:-fb0}" != fb0 ]; then
		cause "second framebuffer" "the panel is /dev/$fb; the console is on the first, and nothing has drawn into this one$detail" \
			"Run: echo 0 >/sys/class/graphics/$fb/blank" \
			"Or put the console on it, with fbcon=map:${fb#fb} on the kernel's command line."
		return
	fi
	cause "no mode set" "the panel is $STATE: nothing asks for a picture, or the screen is blanked$detail" \
		${fb:+"Run: echo 0 >/sys/class/graphics/$fb/blank"} \
		"Start a compositor, or try \"modetest -s CONNECTOR:MODE\"." \
		"For a console, the kernel needs DRM_FBDEV_EMULATION and FRAMEBUFFER_CONSOLE."
}

# examine_connectors DEVICE MODULE
examine_connectors() {
	local connector

	for connector in $(connectors "$2"); do
		! examine_forced_off "$connector" || return 0
		[ "$STATE" != lit ] || examine_mode "$connector"
	done
	[ -z "$HPD" ] || ! examine_training || return 0
	[ "$STATE" = lit ] || examine_modeset "$1" "$2"
}

examine_backlight() {
	local folder

	folder=/sys/class/backlight/$BACKLIGHT
	case $BACKLIGHT:$BRIGHTNESS in
	none:*)
		note "no backlight" "the panel's node names none, so the driver cannot switch the light" \
			"Add a backlight property, unless the light is wired to be always on."
		;;
	*:0/*)
		cause "brightness 0" "the backlight is turned right down" \
			"Run: cat $folder/max_brightness >$folder/brightness"
		;;
	*)
		read_value "$folder/bl_power"
		case $STATE:$VALUE in
		lit:[1-9]) cause "backlight off" "its bl_power is not 0" "Run: echo 0 >$folder/bl_power" ;;
		esac
		;;
	esac
}

show_sequence() {
	local broken

	broken=$(awk '$5 == "SHORT" || $5 == "LONG" { printf "%s%s %s", n++ ? ", " : "", $1, $5 }' "$1/sequence")
	[ -z "$broken" ] ||
		note "sequence out of limits" "$broken" \
			"LONG is time lost outside the panel's driver, often in the display driver. Report SHORT as a bug."
	say
	say "  Last power sequence, beside the datasheet's limits:"
	indented '    ' <"$1/sequence"
}

# A panel that has answered a read is out of reset, whatever lies between it and the GPIO.
examine_reset() {
	[ "$RESET" = active-high ] && [ "$ANSWERS" != yes ] || return 0
	cause "reset polarity" "RESET is active low, but reset-gpios says active high, which holds the panel in reset while it should run" \
		"Give reset-gpios the flag GPIO_ACTIVE_LOW, and reboot." \
		"If the board has an inverter in that line, it is right as it is."
}

# examine_picture DEVICE MODULE
examine_picture() {
	local record=$DEBUGFS/drm-panels/${1##*/} holder

	if [ ! -r "$record/status" ]; then
		unknown "driver's record" "cannot read $record/status" \
			"Run as root, after: mount -t debugfs none $DEBUGFS"
		return
	fi
	read_status "$record/status"
	examine_link
	examine_reset
	[ -z "$ENABLE_ERROR" ] || holder=$(about_busy_pin "$1/of_node" enable-gpios)
	[ -z "$ENABLE_ERROR" ] ||
		cause "enable pin unusable" "the driver cannot get the pin in enable-gpios ($ENABLE_ERROR), and runs without it${holder:+$NEWLINE$holder}" \
			"Give the panel another pin, or disable the device that holds it." \
			"If something else keeps that pin high, leave enable-gpios out."
	[ -z "$RECOVERED" ] || note "recovered" "an error has been overcome: $RECOVERED"
	if [ "$ERROR" != none ] && [ "$HPD" != timeout ]; then
		cause "driver error" "$ERROR" \
			"Check the supplies and the wiring; \"dmesg | grep drm-panels\" has the full story."
	elif [ "$HPD" != timeout ]; then
		examine_connectors "$1" "$2"
	fi
	examine_backlight
	read_value "$record/bist"
	[ "$VALUE" != 1 ] ||
		note "self test on" "the panel shows its own pattern" "Run: echo 0 >$record/bist"
	show_sequence "$record"
}
