#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels list, enable and disable, on small images made here.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=kunit/checks/images.sh
. "$(dirname "$0")/images.sh"

long=$(printf 'x%.0s' {1..75})
check "config.txt: empty" cycle $C '' "$ON"
check "config.txt: CRLF, a byte-order mark and no final newline" cycle $C "$BOM# caf\xe9\r\na=1" \
	"$BOM# caf\xe9\r\na=1\r\ndtoverlay=amoled\r\n" "$BOM# caf\xe9\r\na=1\r\n"
check "config.txt: a mark before a setting goes" cycle $C "$BOM$ON" "$ON" ''
check "config.txt: comments and longer names are not ours" cycle $C "#${ON}dtoverlay=amoled-2\n" \
	"#${ON}dtoverlay=amoled-2\n$ON"
check "config.txt: the last section is closed" cycle $C '[pi5]\na=1\n' "[pi5]\na=1\n$ALL$ON"
check "config.txt: this model's section counts" cycle $C "[pi4]\n${ON}[all]\n" "[pi4]\n${ON}[all]\n" '[pi4]\n[all]\n'
check "config.txt: [none] lasts until [all]" cycle $C "[none]\n[pi4]\n$ON" "[none]\n[pi4]\n$ON$ALL$ON"
check "config.txt: a loose line is mended" cycle $C 'dtoverlay = "amoled, speed=1" # mine\n' \
	'# mine\ndtoverlay=amoled,speed=1\n' '# mine\n'
check "config.txt: the user's parameters stay" cycle $C 'dtoverlay=amoled:speed=1\n' 'dtoverlay=amoled:speed=1\n' ''
check "config.txt: new parameters replace the old, and the board's stay" cycle $C \
	'dtoverlay=amoled,speed=1\ndtparam=rotation=90,audio=on\ndtoverlay=b\ndtparam=speed=3\n' \
	'dtoverlay=amoled,speed=2\ndtparam=audio=on\ndtoverlay=b\ndtparam=speed=3\n' \
	'dtparam=audio=on\ndtoverlay=b\ndtparam=speed=3\n' speed=2
check "config.txt: 98 characters fit" cycle $C '' "dtoverlay=amoled,label=$long\n" '' "label=$long"
check "config.txt: 99 do not" cycle $C '' "dtoverlay=amoled\ndtparam=label=${long}x\ndtparam=speed=1234567\n" '' \
	"label=${long}x" speed=1234567
check "config.txt: the overlay's place" lands firmware/$C 'a=1\n' boot/firmware/overlays/amoled.dtbo
check "config.txt: overlay_prefix" lands $C 'overlay_prefix=o/\n' boot/o/amoled.dtbo
check "config.txt: a parameter too long for any line" refusal $C '' '98 characters' enable amoled "label=$long$long"
check "config.txt: an unknown parameter" refusal $C '' 'it has: speed, rotation, label' enable amoled sped=1
check "config.txt: a word for a number" refusal $C '' 'whole number' enable amoled speed=fast
check "config.txt: a section that cannot be judged" refusal $C "[gpio4=1]\n$ON" 'line 2' enable amoled

other_model() {
	image "$C" "[pi5]\n$ON"
	panels enable amoled && holds "[pi5]\n$ON$ALL$ON" && panels disable amoled && holds "[pi5]\n$ON" &&
		[ -f "$boot/overlays/amoled.dtbo" ]
}
check "config.txt: another model keeps its line and the overlay" other_model

included() {
	image "$C" 'include user.txt\n'
	printf %b "$ON" >"$boot/user.txt"
	panels enable amoled && holds 'include user.txt\n' && refuses 'user.txt, line 1' disable amoled
}
check "config.txt: an included file counts" included

check "extlinux.conf: the default entry alone" cycle $E "default b\n${ENTRY}label b\n$FDT\tappend ro\n" \
	"default b\n${ENTRY}label b\n$FDT$ADDED\tappend ro\n"
check "extlinux.conf: capitals, fdtdir and a relative path" cycle $E 'LABEL a\n  FDTDIR ../dtb\n' \
	'LABEL a\n  FDTDIR ../dtb\n  FDTOVERLAYS amoled.dtbo\n'
check "extlinux.conf: other overlays stay" cycle $E "$ENTRY#$ADDED\tfdtoverlays /b.dtbo\n" \
	"$ENTRY#$ADDED\tfdtoverlays /b.dtbo amoled.dtbo\n"
check "extlinux.conf: CRLF, a mark and no final newline" cycle $E "${BOM}label a\r\n\tfdt /dtb/board.dtb" \
	"label a\n$FDT$ADDED" "label a\n$FDT"
check "extlinux.conf: the overlay's place" lands $E "$ENTRY" boot/extlinux/amoled.dtbo
check "extlinux.conf: u-boot-update's folder" lands $E \
	'## use: u-boot-update\nlabel a\nlinux /boot/Image\nfdtdir /boot/dtb/\n' boot/dtbo/amoled.dtbo
check "extlinux.conf: the same with a boot partition" lands $E "## use: u-boot-update\n$ENTRY" boot/boot/dtbo/amoled.dtbo
check "extlinux.conf: no tree is loaded" refusal $E 'label a\n' 'no fdt or fdtdir' enable amoled --tree "$work/pi4.dtb"
check "extlinux.conf: no parameters" refusal $E "$ENTRY" 'only the Raspberry Pi' enable amoled speed=1

check "armbianEnv.txt: a new line" cycle $A 'overlays=a\n#user_overlays=b\n' 'overlays=a\n#user_overlays=b\nuser_overlays=amoled\n'
check "armbianEnv.txt: the last line counts" cycle $A 'user_overlays=a\nuser_overlays=\n' 'user_overlays=a\nuser_overlays=amoled\n'
check "armbianEnv.txt: CRLF, a mark and no final newline" cycle $A "${BOM}fdtfile=board.dtb\r\nuser_overlays=amoled-2" \
	'fdtfile=board.dtb\nuser_overlays=amoled-2 amoled\n' 'fdtfile=board.dtb\nuser_overlays=amoled-2\n'
check "armbianEnv.txt: the overlay's place" lands $A '' boot/overlay-user/amoled.dtbo
check "armbianEnv.txt: quotes" refusal $A 'user_overlays="a"\n' 'line 1' enable amoled

no_symbols() {
	image "$1" "$2"
	cp "$work/bare.dtb" "$(find "$boot" -name board.dtb)"
	refuses 'make DTC_FLAGS=-@ dtbs' enable amoled && says 'without symbols' list
}
check "a tree without symbols: config.txt" no_symbols $C ''
check "a tree without symbols: extlinux.conf" no_symbols $E "$ENTRY"
check "a tree without symbols: armbianEnv.txt" no_symbols $A 'fdtfile=board.dtb\n'
check "a missing label is named" refusal $A '' 'lacks: spi9' enable amoled-2
check "another board's overlay" refusal $A '' 'is for other,board' enable foreign
check "an unknown overlay" refusal $A '' 'no overlay' enable amoeld
check "UTF-16" refusal $C '\xff\xfea\0\n\0' UTF-16 enable amoled
check "lone carriage returns" refusal $C 'a=1\rb=2\r' 'line 1' enable amoled

broken_neighbour() {
	image "$A" 'user_overlays=b\n'
	install -D "$work/overlays/amoled-2.dtbo" "$boot/overlay-user/b.dtbo"
	refuses 'b.dtbo needs labels' enable amoled
}
check "an overlay that would take ours with it" broken_neighbour

running_board() {
	image "$C" ''
	cp "$work/pi5.dtb" "$boot/a.dtb"
	refuses --tree enable amoled || return
	mkdir -p "$root/sys/firmware/devicetree/base"
	printf 'raspberrypi,4-model-b\0brcm,bcm2711\0' >"$root/sys/firmware/devicetree/base/compatible"
	panels enable amoled
}
check "of several trees, the running board's is tried" running_board

two_files() {
	image "$A" ''
	touch "$boot/$C"
	refuses 'several boot files' enable amoled && panels enable amoled --boot-file "$file"
}
check "two boot files need a choice" two_files

dry_run() {
	image "$C" ''
	untouched says '+dtoverlay=amoled' enable -n amoled && panels enable amoled &&
		untouched says '-dtoverlay=amoled' disable --dry-run amoled
}
check "a dry run shows the change and makes none" dry_run

not_enabled() {
	image "$1" "$2"
	untouched says 'nothing changed' disable amoled
}
check "nothing to disable: config.txt" not_enabled $C "${BOM}a=1\r\n#dtoverlay=amoled"
check "nothing to disable: armbianEnv.txt" not_enabled $A "${BOM}user_overlays=amoled-2\r\na=1"

own_overlay() {
	image "$C" 'dtoverlay=sound\n'
	install -D "$work/sound.dtbo" "$boot/overlays/sound.dtbo"
	refuses 'left alone' disable sound && panels enable "$work/mine.dtbo" && panels disable mine &&
		holds 'dtoverlay=sound\n' && cmp "$work/mine.dtbo" "$boot/overlays/mine.dtbo.drm-panels.bak"
}
check "the user's overlays are not lost" own_overlay

failed_write() {
	image "$C" 'a=1\n'
	mkdir "$file.drm-panels.new"
	refuses 'nothing was changed' enable amoled
}
check "a failed write leaves every file as it was" failed_write

links() {
	image "$C" ''
	mv "$file" "$boot/real.txt" && ln -s real.txt "$file"
	panels enable amoled && [ -L "$file" ] && holds "$ON" || return
	mv "$boot/real.txt" "$work/" && ln -sf "$work/real.txt" "$file"
	refuses 'leads out of' disable amoled && holds "$ON"
}
check "a link is followed, but not out of the image" links

states() {
	diff <(panels list | grep -v '^ ' | sort) <(printf '%s\n' "$@")
}

listing() {
	image "$C" ''
	states 'fits     amoled' 'refused  amoled-2' && says 'lacks: spi9' list &&
		panels enable amoled && panels enable "$work/mine.dtbo" &&
		states 'enabled  amoled' 'enabled  mine' 'refused  amoled-2' && rm "$boot/overlays/amoled.dtbo" &&
		states 'enabled  mine' 'faulty   amoled' 'refused  amoled-2' &&
		says 'A panel for other,board' list --all && panels enable --force foreign
}
check "list agrees with enable, and shows the user's own overlay" listing

use_busybox
check "BusyBox: config.txt" cycle $C "$BOM#\r\n[pi5]\r\n" \
	"$BOM#\r\n[pi5]\r\n# Added by drm-panels\r\n[all]\r\ndtoverlay=amoled,speed=1\r\n" "$BOM#\r\n[pi5]\r\n" speed=1
check "BusyBox: extlinux.conf" cycle $E "$ENTRY" "$ENTRY$ADDED"
check "BusyBox: armbianEnv.txt" cycle $A 'user_overlays=a\n' 'user_overlays=a amoled\n'
check "BusyBox: list" listing

without_python() {
	local command

	rm "$work/busybox/python3" && image "$C" '' || return
	for command in list new {check,enable,disable,merge}' amoled'; do
		# shellcheck disable=SC2086 # the overlay is a word of its own
		refuses 'needs python3' $command || return
	done
	says drm_panels_edp modules
}
check "without Python it says so and changes nothing, but modules works" without_python

finish
