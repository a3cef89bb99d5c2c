#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run one KUnit suite, then look for leaks. Usage: suite.sh NAME [THE RIG'S PARAMETERS]
set -e

debug=/sys/kernel/debug

if [ -d $debug/failslab ]; then
	for allocator in failslab fail_page_alloc; do
		echo 0 >$debug/$allocator/ignore-gfp-wait
		echo 0 >$debug/$allocator/verbose
	done
fi

grep -o '^drm-panels-\S*' "$TOP/drivers/modules.mk" | xargs modprobe -a panel-lvds
modprobe -a fsl-ldb ti-sn65dsi8{3,6} spi-rockchip-sfc
# Linux 6.1 does not have it.
modprobe -q samsung-dsim || true
# These suites leave supplies on, as a boot loader does. The kernel cuts unused ones 30 s after boot.
[[ $1 != @(console|reset|takeover) ]] || sleep 31
# The rig is the only client.
echo 0 >/sys/module/drm_kms_helper/parameters/fbdev_emulation
modprobe drm-panels-rig overlays="$BOARD/overlays" gauge="$TOP/kunit/board/guest/memory.sh" \
	${WITHOUT:+"without=${WITHOUT// /,}"} "${@:2}"
modprobe "drm-panels-$1-test"

if grep -q kmemleak=on /proc/cmdline; then
	# It suspects only what is five seconds old, and was unchanged at the scan before.
	sleep 6
	echo scan >$debug/kmemleak
	echo scan >$debug/kmemleak
	# The boot and this shell's forks raise false alarms, and never enter a driver.
	# drm_edid_read_base_block() loses the block if it cannot allocate the wrapper around it.
	# A block that a driver loses is still reported, by its wrapper.
	awk -v suite="$1" '
		/^unreferenced/ { object = $0 }
		/^  comm / {
			object = object $0
			getline; getline
			edid = suite == "allocations" && object ~ /size 128/ && /^ *00 ff ff ff ff ff ff 00/
			if (object !~ /"(bash|swapper)"/ && !edid)
				print object "\n" $0
		}' $debug/kmemleak
fi
