#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels list, enable and disable, on small images made here.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

need_packages device-tree-compiler busybox
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/root
boot=$root/boot
shell=()
BOM='\xef\xbb\xbf'

# tree FILE COMPATIBLES [DTC OPTION]
tree() {
	dtc -q "${@:3}" -o "$work/$1" <<<"/dts-v1/; / { compatible = $2; spi0: spi {}; };"
}

# overlay FILE BOARD LABEL DEVICE
overlay() {
	dtc -q -@ -o "$work/$1" <<-END
		/dts-v1/; /plugin/;
		/ {
			compatible = "$2";
			description = "A panel for $2";
			fragment@0 { target = <&$3>; __overlay__ { p: panel { compatible = "$4"; }; }; };
			__overrides__ { speed = <&p>, "speed:0"; rotation = <&p>, "rotation:0"; label = <&p>, "label"; };
		};
	END
}

mkdir "$work/overlays"
tree pi4.dtb '"raspberrypi,4-model-b", "brcm,bcm2711"' -@
tree pi5.dtb '"raspberrypi,5-model-b", "brcm,bcm2712"' -@
tree bare.dtb '"raspberrypi,4-model-b", "brcm,bcm2711"'
overlay overlays/amoled.dtbo brcm,bcm2711 spi0 chipone,co5300
overlay overlays/amoled-2.dtbo brcm,bcm2711 spi9 chipone,co5300
overlay overlays/foreign.dtbo other,board spi0 chipone,co5300
overlay mine.dtbo brcm,bcm2711 spi0 leadtek,ltk104xgnct17
overlay sound.dtbo brcm,bcm2711 spi0 other,codec

panels() {
	"${shell[@]}" "$TOP/scripts/drm-panels" --root "$root" --overlays "$work/overlays" "$@"
}

# image FILE TEXT: a new image with this boot file. TEXT is expanded as by printf %b.
image() {
	rm -rf "$root"
	file=$boot/$1
	mkdir -p "${file%/*}" "$boot/dtb"
	printf %b "$2" >"$file"
	case $1 in
	*config.txt) cp "$work/pi4.dtb" "${file%/*}/board.dtb" ;;
	*) cp "$work/pi4.dtb" "$boot/dtb/board.dtb" ;;
	esac
}

holds() {
	printf %b "$1" | cmp - "$file" || { cat -A "$file" && false; }
}

snapshot() {
	find "$root" -printf '%p %i %s %T@\n'
}

# untouched COMMAND...: it succeeds, and writes nothing to the image.
untouched() {
	local before

	before=$(snapshot)
	"$@" && [ "$before" = "$(snapshot)" ]
}

says() {
	local output

	output=$(panels "${@:2}" 2>&1) || return
	echo "$output"
	[[ $output == *"$1"* ]]
}

refuses() {
	local output before

	before=$(find "$root" -type f -exec cksum {} +)
	output=$(panels "${@:2}" 2>&1)
	[ $? = 2 ] && echo "$output" && [[ $output == *"$1"* ]] &&
		[ "$before" = "$(find "$root" -type f -exec cksum {} +)" ]
}

# refusal FILE TEXT MESSAGE ARGUMENT...
refusal() {
	image "$1" "$2" && refuses "${@:3}"
}

# cycle FILE BEFORE ENABLED [DISABLED [PARAM...]]: enable twice, then disable.
cycle() {
	image "$1" "$2"
	panels enable amoled "${@:5}" && holds "$3" && untouched panels enable amoled "${@:5}" &&
		panels disable amoled && holds "${4-$2}" && [ -z "$(find "$root" -name 'amoled*')" ]
}

# lands FILE TEXT PATH: the overlay is copied to PATH in the image, and the old file is kept.
lands() {
	image "$1" "$2"
	chmod 600 "$file"
	panels enable amoled && cmp "$work/overlays/amoled.dtbo" "$root/$3" &&
		cmp <(printf %b "$2") "$file.drm-panels.bak" &&
		[ "$(stat -c %a "$file" "$file.drm-panels.bak")" = $'600\n600' ]
}

C=config.txt ON='dtoverlay=amoled\n' ALL='# Added by drm-panels\n[all]\n'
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

E=extlinux/extlinux.conf FDT='\tfdt /dtb/board.dtb\n' ADDED='\tfdtoverlays amoled.dtbo\n'
ENTRY="label a\n\tkernel /Image\n$FDT"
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

A=armbianEnv.txt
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

listing() {
	image "$C" "$ON"
	diff <(panels list | grep -v '^ ' | sort) <(printf 'enabled  amoled\nfits     amoled-2\n') &&
		says 'A panel for other,board' list --all && panels enable --force foreign
}
check "list shows what fits and what is enabled" listing

mkdir "$work/busybox"
busybox --install -s "$work/busybox"
ln -s "$(command -v fdtget)" "$(command -v fdtoverlay)" "$work/busybox/"
shell=(env PATH="$work/busybox" sh)
check "BusyBox: config.txt" cycle $C "$BOM#\r\n[pi5]\r\n" \
	"$BOM#\r\n[pi5]\r\n# Added by drm-panels\r\n[all]\r\ndtoverlay=amoled,speed=1\r\n" "$BOM#\r\n[pi5]\r\n" speed=1
check "BusyBox: extlinux.conf" cycle $E "$ENTRY" "$ENTRY$ADDED"
check "BusyBox: armbianEnv.txt" cycle $A 'user_overlays=a\n' 'user_overlays=a amoled\n'
check "BusyBox: list" listing

finish
