#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The boot files that released versions wrote, and the overlays that those name, still work.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=kunit/checks/images.sh
. "$(dirname "$0")/images.sh"

need_packages cpp device-tree-compiler python3
KERNEL=$(KERNEL='' chosen_source) || exit
# shellcheck source=kunit/checks/overlays/trees.sh
. "$TOP/kunit/checks/overlays/trees.sh"
cd "$TOP" || exit

panels() {
	"$COMMAND" --overlays "$work/overlays" "$@"
}

# switches_off KIND BOARD TREE COPY: in that image of $RELEASED, which has its overlay at COPY.
switches_off() {
	local root=$work/$1 copy=$work/$1/boot/$4 tree=$work/$1/boot/$3/board.dtb name backup

	name=$(basename "$copy" .dtbo)
	rm -rf "$root"
	cp -r "$RELEASED/boot/$1" "$root" && tree_for "$work/overlays/$name.dtbo" "$2" "$tree" &&
		install -D "$work/overlays/$name.dtbo" "$copy" || return
	backup=$(cd "$RELEASED/boot/$1" && find . -name '*.drm-panels.bak')

	panels --root "$root" list | grep -x "enabled  $name" &&
		panels --root "$root" disable "$name" &&
		diff "$RELEASED/boot/$1/$backup" "$root/${backup%.drm-panels.bak}" && [ ! -e "$copy" ] &&
		panels --root "$root" list | grep -x "fits     $name"
}

# still_works BOARD.dtso: on mainline's tree of that name.
still_works() {
	local name

	name=$(basename "$1" .dtso)
	image "$E" "$ENTRY" && (cd "$work" && kernel_tree "$name") && cp "$work/$name.dtb" "$boot/dtb/board.dtb" &&
		panels --root "$root" check "$1" && panels --root "$root" enable "$1" &&
		panels --root "$root" list | grep -x "enabled  $name" &&
		panels --root "$root" disable "$name" && holds "$ENTRY"
}

# has_overlay NAME [PARAMETER...]
has_overlay() {
	local parameter

	ls "$work/overlays/$1.dtbo" || return
	for parameter in "${@:2}"; do
		fdtget -t bx "$work/overlays/$1.dtbo" /__overrides__ "$parameter" || return
	done
}

# says TEXT ARGUMENT...
says() {
	local output

	output=$(panels "${@:2}" 2>&1)
	echo "$output"
	[[ $output == *"$1"* ]]
}

installs() {
	local -x DESTDIR=$work/stage PREFIX=/opt/panels

	scripts/install.sh && "$DESTDIR$PREFIX/bin/drm-panels" list --all | grep rpi-toq206xvt-01-spi &&
		scripts/install.sh --uninstall && ! find "$DESTDIR" -type f | grep .
}

check "scripts/build-overlays.sh builds the overlays" scripts/build-overlays.sh "$work/overlays"
check "scripts/install.sh installs and uninstalls" installs

for RELEASED in "$TOP"/kunit/released/*.*; do
	version=${RELEASED##*/}
	check "$version: config.txt is listed and disabled" switches_off raspberrypi \
		'"raspberrypi,4-model-b", "brcm,bcm2711"' firmware firmware/overlays/rpi-toq206xvt-01-spi.dtbo
	for source in "$RELEASED"/new/*.dtso; do
		[ ! -e "$source" ] || check "$version: ${source##*/} from new is checked, enabled and disabled" \
			still_works "$source"
	done
done

# Later versions wrote these files in the same way.
RELEASED=$TOP/kunit/released/0.1.0
check "0.1.0: extlinux.conf is listed and disabled" switches_off extlinux \
	'"fsl,imx8mp-evk"' dtb extlinux/imx8mp-evk-ltk104xgnct17-lvds.dtbo
check "0.1.0: u-boot-update's extlinux.conf is listed and disabled" switches_off u-boot-update \
	'"firefly,firefly-rk3399"' dtb dtbo/firefly-rk3399-dw1562b5z0-edp.dtbo
check "0.1.0: armbianEnv.txt is listed and disabled" switches_off armbian \
	'"pine64,quartz64-a"' dtb overlay-user/quartz64-a-toq206xvt-01-qspi.dtbo

while read -ra words; do
	check "a boot file may name ${words[0]}" has_overlay "${words[@]}"
done <"$TOP/kunit/released/overlay-names"

check "drm-panels -h" says 'usage: drm-panels' -h
check "enable without an overlay" says 'enable needs an overlay' enable
check "merge without an overlay" says 'merge needs an overlay' merge
check "doctor with an argument" says 'doctor takes no arguments' doctor now
finish
