#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The benchmarks that are programs. Run through bench.sh, which prepares mainline's driver.
# Usage: bench-programs.sh fbdev | delays | drawing WIRING [WORD...]
set -e
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"

DEFAULT_HZ=40000000
FASTEST_HZ=50000000
# A page fault is slow here, so Python should keep the memory that a frame has used.
export MALLOC_TOP_PAD_=16000000

# wire WIRING HZ: qspi or spi4, with -te if TE is wired; or mainline, which is on spi4 without TE.
wire() {
	local edit="s/(spi-max-frequency = ).*/\\1<$2>;/"

	if [ "$1" = mainline ]; then
		plug co5300-spi4
		echo 1 | tee "$SLOT/few_wires" >"$SLOT/one_rail"
		echo "$2" >"$SLOT/clock_hz"
	else
		plug "co5300-${1%-te}"
	fi
	for knob in "${KNOBS[@]}"; do
		echo "${knob#*=}" >"$SLOT/${knob%=*}"
	done

	case $1 in
	mainline) apply "$BOARD/overlays/mainline-mipi-dbi.dtbo" ;;
	*-te) apply_edited "$edit" ;;
	*) apply_edited "$edit; $UNWIRE_TE" ;;
	esac
	load_by_alias
	echo 0 >/sys/class/graphics/fb0/blank
	await is_lit
}

program() {
	python3 -BES "$TOP/kunit/board/guest/bench-$1.py" "$SLOT" "${@:2}"
}

# fbdev WIRING WHO ROW
fbdev() {
	local rate

	wire "$1" $FASTEST_HZ
	rate=$(fbdev_rate)
	echo "figure fbdev-$3 $2 $((rate * 1000000))"
	unplug
}

# delays WIRING WHO SUFFIX
delays() {
	wire "$1" $FASTEST_HZ
	program delays "$2" "$3" $FASTEST_HZ
	unplug
}

drawing() {
	local lines=1

	[[ $1 != qspi* ]] || lines=4
	wire "$1" $DEFAULT_HZ
	program drawing "$1" $((lines * DEFAULT_HZ)) /dev/share "${@:2}"
}

KNOBS=(transfer_us=30 whole_updates=1)
case $1 in
fbdev)
	KNOBS=()
	fbdev qspi-te ours co5300-qspi
	fbdev spi4-te ours co5300-spi4
	fbdev mainline mainline co5300-spi4
	;;
delays)
	delays spi4-te ours -te
	delays spi4 ours ''
	delays mainline mainline ''
	;;
drawing)
	# The scan as others measured it. At 59 Hz, a program at 60 Hz meets every phase in a second.
	KNOBS+=(frame_us=16949 te_us=578)
	drawing "${@:2}"
	;;
esac
echo "ok 1 $1"
