#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Light a panel as a console would, and record a user's program on it.
# Usage: run.sh PANEL OVERLAY SECONDS FOLDER PATH COMMAND
set -e
# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"

# What the benchmark takes a real SPI controller to need.
TRANSFER_US=30

plug "$1"
if [ "$SLOT" = "$VIRTUAL/spi" ]; then
	echo $TRANSFER_US >"$SLOT/transfer_us"
	echo 1 >"$SLOT/whole_updates"
else
	echo 1 >"$SLOT/fbdev"
	echo 1 >"$SLOT/paced"
fi
apply "$2"
load_chain
await test -e /dev/fb0
echo 0 >/sys/class/graphics/fb0/blank
await is_lit

export HOME=/dev/shm/home XDG_RUNTIME_DIR=/dev/shm/home LANG=C.UTF-8
install -d -m 700 $HOME
cd "$4"
python3 -BES "$TOP/kunit/board/guest/record.py" "$SLOT" "$3" "$5" "$6"
cat "$SLOT/report" >/dev/share/final.tsv
