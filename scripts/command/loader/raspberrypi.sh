# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Where the Raspberry Pi's firmware finds things, and what parameters it takes.

# Print the prefix that applies. The firmware drops one that has no tree under it.
os_prefix() {
	local prefix

	prefix=$(setting os_prefix)
	[ -n "$prefix" ] || [ "$(setting upstream_kernel)" != 1 ] || prefix=upstream/
	case $(setting device_tree) in
	/*) [ -d "$BOOT_FOLDER/$prefix" ] ;;
	*) [ -n "$(trees_in "$(dirname "$BOOT_FOLDER/${prefix}x")")" ] ;;
	esac || prefix=
	say "$prefix"
}

loader_tree() {
	local prefix name

	prefix=$BOOT_FOLDER/$(os_prefix)
	name=$(setting device_tree)
	case $name in
	/*) say "$BOOT_FOLDER$name" ;;
	?*) say "$prefix$name" ;;
	*) say "${prefix%/*}" ;;
	esac
}

loader_home() {
	local folder prefix

	folder=$(setting overlay_prefix)
	folder=${folder:-overlays/}
	prefix=$(os_prefix)
	# Without its own README, an os_prefix shares the common overlays.
	[ -f "$BOOT_FOLDER/$prefix${folder}README" ] || prefix=
	say "$BOOT_FOLDER/$prefix${folder%/}"
}

# The firmware's own overlays need its own merging rules, and one that fails harms no other.
loader_overlays() {
	:
}

# Print each overlay's file, a tab, and its parameters. Those for the board itself have no file.
firmware_overlays() {
	setting step | FOLDER=$(loader_home) awk '
		{ text = substr($0, length($1) + 2) }
		$1 == "dtparam" { params = params "," text; next }
		{ print file "\t" params; params = text; file = substr($1, 11) }
		file != "" { file = ENVIRON["FOLDER"] "/" file ".dtbo" }
		END { print file "\t" params }'
}

# Print on or off. A parameter goes to the board only if the overlay above it has none of that name.
board_audio() {
	local line

	firmware_overlays | while IFS= read -r line; do
		has_line "$(properties "${line%%	*}" /__overrides__)" audio || say "${line#*	}"
	done | tr , ' ' | tr ' ' '\n' | sed -nE 's/^audio(=(on|yes|true|1))?$/on/p; s/^audio=.*/off/p' | tail -n 1
}

# uses_label OVERLAY LABEL
uses_label() {
	has_line "$(properties "$1" /__fixups__)" "$2"
}

# Warn of what else in the file wants the connector, chip select or clock of overlay $1.
warn_of_rivals() {
	local label other home

	case ,$PARAMS, in
	*,dsi0,*) label=dsi0 ;;
	*,spi0-1,*) label=spidev1 ;;
	*) uses_label "$1" dsi1 && label=dsi1 || label=spidev0 ;;
	esac
	home=$(loader_home)
	for other in $(setting overlay); do
		# shellcheck disable=SC2153
		if [ "$other" != "$NAME" ] && uses_label "$1" "$label" && uses_label "$home/$other.dtbo" "$label"; then
			warn "$other may use $label too; take it out of $BOOT_FILE unless it is on the other port"
		fi
	done

	if uses_label "$1" pwm && [ "$(board_audio)" = on ] && ! has_line "$BOARD" brcm,bcm2712; then
		warn "analogue audio takes the backlight's PWM clock; set dtparam=audio=off in $BOOT_FILE, above every dtoverlay line"
	fi
}

loader_prepare() {
	local overlay=$1

	shift
	case $(setting overlay_prefix) in
	'' | */) ;;
	*) die "overlay_prefix in $BOOT_FILE does not end in /; only a folder is supported" ;;
	esac
	if uses_label "$overlay" dsi1 && ! setting overlay | grep -q ^vc4-kms-v3d; then
		die "$NAME needs the KMS display driver; put dtoverlay=vc4-kms-v3d in $BOOT_FILE, in place of any vc4-fkms-v3d"
	fi

	# shellcheck disable=SC2034
	OVERRIDES=$(properties "$overlay" /__overrides__)
	if [ $# = 0 ]; then
		set -- "$(run_loader query "$NAME" | sed -n 's/^params //p')"
	fi
	PARAMS=$(run_parameters check "$overlay" "$(printf '%s,' "$@")") || exit
	warn_of_rivals "$overlay"
}

loader_doubts() {
	local kernel

	[ "$(setting boot_ramdisk)" != 1 ] ||
		warn "with boot_ramdisk=1 the firmware takes config.txt and the overlays from inside boot.img; mount that, and run this with --root"
	kernel=$(setting kernel)
	case $kernel in
	*u-boot* | *uboot*)
		warn "the firmware starts U-Boot ($kernel). If that loads a tree of its own, this overlay is lost; then use \"drm-panels merge\" on that tree"
		;;
	esac
}

loader_knows_generator() {
	[ -e "$ROOT/etc/default/raspi-firmware" ] && grep -qi '^#.*generated' "$BOOT_FILE"
}

loader_advice() {
	if [ -n "$(setting other_prefix)" ]; then
		warn "the firmware may switch to $(setting other_prefix), as after a kernel update; then run this command again"
	elif [ -n "$(os_prefix)" ] && [ "$(loader_home)" != "$BOOT_FOLDER/overlays" ]; then
		warn "a kernel update may replace $(loader_home); then run this command again"
	fi
	if loader_knows_generator; then
		warn "each update writes $BOOT_FILE again; put the same lines in /etc/default/raspi-firmware-custom"
	fi
}
