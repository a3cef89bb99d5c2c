# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Finding and reading the boot loader's file.
#
# Each kind has two files in loader/. KIND.awk knows its syntax (see lines.awk).
# KIND.sh knows its folders, and defines:
#   loader_tree         print the tree that the file names, or the folder it is picked from
#   loader_home         print the folder in which the boot loader looks for our overlay
#   loader_overlays     print the overlay files that a trial must apply before ours
#   loader_prepare FILE PARAM...   refuse what would not work with this overlay
#   loader_doubts       warn if the boot may not use this file, or a part of it
#   loader_knows_generator   succeed if loader_advice covers the program that writes the file
#   loader_advice       print what a user who has just enabled it must know

# Print the boot files under ROOT, which may also be a bare boot partition.
boot_files() {
	local folder file

	for folder in "$ROOT/boot/firmware" "$ROOT/boot" ${ROOT:+"$ROOT"}; do
		for file in config.txt extlinux/extlinux.conf armbianEnv.txt dietpiEnv.txt orangepiEnv.txt; do
			# Raspberry Pi OS leaves a notice at config.txt's old place.
			[ ! -f "$folder/$file" ] || [ -f "$folder/firmware/$file" ] || say "$folder/$file"
		done
	done
}

find_boot_file() {
	if [ -z "$BOOT_FILE" ]; then
		BOOT_FILE=$(boot_files)
		[ -n "$BOOT_FILE" ] ||
			die "no config.txt, extlinux/extlinux.conf or armbianEnv.txt in $ROOT/boot; mount the boot partition, or use --boot-file.
If this board's boot loader reads no such file, use \"drm-panels merge\" instead."
		[ -f "$BOOT_FILE" ] ||
			die "there are several boot files ($(say "$BOOT_FILE" | commas)); name the one in use with --boot-file"
	fi
	[ -f "$BOOT_FILE" ] || die "$BOOT_FILE: no such file"
	[ -r "$BOOT_FILE" ] || die "cannot read $BOOT_FILE; run as root"
	case ${LOADER:-${BOOT_FILE##*/}} in
	raspberrypi | config.txt) LOADER=raspberrypi ;;
	extlinux | extlinux.conf) LOADER=extlinux ;;
	armbian | armbianEnv.txt | dietpiEnv.txt | orangepiEnv.txt) LOADER=armbian ;;
	*) die "${LOADER:-$BOOT_FILE}: unknown kind of boot file; give --loader raspberrypi, extlinux or armbian, or use \"drm-panels merge\"" ;;
	esac
	[ "$LOADER" != raspberrypi ] || ! grep -qE '^[^#]*has moved to /' "$BOOT_FILE" ||
		die "$BOOT_FILE is only a notice; mount the boot partition at $ROOT/boot/firmware"
}

# filter_loader query|add|remove [NAME]: standard input stands for the boot file.
filter_loader() {
	ACTION=$1 NAME=${2-} BOOT_FILE=$BOOT_FILE BOARD=$BOARD \
		PARAMS=${PARAMS-} OVERRIDES=${OVERRIDES-} ENTRY=${ENTRY-} \
		awk -f "$PARTS/loader/lines.awk" -f "$PARTS/loader/$LOADER.awk"
}

run_loader() {
	filter_loader "$@" <"$BOOT_FILE"
}

# Print the values that the boot file gives for key $1, one a line.
setting() {
	say "$SETTINGS" | sed -n "s/^$1 //p"
}

read_boot_file() {
	# shellcheck disable=SC2094
	tr -d '\0' <"$BOOT_FILE" | cmp -s - "$BOOT_FILE" ||
		die "$BOOT_FILE holds NUL bytes, so it is UTF-16 or damaged; save it as UTF-8, or restore it"
	BOARD=$(known_compatibles) || exit
	# shellcheck disable=SC2034
	BOOT_FOLDER=${BOOT_FILE%/*}
	# shellcheck source=/dev/null
	. "$PARTS/loader/$LOADER.sh"
	SETTINGS=$(run_loader query) || exit
}

# Set TREE and BOARD. Which of a config.txt's sections count depends on them.
find_board() {
	find_tree
	BOARD=$(compatibles "$TREE")
	[ "$LOADER" != raspberrypi ] || SETTINGS=$(run_loader query) || exit
}

# Print the file that the boot loader would load for enabled overlay $1.
enabled_file() {
	loader_overlays | grep -F "/$1.dtbo" | head -n 1 | grep . || say "$(loader_home)/$1.dtbo"
}
