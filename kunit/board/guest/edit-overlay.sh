# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Sourced both on the virtual board and on the PC.

# edit_overlay PANEL SED-SCRIPT FILE: write that panel's overlay to FILE, with its source so edited.
edit_overlay() {
	dtc -q -I dtb "$BOARD/overlays/virtual-$1.dtbo" | sed -E "$2" | dtc -q -O dtb -o "$3"
}

# A sed script for that. The pin's fixup needs a property, and the driver ignores this one.
# shellcheck disable=SC2034
UNWIRE_TE=s/te-gpios/spi-unwired/g
