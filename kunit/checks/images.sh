# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# For the tests of the drm-panels command: small images, and what must become of them.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"
# shellcheck source=kunit/checks/overlays/stand-in.sh
. "$TOP/kunit/checks/overlays/stand-in.sh"
# shellcheck source=kunit/checks/command/compiled.sh
. "$TOP/kunit/checks/command/compiled.sh"

need_packages device-tree-compiler busybox python3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# That Python, and not one that a version manager puts first.
mkdir "$work/bin" && ln -s "$(command -v "$PYTHON")" "$work/bin/python3" && PATH=$work/bin:$PATH
COMMAND=$(compiled_command "$work/command") || exit
root=$work/root
boot=$root/boot
shell=()
BOM='\xef\xbb\xbf'

# tree FILE COMPATIBLES [DTC OPTION]
tree() {
	dtc -q "${@:3}" -o "$work/$1" <<<"/dts-v1/; / { compatible = $2; cpus {}; spi0: spi {}; };"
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
	"${shell[@]}" "$COMMAND" --root "$root" --overlays "$work/overlays" "$@"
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

use_busybox() {
	mkdir -p "$work/busybox"
	busybox --install -s "$work/busybox"
	ln -sf "$(command -v fdtget)" "$(command -v fdtoverlay)" "$work/busybox/"
	ln -sf "$(command -v "$PYTHON")" "$work/busybox/python3"
	shell=(env PATH="$work/busybox" sh)
}

C=config.txt ON='dtoverlay=amoled\n' ALL='# Added by drm-panels\n[all]\n'
E=extlinux/extlinux.conf FDT='\tfdt /dtb/board.dtb\n' ADDED='\tfdtoverlays amoled.dtbo\n'
ENTRY="label a\n\tkernel /Image\n$FDT"
A=armbianEnv.txt
