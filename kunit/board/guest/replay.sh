#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Play /dev/share/steps into a panel's model, and leave its report there.
# Usage: replay.sh PANEL [PARTS]
# With PARTS, play that many files steps.N instead, and leave the picture after each as N.ppm.
set -e
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"

play() {
	dd if="/dev/share/$1" of="$SLOT/replay" bs=64k iflag=fullblock status=none
}

plug "$1"
[ $# != 1 ] || play steps
for ((part = 1; part <= ${2-0}; part++)); do
	play "steps.$part"
	cat "$SLOT/glass" >"/dev/share/$part.ppm"
done
grep -v ^event "$SLOT/report" >/dev/share/report.tsv
