#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor on the SPI panel: its reset, its bus, its framebuffer and the initramfs.
# shellcheck disable=SC2317,SC2119 # the cases are called through check; apply has a default
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

unblank() {
	echo 0 >/sys/class/graphics/fb0/blank && sleep 0.5
}

# draw_failing OPERATIONS: that many fail, from the next on.
draw_failing() {
	echo "$1" >$VIRTUAL/fail
	# In one write, so that the window stays whole and the next operation is the pixels.
	dd if=/dev/urandom of=/dev/fb0 bs=900000 count=1 iflag=fullblock 2>/dev/null
	sleep 0.5
}

# initramfs MODULE...: on a board with an encrypted disk.
initramfs() {
	local root

	root=$(mktemp -d)
	mkdir -p "$IMAGE"/{boot,etc} "$root/lib/modules"
	echo 'root UUID=1 none luks' >"$IMAGE/etc/crypttab"
	(cd "$root/lib/modules" && touch "${@/%/.ko}" && cd "$root" && find . | cpio --quiet -o -H newc) |
		gzip >"$IMAGE/boot/initrd.img-$RELEASE"
}

as_the_hooks_would() {
	# shellcheck disable=SC2046 # one word for each module
	initramfs $("$TOP/scripts/drm-panels" modules) && finds_nothing
}

second_framebuffer() {
	finds "second framebuffer" 'is /dev/fb1' 'fbcon=map:1' && follow_advice && await is_lit
}

modprobe -a drm-panels-{ltk104xgnct17,co5300-spi}
wire co5300-spi4 '/reset-gpios/s/0x01>/0>/'
unblank
check "a reset of the wrong polarity" eval '! is_lit && finds "reset polarity" GPIO_ACTIVE_LOW'

wire co5300-qspi
unblank
draw_failing 1
check "an error that a retry has overcome is no fault" finds_nothing \
	'note: recovered: .*cannot send pixels'
draw_failing 100000
check "one that lasts is" finds "driver error" 'cannot send pixels'
echo 0 >$VIRTUAL/fail
echo 1 >"$SLOT/te_dead"
sleep 3
check "a TE that has stopped is noted" finds_nothing 'te silent' 'note: no TE'

if command -v lsinitramfs >/dev/null; then
	initramfs drm-panels-common drm-panels-co5300
	check "modules missing from the initramfs" finds "not in the initramfs" \
		'lacks drm_panels_board, drm_panels_co5300_spi,'
	check "none is missing if the hooks have run" as_the_hooks_would
	rm "$IMAGE/etc/crypttab"
else
	skip "the initramfs" "needs lsinitramfs"
fi

wire leadtek '' fbdev
unblank
plug co5300-qspi
apply
check "the panel is the second framebuffer, and the advice lights it" second_framebuffer

finish
