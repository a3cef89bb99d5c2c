#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The device trees of released versions still light their panels.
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

for source in "$TOP"/kunit/released/*/overlays/*; do
	version=$(basename "${source%/overlays/*}")
	panel=$(basename "${source%-more.dtsi}" .dts)
	if [[ $source == *.dts ]]; then
		plug "$panel"
		check "$version: $panel" lights "$source"
		continue
	fi

	name="$version: $panel, with the other properties"
	if [[ $(uname -r) == 6.[12].* ]] && grep -q no-commands-in-video "$source"; then
		skip "$name" "this kernel cannot start a DSI host before its panel"
		continue
	fi
	base=${source%-more.dtsi}.dts
	[ -e "$base" ] || base=$TOP/kunit/released/0.1.0/overlays/$panel.dts
	plug "$panel"
	check "$name" lights "$base" "$source"
done
finish
