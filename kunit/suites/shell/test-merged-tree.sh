#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The board has booted on the tree that version 0.2.0 merged. Its panels still light.
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

# Both must be in their connectors before a driver is loaded.
plug co5300-qspi
plug leadtek
load_chain
check "leadtek" lights_without_complaint
SLOT=$VIRTUAL/spi
check "co5300-qspi" lights_without_complaint
finish
