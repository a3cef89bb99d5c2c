#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The board has booted on a tree from "drm-panels new" and "drm-panels merge".
# Usage: test-generated-tree.sh [PANEL-HOST]
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

if [[ ${1-} == *-@(dsim|sn65dsi86) ]] && ! modprobe -n samsung-dsim 2>/dev/null; then
	skip "the generated overlay lights its panel" "this kernel has no samsung-dsim"
	finish
fi
plug "${1:-co5300-spi4}"
echo 1 >"$SLOT/one_rail"
echo 1 >"$SLOT/few_wires"
load_chain
load_chain
check "the generated overlay lights its panel" lights_without_complaint
finish
