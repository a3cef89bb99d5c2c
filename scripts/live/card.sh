# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# drm-panels card: draws a test card into the panel's framebuffer, and says how to read it.

# Set NODE, DEVICE and MODULE to those of the panel named $1, or of the only one.
choose_panel() {
	local node device module names=

	NODE=
	for node in $(find_panels); do
		device=$(device_of "$node")
		module=$(link_name "$device/driver")
		case $module in
		drm-panels-*) names=$names${device##*/}$NEWLINE ;;
		*) continue ;;
		esac
		[ "${1:-${device##*/}}" = "${device##*/}" ] || continue
		[ -z "$NODE" ] || SEVERAL=1
		NODE=$node DEVICE=$device MODULE=$module
	done
	[ -n "$names" ] || die "no panel has its driver; \"drm-panels doctor\" says why"
	if [ -z "$NODE" ] || [ -n "${SEVERAL-}" ]; then
		die "name one of these panels: $(printf %s "$names" | commas)"
	fi
}

# Set FB, CARD, WIDTH and HEIGHT. On SPI the panel is a card itself.
find_framebuffer() {
	local connector

	for connector in $(connectors "$MODULE"); do
		CARD=${connector%%-*}
		[ ! -d "$DEVICE/drm" ] || [ "$CARD/device" -ef "$DEVICE" ] || continue
		read_value "$connector/modes"
		FB=$(framebuffers_of "$CARD/device")
		WIDTH=${VALUE%x*} HEIGHT=${VALUE#*x}
		[ -z "$FB" ] || [ -z "$VALUE" ] || return 0
	done
	die "the panel's display driver has no /dev/fbN; the kernel needs DRM_FBDEV_EMULATION and FB_DEVICE"
}

# Print the part of the panel's rotation that is left to whoever draws.
rotation_left() {
	local degrees

	degrees=$(cell "$NODE" rotation)
	# The SPI driver turns the picture itself. By 180 degrees the Reverse pin can, or the host.
	if [ -d "$DEVICE/drm" ]; then
		degrees=0
	elif [ "$degrees" = 180 ]; then
		if [ -e "$NODE/reverse-gpios" ] || grep -qs 'rotation=4$' "$DEBUGFS/dri/${CARD##*card}/state"; then
			degrees=0
		fi
	fi
	say "$degrees"
}

# draw [box]: not every awk can print a NUL, so it prints 1 in its place.
draw() {
	local folder=/sys/class/graphics/$FB

	# Another program may have left a second page on show.
	{ say 0,0 >"$folder/pan"; } 2>/dev/null || true
	awk -v width="$WIDTH" -v height="$HEIGHT" -v turn="$(rotation_left)" -v box="${1-}" \
		-v stride="$(cat "$folder/stride")" -v bits="$(cat "$folder/bits_per_pixel")" \
		-f "$PARTS/card.awk" | tr '\1' '\0' | dd of="/dev/$FB" obs=4M 2>/dev/null ||
		die "cannot write to /dev/$FB"
}

explain() {
	cat <<END
The test card is on /dev/$FB. A right picture is light grey, and has from the top down:
  - the word TOP, upright and not mirrored;
  - a red, a green and a blue patch, marked R, G and B;
  - one smooth ramp from black on the left to white on the right;
  - an empty field, with no line in it;
  - and four thin white lines along each of the four edges.

If you see this                        then
  TOP on a side or at the bottom       set rotation to the turn that the panel is mounted at
END
	case $(about_module "$MODULE" 4) in
	LVDS)
		cat <<END
  TOP at the bottom, Reverse wired     add leadtek,reverse-inverted, or take it out
  fine stripes in the ramp             data-mapping: try vesa-24, or jeida-24 if it is that now
  the ramp four times over             SEL6/8 is high: check sel68-gpios, or set jeida-18
  all dark, white only dark grey       jeida-18 needs SEL6/8 high: wire sel68-gpios, or set vesa-24
END
		;;
	DSI | SPI)
		cat <<END
  a green stripe on the left           lower chipone,column-offset
  a green stripe on the right          raise chipone,column-offset
  a green stripe at the top            lower chipone,row-offset
  a green stripe at the bottom         raise chipone,row-offset
  R blue and B red                     chipone,init-sequence = [36 01 08], or [36 01 00] to undo it
  a faint line in the empty field      add chipone,whole-rows

The sides are the panel's own, before any rotation. Each white line that is missing opposite a
green stripe is four pixels of offset.
END
		;;
	esac
	say "If there is no card, stop the compositor. If the screen is black, run \"drm-panels doctor\"."
}

card() {
	[ $# -le 1 ] || die "card takes at most a device's name; see drm-panels --help"
	choose_panel "${1-}"
	find_framebuffer
	case $(cat "/sys/class/graphics/$FB/bits_per_pixel") in
	16 | 32) ;;
	*) die "/dev/$FB has neither 16 nor 32 bits a pixel" ;;
	esac
	[ -w "/dev/$FB" ] || die "cannot write to /dev/$FB; run as root"

	# Only unblanking sets a mode. The box is drawn and removed, so that the driver sends a narrow window.
	draw box
	{ say 0 >"/sys/class/graphics/$FB/blank"; } 2>/dev/null ||
		warn "cannot unblank /dev/$FB; run as root, with no compositor on this screen"
	sleep 1
	draw
	explain
}
