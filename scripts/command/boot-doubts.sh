# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Reasons why a change to the boot file may have no effect, whatever its kind.

# A program that writes the file says so in a comment at its top.
warn_if_generated() {
	local mark

	mark=$(head -n 12 "$BOOT_FILE" | tr -d '\r' |
		grep -iE '^#.*(generated|do not (edit|modify)|will be (lost|overwritten))' | head -n 1)
	# The loader's own advice covers the programs that it knows.
	[ -n "$mark" ] && ! loader_knows_generator || return 0
	warn "$BOOT_FILE says \"$mark\", so this change may be lost at an update; make it in that program's settings too"
}

# Print the type and options of the file system that holds path $1.
file_system_of() {
	TARGET=$1 awk '
		{ folder = $2 == "/" ? "" : $2; gsub(/\\040/, " ", folder) }
		index(ENVIRON["TARGET"] "/", folder "/") == 1 && length(folder) >= longest {
			longest = length(folder)
			found = $3 " " $4
		}
		END { print found }' /proc/mounts 2>/dev/null
}

# overlayroot, and a Raspberry Pi's read-only mode, keep every write in RAM.
warn_if_in_memory() {
	local found upper

	found=$(file_system_of "$(readlink -f "$BOOT_FILE")") || return 0
	case $found in
	overlay\ *upperdir=*)
		upper=${found#*upperdir=}
		found=$(file_system_of "${upper%%,*}")
		;;
	*) [ -z "$ROOT" ] || return 0 ;;
	esac
	case $found in
	tmpfs\ * | ramfs\ *)
		warn "$BOOT_FILE is written only to RAM, so the reboot will undo this; switch overlayroot or the read-only mode off, reboot, and run this again"
		;;
	esac
}

warn_if_grub_booted() {
	[ "$LOADER" != raspberrypi ] && [ -d "$ROOT/sys/firmware/efi" ] &&
		grep -qsE '(^| )(BOOT_IMAGE=|initrd=\\)' "$ROOT/proc/cmdline" || return 0
	warn "this system was booted by GRUB or systemd-boot, which do not read $BOOT_FILE; use \"drm-panels merge\", and name the new tree on their devicetree line"
}

warn_of_boot_doubts() {
	warn_if_generated
	warn_if_in_memory
	warn_if_grub_booted
	loader_doubts
}
