#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The SPI panel as /dev/fb0. Usage: test-fbdev.sh [BITS A PIXEL, as the command line has them]
# shellcheck disable=SC2317,SC2119 # functions are called through check; apply has a default
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

equals() {
	[ "$1" = "$2" ] || { echo "$1, not $2" && false; }
}

follows_the_panel() {
	equals "$(fbdev_rate)" 55 && equals "$(report torn)" 0 &&
		equals "$(report violations | cut -f1)" 0
}

plug co5300-qspi
echo 18182 >"$SLOT/frame_us"
apply
load_by_alias
if [[ $WITHOUT == *DRM_FBDEV_EMULATION* ]]; then
	check "there is no /dev/fb0" test ! -e /dev/fb0
	check "modetest lights the panel" show
	hide
	finish
fi
check "it has ${1:-32} bits a pixel" equals "$(cat /sys/class/graphics/fb0/bits_per_pixel)" "${1:-32}"
check "a mapped framebuffer follows a panel at 55 Hz" follows_the_panel

# The kernel warns if such a wait gets no vertical blank.
unbinds_under_a_wait_for_vsync() {
	local driver=/sys/bus/spi/drivers/drm-panels-co5300-spi

	# FBIO_WAITFORVSYNC, until the device has gone.
	perl -e 'open(F, "+<", "/dev/fb0") or die; 1 while ioctl(F, 0x40044620, $zero = pack("L", 0))' &
	sleep 0.105
	echo spi0.0 >"$driver"/unbind && wait && echo spi0.0 >"$driver"/bind &&
		! dmesg | grep 'vblank wait timed out'
}
check "it may be unbound while a program waits for vsync" unbinds_under_a_wait_for_vsync

# The mapping keeps fbdev's memory, and its deferred work, beyond the driver.
python3 -IS "$TOP/kunit/board/guest/animate.py" "$SLOT/report" >/dev/null 2>&1 &
await grep -q /dev/fb0 "/proc/$!/maps"
unplug
check "the panel may go while a program draws" equals "$(report powered)" 0
wait

finish
