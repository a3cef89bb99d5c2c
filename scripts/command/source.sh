# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The overlay that a user names: one of ours, a compiled one, or a source.

# Set NAME and SOURCE from the user's word $1.
name_overlay() {
	need_dtc_tools
	NAME=${1##*/}
	case $1 in
	*.dts | *.dtso) NAME=${NAME%.*} SOURCE=$(absolute "$1") ;;
	*/* | *.dtbo)
		NAME=${NAME%.dtbo} SOURCE=$(absolute "$1")
		[ -e "$SOURCE" ] || [ "$1" != "${1##*/}" ] || SOURCE=$OVERLAYS/$NAME.dtbo
		;;
	*) SOURCE=$OVERLAYS/$NAME.dtbo ;;
	esac
	case $NAME in
	'' | [.-]* | *[!A-Za-z0-9_.+-]*)
		die "\"$NAME\" cannot stand in a boot file; name the overlay with letters, digits and - _ . +"
		;;
	esac
}

# Compile source $1 to $2. One that includes files or defines names goes through cpp first.
compile_overlay() {
	local text=$1 trouble

	command -v dtc >/dev/null || die "dtc is missing; install it (Debian: device-tree-compiler)"
	if grep -qE '^[[:space:]]*#[[:space:]]*(include|define)[[:space:]]' "$1"; then
		command -v cpp >/dev/null || die "$1 has #include or #define, which need cpp; install it"
		text=$WORK/overlay.dts
		trouble=$(cpp -nostdinc -undef -x assembler-with-cpp -I "$INCLUDES" -o "$text" "$1" 2>&1) ||
			die "$1 does not compile:$NEWLINE$trouble"
	fi
	trouble=$(dtc -q -@ -i "${1%/*}" -I dts -O dtb -o "$2" "$text" 2>&1) ||
		die "$1 does not compile:$NEWLINE$trouble"
}

# From here on SOURCE is a compiled overlay.
need_source() {
	[ -f "$SOURCE" ] || die "there is no overlay $SOURCE; \"drm-panels list\" shows them"
	case $SOURCE in
	*.dts | *.dtso)
		mkdir "$WORK/compiled"
		compile_overlay "$SOURCE" "$WORK/compiled/$NAME.dtbo"
		SOURCE=$WORK/compiled/$NAME.dtbo
		;;
	esac
	is_blob "$SOURCE" || die "$SOURCE is not a compiled overlay"
	[ "${SOURCE##*/}" = "$NAME.dtbo" ] || die "$SOURCE: an overlay's name must end in .dtbo"
	is_panel_overlay "$SOURCE" || die "${SOURCE##*/} describes none of the panels of drm-panels"
}
