#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Play /dev/share/steps into a panel's model, and leave its report there. Usage: replay.sh PANEL
set -e
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"

plug "$1"
dd if=/dev/share/steps of="$SLOT/replay" bs=64k iflag=fullblock status=none
grep -v ^event "$SLOT/report" >/dev/share/report.tsv
