#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Measure a mapped /dev/fb0. Run through bench.sh, which prepares mainline's driver.
set -e
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"

# measure PANEL WHO [OVERLAY]
measure() {
	local rate

	plug "$1"
	if [ "$2" = mainline ]; then
		echo 1 | tee "$SLOT/few_wires" >"$SLOT/one_rail"
	fi
	apply "${@:3}"
	load_by_alias
	rate=$(fbdev_rate)
	echo "figure fbdev-$1 $2 $((rate * 1000000))"
	unplug
}

measure co5300-qspi ours
measure co5300-spi4 ours
measure co5300-spi4 mainline "$BOARD/overlays/mainline-mipi-dbi.dtbo"
echo "ok 1 fbdev"
