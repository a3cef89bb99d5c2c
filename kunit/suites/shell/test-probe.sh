#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels check finds a fault in a panel's node if, and only if, its driver does not bind.
# board.sh has made the nodes, with checks/command/mutants.py.
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

modprobe -a drm-panels-{edp,ltk104xgnct17,co5300-dsi,co5300-spi}
for panel in $(cut -d ' ' -f 2 "$BOARD/mutants/verdicts" | uniq); do
	plug "$panel"
	check "$panel" python3 -IS "$TOP/kunit/suites/shell/probe.py" "$BOARD/mutants" "$panel" "$SLOT"
done
finish
