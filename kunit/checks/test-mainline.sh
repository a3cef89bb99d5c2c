#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels check and new, with our panels in the place of those on mainline's boards.
# This is a board for each kind of host. command/mainline.py takes any number of trees.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=kunit/checks/boards.sh
. "$(dirname "$0")/boards.sh"

# The outputs that new knows, and then other hosts.
OUTPUTS=(imx6q-icore-ofcap10 imx8mp-skov-revb-mi1010ait-1cp1 imx8mn-bsh-smm-s2 imx8mq-evk imx8mm-phg
	rk3399-pinebook-pro rk3399-pinephone-pro rk3566-anbernic-rg353p px30-engicam-px30-core-ctouch2-of10
	stm32mp157c-dk2 sun50i-a64-pinephone-1.2 r8a774a1-beacon-rzg2m-kit mt8183-kukui-krane-sku176
	sc7180-acer-aspire1)
OTHERS=(x1e80100-qcp tegra30-asus-nexus7-grouper-PM269 exynos4412-trats2 sun8i-a83t-tbs-a711 mt8195-cherry-tomato-r2)
SPI=(rk3568-rock-3a imx6q-wandboard imx8mp-evk stm32mp157c-dk2 k3-am625-beagleplay sun8i-h3-orangepi-pc
	imx8mp-verdin-wifi-dev)

for name in "${OUTPUTS[@]}" "${OTHERS[@]}" "${SPI[@]}"; do
	[ -e "$name.dtb" ] || kernel_tree "$name"
done

# sweep MODE BOARD...: none of the boards' own panels may be left out.
sweep() {
	local boards=("${@:2}")

	"$PYTHON" "$TOP/kunit/checks/command/mainline.py" "$1" "$KERNEL" "${boards[@]/%/.dtb}" | tee said &&
		{ [[ $1 == @(spi|every) ]] || ! grep -q 'left out' said; }
}
check "no false alarm" sweep swap "${OUTPUTS[@]}" "${OTHERS[@]}"
check "replace= works" sweep replace "${OUTPUTS[@]}" "${OTHERS[@]}"
check "output= links what the board's authors did" sweep output "${OUTPUTS[@]}"
check "each output that new offers gets an overlay" sweep every "${OUTPUTS[@]}" "${SPI[@]}"
check "whatever new prints for SPI, check accepts" sweep spi "${SPI[@]}"
finish
