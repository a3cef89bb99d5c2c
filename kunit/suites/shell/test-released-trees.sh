#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The device trees of released versions still light their panels, through modules of the same names.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

pin_count=$(sed -n 's/^#define PIN_COUNT\s*//p' "$TOP/kunit/board/dts/pins.h")

# lights SOURCE...: the board's number of GPIO lines to a connector may differ; nothing else does.
lights() {
	sed "s/) \* 1[34] + (/) * $pin_count + (/g" "$@" | dtc -q -O dtb -o "$TMPDIR/released.dtbo" &&
		dmesg --clear && apply "$TMPDIR/released.dtbo" || return
	load_by_alias
	show
	local status=$?

	hide
	unplug
	grep -v ^event "$SLOT/report"
	! dmesg | grep -E 'drm-panels-.*(ignored|error)' && [ "$status" = 0 ] &&
		[ "$(report powered)" = 0 ] && [ "$(report violations | cut -f1)" = 0 ]
}

for name in common edp ltk104xgnct17 co5300 co5300-dsi co5300-spi; do
	check "module drm-panels-$name" modprobe -D "drm-panels-$name"
done

for source in "$TOP"/kunit/released/*/overlays/*.dts; do
	version=$(basename "${source%/overlays/*}")
	plug "$(basename "$source" .dts)"
	check "$version: $PANEL" lights "$source"
	[ -e "${source%.dts}-more.dtsi" ] || continue
	name="$version: $PANEL, with the other properties"
	if [[ $(uname -r) == 6.[12].* ]] && grep -q no-commands-in-video "${source%.dts}-more.dtsi"; then
		skip "$name" "this kernel cannot start a DSI host before its panel"
		continue
	fi
	plug "$PANEL"
	check "$name" lights "$source" "${source%.dts}-more.dtsi"
done
finish
