#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Debian's stock kernels under QEMU: with the virtual board in the tree, and on two real SoCs.
# Usage: check-qemu.sh [board|races|sabrelite|ast2600-evb...], which boots only those
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/dev/debian-kernel.sh
. "$TOP/scripts/dev/debian-kernel.sh"
# shellcheck source=scripts/dev/board.sh
. "$TOP/scripts/dev/board.sh"
# shellcheck source=kunit/checks/qemu/guest.sh
. "$TOP/kunit/checks/qemu/guest.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

OUT=$TOP/out/qemu
# One for each connector.
panels=(kingtech leadtek co5300-dsi co5300-qspi)
virt=(-M virt -cpu cortex-a53 -m 512 -nic none)
# With several CPUs, the guest's clock runs on while this machine is busy with something else.
no_watchdogs='nowatchdog rcupdate.rcu_cpu_stall_suppress=1'
# Debian's kernel has no KASAN. With these, memory that is used after it is freed holds poison.
poison='slub_debug=FZP page_poison=1'
pictures=(flips damage wake load)

# guest_passed CASE: else show what the guest said of it.
guest_passed() {
	grep -qx "passed: $1" "$log" || { grep "^$1: " "$log" || tail "$log"; false; }
}

kernel_is_quiet() {
	grep -qx 'reboot: Restarting system' "$log" ||
		{ grep -m1 -A40 'Internal error' "$log" || tail "$log"; return 1; }
	! board_complaints "$log"
}

# virt_tree NAME CPUS: this kernel cannot apply an overlay, so do what a boot loader would.
virt_tree() {
	local sources=("${panels[@]/#/$TOP/kunit/board/dts/virtual-}") said

	said=$("$qemu" "${virt[@]}" -smp "$2" -display none -M dumpdtb="$OUT/virt.dtb" 2>&1) ||
		die "$said"
	{
		dtc -q -O dts "$OUT/virt.dtb"
		cpp -nostdinc -undef -x assembler-with-cpp "$TOP/kunit/board/dts/board.dtsi"
	} | dtc -q -@ -o "$OUT/virt-base.dtb" &&
		"$TOP/scripts/build-overlays.sh" "$OUT/overlays" "${sources[@]/%/.dtso}" >/dev/null &&
		fdtoverlay -i "$OUT/virt-base.dtb" -o "$OUT/$1.dtb" "$OUT"/overlays/*.dtbo
}

prepare_arm64() {
	local ours

	[ "${arch-}" != arm64 ] || return 0
	mapfile -t ours < <(grep -o '^drm-panels-[^ ]*' "$TOP/drivers/modules.mk")
	choose_guest arm64 && build_modules DRM_PANELS_TESTS=m &&
		build_initramfs "${ours[@]}" drm-panels-board fixed pwm_bl
}

# The i.MX restarts through its watchdog.
prepare_armhf() {
	[ "${arch-}" != armhf ] || return 0
	choose_guest armhf && build_modules CONFIG_DRM_PANELS_{EDP,LTK104XGNCT17,CO5300_DSI}= &&
		build_initramfs drm-panels-co5300-spi leds-gpio spi-imx gpio-mxc imx2_wdt \
			spi-aspeed-smc gpio-aspeed || return
	kernel=$(chosen_kernel) && board_build "$kernel" debug
}

run_board() {
	local panel

	{ prepare_arm64 && virt_tree board 1; } || die "could not build the guest"
	# With -icount the guest's clock counts instructions, so a busy host breaks no interval.
	boot board "-- board ${panels[*]}" "${virt[@]}" -smp 1 -serial stdio -icount shift=0,sleep=off

	check "$release loads the virtual board" guest_passed board
	for panel in "${panels[@]}"; do
		check "$panel: loads by alias, lights, blanks, wakes and breaks no rule" guest_passed "$panel"
	done
	check "the kernel warns of nothing, and shuts down" kernel_is_quiet
}

# The health check, and on DSI the request for a frame after it, are more threads to meet.
# Only its supply can make the Leadtek fail.
races_tree() {
	local tree=$OUT/races.dtb

	virt_tree races 4 &&
		fdtput "$tree" /spi/panel@0 chipone,health-check-ms 100 -t u &&
		fdtput "$tree" /dsi/panel@0 chipone,health-check-ms 100 -t u &&
		fdtput "$tree" /dsi/panel@0 chipone,command-mode &&
		fdtput "$tree" /lvds-vdd compatible drm-panels,virtual-regulator -t s
}

run_races() {
	local panel

	{ prepare_arm64 && races_tree; } || die "could not build the guest"
	boot races "$no_watchdogs $poison -- races ${panels[*]}" "${virt[@]}" -smp 4 -serial stdio

	check "$release loads the virtual board with 4 CPUs" guest_passed board
	for panel in "${panels[@]}"; do
		check "$panel: is right after a load from every side" guest_passed "$panel-load"
		[ "$panel" != co5300-qspi ] || check "$panel: TE interrupted that load" guest_passed te
		check "$panel: is right after faults under load" guest_passed "$panel-faults"
		check "$panel: is right after its host was unbound under both" guest_passed "$panel-unbind"
	done
	check "the kernel warns of nothing with 4 CPUs, and shuts down" kernel_is_quiet
}

# soc_tree MACHINE WORD...: the kernel's tree, with the overlay that a user gets from these words.
soc_tree() {
	local source command=("$TOP/scripts/drm-panels" --tree "$OUT/$1-base.dtb")

	rm -f "$OUT/$1.dtb"
	source=$(kernel_source 6.12) &&
		cpp -nostdinc -undef -x assembler-with-cpp -I"$source"/{arch/arm/boot/dts,include} \
			"$HERE/$1.dts" | dtc -q -@ -o "$OUT/$1-base.dtb" &&
		"${command[@]}" new toq206xvt-01 "${@:2}" >"$OUT/$1.dtso" &&
		"${command[@]}" merge "$OUT/$1.dtso" "$OUT/$1.dtb" >/dev/null
}

# replays MACHINE MODEL: its trace, into that model. This leaves the pictures in $BOARD_SHARE.
replays() {
	"$PYTHON" "$TOP/scripts/dev/waveforms/qemu_trace.py" "$1" "$OUT/$1.trace" "$BOARD_SHARE" &&
		rm "$OUT/$1.trace" || return
	board_boot "$BOARD_SHARE/log" "$TOP/kunit/board/guest/replay.sh" "$2" ${#pictures[@]} ||
		{ tail "$BOARD_SHARE/log" && return 1; }
	rm "$BOARD_SHARE"/steps.*
	grep -P '^violations\t0\t' "$BOARD_SHARE/report.tsv" ||
		{ grep -E '^(violations|fault)' "$BOARD_SHARE/report.tsv" && return 1; }
}

# is_exact NAME FILE: the model's picture has the checksum that the guest gave for its own.
is_exact() {
	grep -xF "client: picture $1 $(md5sum <"$2")" "$log" || { echo "it differs: $2" && return 1; }
}

# run_soc MACHINE CPUS MODEL KERNEL-ARGUMENTS QEMU-ARGUMENT...
run_soc() {
	local i BOARD_SHARE=$OUT/$1

	rm -rf "$BOARD_SHARE" && mkdir "$BOARD_SHARE" || exit
	boot "$1" "$no_watchdogs $4 -- soc $2" -M "$1" -smp "$2" "${@:5}" \
		-trace memory_region_ops_write -D "$OUT/$1.trace"

	check "$1: the driver binds behind the SoC's own, with $2 CPUs" guest_passed drivers
	check "$1: no call of the client fails" guest_passed client
	check "$1: the kernel warns of nothing, and shuts down" kernel_is_quiet
	check "$1: the trace breaks no rule of the model $3" replays "$1" "$3"
	for i in "${!pictures[@]}"; do
		check "$1: the noise is exact after the ${pictures[i]}" \
			is_exact "${pictures[i]}" "$BOARD_SHARE/$((i + 1)).ppm"
	done
}

run_sabrelite() {
	{
		prepare_armhf && soc_tree sabrelite bus=ecspi1 cs=0 disable=flash \
			reset=GPIO3_IO00 dc=GPIO3_IO01 enable=GPIO3_IO02
	} || die "could not build the guest"
	run_soc sabrelite 4 co5300-spi4 console=ttymxc1 -m 1G -serial null -serial stdio
}

run_ast2600-evb() {
	{
		prepare_armhf && soc_tree ast2600-evb bus=spi1 cs=0 disable=/ahb/spi@1e630000/flash@0 \
			reset=gpio0:8 enable=gpio0:10 wiring=quad
	} || die "could not build the guest"
	run_soc ast2600-evb 2 co5300-qspi 'console=ttyS4 vmalloc=512M' -serial stdio
}

all=(board races sabrelite ast2600-evb)
[ $# != 0 ] || set -- "${all[@]}"
for name; do
	[[ " ${all[*]} " == *" $name "* ]] || die "no boot $name: choose from ${all[*]}"
done
if [ "$(dpkg --print-architecture)" != amd64 ]; then
	skip "qemu" "needs amd64"
	finish
fi
need_packages qemu-{system-arm,user} gcc-{aarch64-linux-gnu,arm-linux-gnueabihf} \
	libc6-dev-{arm64,armhf}-cross make libelf1 kmod cpio cpp xz-utils device-tree-compiler
mkdir -p "$OUT"

for name; do
	"run_$name"
done
finish
