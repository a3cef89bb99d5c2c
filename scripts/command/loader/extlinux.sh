# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Where U-Boot finds what extlinux.conf names.

# Print the folder at which the boot partition is mounted: /boot, or the one above.
partition() {
	local boot path

	boot=$(cd "$BOOT_FOLDER/.." && pwd)
	path=$({ setting kernel && setting fdt && setting fdtdir; } | grep ^/ | head -n 1)
	case $path in
	/boot/*) [ -e "$boot$path" ] && [ ! -e "${boot%/*}$path" ] || boot=${boot%/*} ;;
	/*) [ -e "$boot$path" ] || [ ! -e "${boot%/*}$path" ] || boot=${boot%/*} ;;
	esac
	say "$boot"
}

resolve() {
	case $1 in
	/*) say "$(partition)$1" ;;
	*) say "$BOOT_FOLDER/$1" ;;
	esac
}

# u-boot-update writes the file again for every kernel, from the overlays in one folder.
loader_knows_generator() {
	grep -q '#.*u-boot-update' "$BOOT_FILE"
}

u_boot_menu_setting() {
	cat "$ROOT/etc/default/u-boot" "$ROOT"/usr/share/u-boot-menu/conf.d/*.conf \
		"$ROOT"/etc/u-boot-menu/conf.d/*.conf 2>/dev/null |
		sed -n "s/^[[:space:]]*$1=//p" | tail -n 1 | sed 's/[[:space:]]*#.*//' | tr -d "\"'\r"
}

# Print our overlays' folder as the file spells it. Beside the file, no partition layout matters.
entry_folder() {
	local folder

	loader_knows_generator || return 0
	folder=$(u_boot_menu_setting U_BOOT_FDT_OVERLAYS_DIR)
	case $folder in
	'') say /boot/dtbo/ ;;
	/*[!A-Za-z0-9_.+/-]* | *-) ;;
	/*) say "${folder%/}/" ;;
	esac
}

# Since version 4.2.4, u-boot-update reads only a folder of the kernel's own, if there is one.
loader_doubts() {
	local kernel folder

	kernel=$(setting kernel)
	[ -n "$(entry_folder)" ] && [ "$kernel" != "${kernel#*vmlinu?-}" ] || return 0
	folder=$(loader_home)/${kernel#*vmlinu?-}
	[ ! -d "$folder" ] || [ -f "$folder/$NAME.dtbo" ] ||
		warn "u-boot-update may read only $folder, and would then drop this overlay; copy $NAME.dtbo there too, and again for each new kernel"
}

loader_tree() {
	local path

	path=$(setting fdt)
	[ -n "$path" ] || path=$(setting fdtdir)
	[ -n "$path" ] || [ -z "$(setting end)" ] ||
		die "U-Boot ends entry \"$(setting label)\" of $BOOT_FILE at $(setting end), before any fdt or fdtdir line; correct that word, or move its line to the end of the entry"
	[ -z "$path" ] || resolve "$path"
}

loader_home() {
	local folder

	folder=$(resolve "$(entry_folder)")
	say "${folder%/}"
}

loader_overlays() {
	local path

	for path in $(setting path); do
		resolve "$path"
	done
}

loader_prepare() {
	! say "$BOARD" | grep -qxE 'nvidia,tegra(194|2[3-9].)' ||
		die "a Jetson's launcher would misread an fdtoverlays line; use \"drm-panels merge\", and name the new tree on the FDT line of $BOOT_FILE"
	[ -n "$(setting fdt)$(setting fdtdir)" ] ||
		die "entry \"$(setting label)\" of $BOOT_FILE has no fdt or fdtdir line, and U-Boot applies overlays only to a tree that it loads; add: fdt /path/to/board.dtb"
	[ -z "$(setting fdt)" ] || [ "$(setting fdt)" != "$(setting kernel)" ] ||
		die "entry \"$(setting label)\" of $BOOT_FILE takes its tree from a FIT image, to which fdtoverlays does not apply; add the overlay to that image"
	# shellcheck disable=SC2034
	ENTRY=$(entry_folder)${1##*/}
}

loader_advice() {
	say "U-Boot ignores fdtoverlays unless it has CONFIG_OF_LIBFDT_OVERLAY and the variable fdtoverlay_addr_r.
Many boards' builds lack one, the i.MX8MP EVK's among them. Then use \"drm-panels merge\"."
	loader_knows_generator || return 0
	say "To undo this, run \"drm-panels disable $NAME\": u-boot-update enables whatever is left in $(loader_home)."
	case " $(u_boot_menu_setting U_BOOT_FDT_OVERLAYS) " in
	"  " | *" $NAME.dtbo "*) ;;
	*) warn "add $NAME.dtbo to U_BOOT_FDT_OVERLAYS in /etc/default/u-boot, or the next kernel upgrade drops it" ;;
	esac
	[ -n "$(entry_folder)" ] ||
		warn "U_BOOT_FDT_OVERLAYS_DIR is not a fixed folder; set it to /boot/dtbo and enable again, or the next kernel upgrade drops the overlay"
}
