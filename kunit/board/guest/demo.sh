#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Show one panel with the distribution's own programs. Usage: demo.sh PANEL
# shellcheck disable=SC2119 # apply has a default
set -eE
trap 'echo "demo: failed at: $BASH_COMMAND"' ERR
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"

BACKGROUND=204060

photograph() {
	cat "$SLOT/glass" >"/dev/share/$1.ppm"
	echo "demo: $1 is on the screen"
}

# The last pixel of the panel is this colour, as far as RGB565 carries it.
corner_is() {
	local pixel

	pixel=$(tail -c 3 "$SLOT/glass" | od -An -tx1 | tr -d ' ')
	(((0x$pixel & 0xf8fcf8) == 0x$1))
}

# fim maps /dev/fb0 and draws a picture there, in which red grows to the right and blue downwards.
run_fim() {
	local width height device=fb

	# The board has no VT. Only an old fim needs S to do without, and a new one then insists on it.
	[[ $(fim --version 2>&1) != *"IMproved 0.5"* ]] || device=fb=S
	IFS=, read -r width height </sys/class/graphics/fb0/virtual_size
	perl -e 'my ($w, $h) = @ARGV;
		print "P6\n$w $h\n255\n";
		for my $y (1 .. $h) {
			print pack "C*", map { 255 * $_ / $w, 0, 255 * $y / $h } 1 .. $w;
		}' "$width" "$height" >/dev/shm/picture.ppm
	sleep 1000 | fim --output-device "$device" --device /dev/fb0 --quiet --no-rc-file \
		/dev/shm/picture.ppm >/dev/share/fim.log 2>&1 &
	await corner_is f800f8
	photograph fim
	kill $! "$(jobs -p %%)"
}

run_sway() {
	local home=/dev/shm/sway sway

	install -d -o nobody -m 700 $home
	cat >$home/config <<-END
		xwayland disable
		output * bg #$BACKGROUND solid_color
		bar {
			position top
			font DejaVu Sans 20
			status_command echo sway on $PANEL && exec sleep 1000
		}
	END
	mount -t tmpfs tmpfs /run
	SEATD_VTBOUND=0 seatd -u nobody -l error &
	await test -S /run/seatd.sock

	HOME=$home XDG_RUNTIME_DIR=$home WLR_RENDERER=pixman WLR_BACKENDS=drm \
		WLR_DRM_DEVICES=/dev/dri/card0 WLR_LIBINPUT_NO_DEVICES=1 \
		setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups \
		sway -c $home/config >/dev/share/sway.log 2>&1 &
	sway=$!
	await corner_is $BACKGROUND
	sleep 1
	photograph sway
	kill $sway "$(jobs -p %?seatd)"
}

plug "$1"
apply
load_chain
echo "demo: loaded by alias:" "$(cut -d ' ' -f 1 /proc/modules | grep -vE 'board|^drm_d' |
	sed 's/^drm_panels_//' | xargs)"

show
sleep 1
hide
[ -e /dev/fb0 ] || blank
show
sleep 0.2
photograph modetest
cat "$SLOT/report" >/dev/share/trace.tsv
hide

if [ -e /dev/fb0 ]; then
	chmod 666 /dev/dri/card0
	run_fim
	run_sway
fi
cat "$SLOT/report" >/dev/share/final.tsv
