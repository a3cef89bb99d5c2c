#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The SPI panel as /dev/fb0. Usage: test-fbdev.sh [BITS A PIXEL, as the command line has them]
# shellcheck disable=SC2317,SC2119 # functions are called through check; apply has a default
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

FB=/sys/class/graphics/fb0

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
check "it has ${1:-32} bits a pixel" equals "$(cat $FB/bits_per_pixel)" "${1:-32}"

# paint PAGE HEX-BYTE [write]: fill a page, through a mapping or by write().
paint() {
	python3 -IS -c 'import mmap, os, sys, time
size, fd = 410 * 502 * int(sys.argv[1]) // 8, os.open("/dev/fb0", os.O_RDWR)
start, pixels = int(sys.argv[2]) * size, bytes.fromhex(sys.argv[3]) * size
if sys.argv[4:]:
    os.pwrite(fd, pixels, start)
else:
    memory = mmap.mmap(fd, start + size)
    memory[start:] = pixels
time.sleep(0.5)' "$(cat $FB/bits_per_pixel)" "$@"
}

# shows HEX-BYTE: in the last pixel.
shows() {
	equals "$(tail -c 3 "$SLOT/glass" | od -An -tx1 | tr -d ' ')" "$1$1$1"
}

sleep 10
check "a panel that nothing has used stays off" equals "$(report power_ups)" 0
check "drawing lights it" eval 'paint 0 ff && shows ff'
echo 4 >$FB/blank
check "but not once it has been blanked" eval 'paint 0 ff write && ! is_lit'
echo 0 >$FB/blank

if [ "$(cat $FB/virtual_size)" != 410,502 ]; then
	paint 1 00
	echo 0,502 >$FB/pan
	check "the second page follows a mapping" eval 'paint 1 ff && shows ff'
	echo 0,0 >$FB/pan
	echo 0,502 >$FB/pan
	check "and write()" eval 'paint 1 00 write && shows 00'
	paint 0 ff
	check "but not the first page" shows 00
	card_is_seen() {
		"$TOP/scripts/drm-panels" card && sleep 0.5 && shows ff
	}
	check "the test card is drawn where it can be seen" card_is_seen
	finish
fi

check "a mapped framebuffer follows a panel at 55 Hz" follows_the_panel

driver=/sys/bus/spi/drivers/drm-panels-co5300-spi

# The kernel warns if such a wait gets no vertical blank.
unbinds_under_a_wait_for_vsync() {
	# FBIO_WAITFORVSYNC, until the device has gone.
	perl -e 'open(F, "+<", "/dev/fb0") or die; 1 while ioctl(F, 0x40044620, $zero = pack("L", 0))' &
	sleep 0.105
	echo spi0.0 >"$driver"/unbind && wait && echo spi0.0 >"$driver"/bind &&
		! dmesg | grep 'vblank wait timed out'
}
check "it may be unbound while a program waits for vsync" unbinds_under_a_wait_for_vsync

# fbdev's commit waits for a client's modeset. The unbind must not free fbdev before it has ended.
unbinds_under_a_waiting_commit() {
	PYTHONPATH=$TOP/kunit/board/guest python3 -BS -c 'import os, sys, time, kms
card = kms.Card()
fb = card.new_buffer()[0]
card.light(fb)
card.call("drmModeSetCrtc", card.crtc, 0, 0, 0, None, 0, None)
time.sleep(3)
if not os.fork():
    sys.exit(card.light(fb))
for path, text in ("/dev/fb0", "pixels"), (sys.argv[1], "spi0.0"):
    time.sleep(0.02)
    with open(path, "w") as file:
        file.write(text)
os.wait()' "$driver"/unbind && echo spi0.0 >"$driver"/bind && ! dmesg | grep 'BUG'
}
check "or while fbdev waits for a modeset" unbinds_under_a_waiting_commit

# The mapping keeps fbdev's memory, and its deferred work, beyond the driver.
python3 -IS "$TOP/kunit/board/guest/animate.py" "$SLOT/report" >/dev/null 2>&1 &
await grep -q /dev/fb0 "/proc/$!/maps"
unplug
check "the panel may go while a program draws" equals "$(report powered)" 0
wait

finish
