# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Building and booting the virtual board. Source lib.sh first.

# shellcheck source=kunit/board/guest/edit-overlay.sh
. "$TOP/kunit/board/guest/edit-overlay.sh"

# board_packages KERNEL [MORE]: all at once, so that a user without root is given one command.
# KERNEL, here and below, is a name from chosen_kernel.
board_packages() {
	local source=()

	[[ -n ${KSRC-} || $1 == *+bpo ]] || source=("linux-source-$1")
	need_packages "${source[@]}" "${KERNEL_PACKAGES[@]}" device-tree-compiler libdrm-tests \
		python3 util-linux "${@:2}"
}

# Print the names that PANEL takes, on one line.
board_panels() {
	basename -s .dtso "$TOP"/kunit/board/dts/{soc/,}*.dtso | sed 's/^virtual-//' | xargs
}

# See that header. Kbuild takes this as a variable.
DMA_SPY="CFLAGS_spi/gem.o=-include $TOP/kunit/board/dma-spy.h"

# link_sources DIR PATH...: objects go beside links to the sources, so that the checkout stays clean.
link_sources() {
	local file

	mkdir -p "$1"
	find "$1" -type l -delete
	(cd "$TOP" && find "${@:2}" \( -name '*.[ch]' ! -name '*.mod.c' -o -name Kbuild -o \
		-name '*.mk' \) -printf "%p\0") | while IFS= read -rd '' file; do
		[[ $file != */* || -d $1/${file%/*} ]] || mkdir -p "$1/${file%/*}"
		ln -s "$TOP/$file" "$1/$file"
	done
}

# board_vary KERNEL-BUILD: move BOARD to a copy whose drivers are built with QUIRKS=n, or as if
# the kernel lacked the options in WITHOUT. The kernel and the tests' own modules stay as they are.
board_vary() {
	local base=$BOARD option options variables=() modules

	read -ra options <<<"${WITHOUT-}"
	for option in "${options[@]}"; do
		[[ $option == @(DRM_GEM_SHMEM_HELPER|SPI_MEM|DRM_FBDEV_EMULATION) ]] ||
			die "WITHOUT takes DRM_GEM_SHMEM_HELPER, SPI_MEM and DRM_FBDEV_EMULATION, not $option"
		variables+=("CONFIG_$option=")
	done
	[ "${QUIRKS-}" != n ] || options+=(QUIRKS)
	BOARD=$base-without$(printf -- '-%s' "${options[@]}")
	modules=$BOARD/lib/modules/$(cat "$1/include/config/kernel.release")

	say "Building the drivers without ${options[*]}"
	link_sources "$BOARD/build" Kbuild drivers
	rm -rf "${BOARD:?}"/{lib,overlays}
	cp -a "$base"/{linux,lib,overlays,*.dtb} "$BOARD"
	[ -e "$BOARD/without.h" ] || printf '#undef CONFIG_%s\n' "${options[@]}" \
		"${options[@]/%/_MODULE}" >"$BOARD/without.h"
	make -s -j"$JOBS" -C "$1" ARCH=um M="$BOARD/build" KCFLAGS="-Werror -include $BOARD/without.h" \
		"$DMA_SPY" "${variables[@]}" modules >&2 || die "the drivers did not build without ${options[*]}"
	find "$modules" -lname "$base/build/drivers/*" -delete
	find "$BOARD/build" -name '*.ko' -exec ln -st "$modules" {} +
	depmod -b "$BOARD" "${modules##*/}"
}

# board_build KERNEL FLAVOUR [MAKE VARIABLES]: build all that it runs; sets BOARD to where.
# BOARD_OUT moves that directory, so that two builds can go on side by side.
board_build() {
	local name=$1 flavour=$2 kernel modules

	shift 2
	board_packages "$name"
	kernel=$("$TOP/scripts/dev/uml-kernel.sh" "$name" "$flavour") || exit
	BOARD=${BOARD_OUT:-$TOP/out}/board-$name-$flavour
	modules=$BOARD/lib/modules/$(cat "$kernel/include/config/kernel.release")
	case $BOARD in
	*[!A-Za-z0-9/._+-]*) die "the kernel cannot build in $BOARD: use a path without spaces" ;;
	esac

	say "Building the modules for User-Mode Linux ${name%-*}"
	rm -rf "$BOARD/overlays"
	mkdir -p "$modules"
	link_sources "$BOARD/build" Kbuild drivers dts kunit
	make -sk -j"$JOBS" -C "$kernel" ARCH=um M="$BOARD/build" DRM_PANELS_TESTS=m QUIRKS=y KCFLAGS=-Werror \
		"$DMA_SPY" "$@" modules >&2 || die "the modules did not build for Linux ${name%-*}." \
		"The virtual board is tested on the kernels that Documentation/testing.md lists."

	ln -sf "$kernel/linux" "$BOARD/linux"
	rm -f "$modules"/*.ko
	{
		sed "s|\.k\?o$|.ko|; s|^|$kernel/|" "$kernel/modules.order"
		sed "s|\.k\?o$|.ko|; s|^[^/]|$BOARD/build/&|" "$BOARD/build/modules.order"
	} | xargs ln -st "$modules"
	cp "$kernel"/modules.{order,builtin,builtin.modinfo} "$modules"
	depmod -b "$BOARD" "${modules##*/}"

	"$TOP/scripts/build-overlays.sh" "$BOARD/overlays" \
		"$TOP"/kunit/board/dts/{,soc/,add-ons/}*.dtso >/dev/null
	cpp -nostdinc -undef -x assembler-with-cpp "$TOP/kunit/board/dts/board.dts" |
		dtc -@ -o "$BOARD/board.dtb"
	for name in 0.2.0 0.3.0; do
		dtc -q -o "$BOARD/merged-$name.dtb" "$TOP/kunit/released/$name/merged.dts"
	done

	[[ -z ${WITHOUT-} && ${QUIRKS-} != n ]] || board_vary "$kernel"
}

# board_boot LOG SCRIPT [ARGUMENTS]: run a script of kunit/ on the board, as root.
# The host's files are there read-only, and $BOARD_SHARE is writable at /dev/share.
# BOARD_ARGS adds to the kernel's command line. Fails if the script does.
board_boot() {
	local log=$1 run

	shift
	run=$(mktemp -d "$BOARD/run.XXXXXX")
	{
		printf '%s=%q\n' TOP "$TOP" BOARD "$BOARD" SHARE "${BOARD_SHARE:-$run}" HOST_PATH "$PATH" \
			WITHOUT "${WITHOUT-}"
		printf 'set --'
		printf ' %q' "$@"
		echo
	} >"$run/job"

	# shellcheck disable=SC2086
	{
		timeout --foreground -k 5 "${BOARD_TIMEOUT:-900}" "$BOARD/linux" mem=256M root=hostfs \
			rootfstype=hostfs ro dtb="$BOARD/board.dtb" con=null con0=null,fd:1 loglevel=7 \
			printk.time=0 printk.devkmsg=on random.trust_cpu=on kunit.autorun=1 uml_dir="$run" \
			${BOARD_TIME-time-travel=inf-cpu} \
			init=/bin/bash JOB="$run/job" ${BOARD_ARGS:-} -- "$TOP/kunit/board/guest/init.sh" \
			</dev/null 2>&1 || [[ $? != @(124|137) ]] || echo "board: timed out"
	} | tr -d '\r' |
		grep -avE 'Fixed dependency cycle|should be marked slow|^\[drm\] Init' >"$log" || true
	rm -rf "$run"
	grep -qx 'board: exit 0' "$log"
}

# Print the path of a tree whose panel comes from "drm-panels new", as a user would make it.
board_generated_tree() {
	local base=$BOARD/bare-spi.dtb panels

	panels=("$TOP/scripts/drm-panels" --tree "$base")
	cpp -nostdinc -undef -x assembler-with-cpp "$TOP/kunit/board/dts/bare-spi.dts" | dtc -q -@ -o "$base"
	"${panels[@]}" new toq206xvt-01 bus=spi0 supply=header_3v3 \
		"reset=gpio:$(fdtget "$base" /chosen reset-line)" "dc=gpio:$(fdtget "$base" /chosen dc-line)" \
		>"$BOARD/generated.dtso"
	rm -f "$BOARD/generated.dtb"
	"${panels[@]}" merge "$BOARD/generated.dtso" "$BOARD/generated.dtb" >/dev/null
	echo "$BOARD/generated.dtb"
}

# The same behind mainline's hosts: that of overlay $1, with its panel taken out and its output off.
board_generated_output() {
	local tree=$BOARD/bare-$1.dtb host slot gone words

	line() {
		echo "gpio:$(($(cpp -P -include "$TOP/kunit/board/dts/pins.h" - <<<"LINE($slot, PIN_$1)")))"
	}
	case $1 in
	leadtek-ldb)
		host=/blk-ctrl/bridge slot=SLOT_LVDS gone=(/lvds-{panel,vdd,backlight} "$host/ports/port@1/endpoint")
		words=(ltk104xgnct17 pwm=pwm:1 backlight-enable="$(line BL_EN)")
		;;
	kingtech-sn65dsi86)
		host=/edp-i2c/bridge slot=SLOT_EDP gone=(/edp-{vdd,backlight} "$host"/{aux-bus,ports/port@1})
		words=(dw1562b5z0 pwm=pwm backlight-enable="$(line BL_EN)")
		;;
	co5300-dsim)
		host=/dsi-dsim slot=SLOT_DSI gone=(/dsi-{vci,iovcc,vbat} "$host/panel@0")
		words=(toq206xvt-01 reset="$(line RESET)")
		;;
	esac
	rm -f "$BOARD/generated-$1.dtb"
	fdtoverlay -i "$BOARD/board.dtb" -o "$tree" "$BOARD/overlays/virtual-$1.dtbo" &&
		fdtput -r "$tree" "${gone[@]}" && fdtput -ts "$tree" "$host" status disabled &&
		"$TOP/scripts/drm-panels" --tree "$tree" new "${words[@]}" output="$host" power="$(line POWER)" \
			>"$BOARD/generated-$1.dtso" 2>"$BOARD/generated-$1.log" &&
		"$TOP/scripts/drm-panels" --tree "$tree" merge "$BOARD/generated-$1".{dtso,dtb} &>>"$BOARD/generated-$1.log" &&
		echo "$BOARD/generated-$1.dtb"
}

# Print the kernel arguments that suite $1, or a variant of it, needs.
board_arguments() {
	case $1 in
	allocations | faults* | lifecycle) echo kmemleak=on ;;
	fbdev-16) echo video=SPI-1:410x502-16 ;;
	fbdev-pages) echo drm_kms_helper.drm_fbdev_overalloc=200 ;;
	coarse-timers) echo highres=off ;;
	console-nomodeset) echo nomodeset ;;
	doctor-mode) echo video=DSI-1:410x502@60 video=eDP-1:1080x1920@60 video=LVDS-1:d ;;
	generated-tree) echo dtb="$(board_generated_tree)" ;;
	generated-tree-0.3.0) echo dtb="$BOARD/merged-0.3.0.dtb" ;;
	generated-tree-*) echo dtb="$(board_generated_output "${1#generated-tree-}")" ;;
	merged-tree) echo dtb="$BOARD/merged-0.2.0.dtb" ;;
	probe)
		rm -rf "$BOARD/mutants" && mkdir "$BOARD/mutants" &&
			"$PYTHON" "$TOP/kunit/checks/command/mutants.py" "$BOARD/board.dtb" "$BOARD/mutants" "${SEED:-1}"
		echo drm_kms_helper.fbdev_emulation=0
		;;
	shutdown-blanked) echo drm_kms_helper.fbdev_emulation=0 ;;
	signature) echo module.sig_enforce=1 ;;
	esac
}

# Print the lines of LOG in which the kernel complains of itself; fails if there are none.
board_complaints() {
	# UML 6.1 itself walks a new process's mappings without their lock, at its first fork.
	perl -0pe 's/WARNING: suspicious RCU((?!WARNING).)*? force_flush_all\+0x[1-9a-f]//gs' "$1" |
		grep -aE 'WARNING|BUG|Oops|Kernel panic|INFO: |OF: ERROR|Call Trace|unreferenced object'
}
