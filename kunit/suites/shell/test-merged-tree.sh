#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The board has booted on the tree that version 0.2.0 merged. Its panels still light.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

lights() {
	show && hide &&
		[ "$(report violations | cut -f1)" = 0 ] && ! dmesg | grep -E 'drm-panels-.*(ignored|error)'
}

# Both must be in their connectors before a driver is loaded.
plug co5300-qspi
plug leadtek
load_chain
check "leadtek" lights
SLOT=$VIRTUAL/spi
check "co5300-qspi" lights
finish
