# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The boards' own trees, and which overlay goes on which. Needs KERNEL.

declare -A BOARD_SOURCE=(
	[firefly-rk3399]=$KERNEL/arch/arm64/boot/dts/rockchip/rk3399-firefly.dts
	[imx8mp-evk]=$KERNEL/arch/arm64/boot/dts/freescale/imx8mp-evk.dts
	[mangopi-mq-r]=$KERNEL/arch/arm/boot/dts/allwinner/sun8i-t113s-mangopi-mq-r-t113.dts
	[mba8mpxl]=$KERNEL/arch/arm64/boot/dts/freescale/imx8mp-tqma8mpql-mba8mpxl.dts
	[quartz64-a]=$KERNEL/arch/arm64/boot/dts/rockchip/rk3566-quartz64-a.dts
	[rpi0]=$TOP/kunit/checks/overlays/rpi0.dts
	[rpi02]=$TOP/kunit/checks/overlays/rpi02.dts
	[rpi3]=$TOP/kunit/checks/overlays/rpi3.dts
	[rpi4]=$TOP/kunit/checks/overlays/rpi4.dts
	[rpi5]=$TOP/kunit/checks/overlays/rpi5.dts
	[virtual]=$TOP/kunit/board/dts/board.dts
)

# Print the boards that overlay $1 is for, going by its name.
boards_of() {
	local board

	[[ $1 != rpi-*-spi ]] || echo rpi0 rpi02
	[[ $1 != rpi-* ]] || echo rpi3 rpi4 rpi5
	for board in "${!BOARD_SOURCE[@]}"; do
		[[ $1 != "$board"-* ]] || echo "$board"
	done
}

# compile_tree SOURCE OUTPUT: with symbols, as a board's tree needs for overlays.
compile_tree() {
	cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$TOP/dts" \
		-I "$KERNEL/scripts/dtc/include-prefixes" -o "$2.dts" "$1" &&
		dtc -q -@ -i "${1%/*}" -I dts -O dtb -o "$2" "$2.dts"
}

# kernel_tree NAME: compile the kernel's NAME.dts to NAME.dtb.
kernel_tree() {
	compile_tree "$(find "$KERNEL"/arch/arm{,64}/boot/dts -name "$1.dts" | head -n 1)" "$1.dtb"
}

# Print dtc's warnings about a compiled tree. An overlay can disable a node but not
# delete it, so the checks that count disabled nodes are left to drm-panels check.
dtc_warnings() {
	dtc -Wno-unique_unit_address -Wno-graph_endpoint -Wno-avoid_unnecessary_addr_size \
		-I dtb -O dtb -o /dev/null "$1" 2>&1 | sed 's/^[^ ]*: //' | sort
}
