#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run one benchmark, with mainline's drivers at hand. Usage: bench.sh NAME [THE RIG'S PARAMETERS]
set -e

# For panel-mipi-dbi: its magic and version, then command, count, parameters; 00 is a wait.
perl -e 'print pack "a15 H*", "MIPI DBI", join "", @ARGV' \
	01 000178 fe0100 c40180 3a0155 530120 5101c0 1100 00013c 2900 \
	>/dev/shm/panel-mipi-dbi-spi.bin
printf /dev/shm >/sys/module/firmware_class/parameters/path
modprobe -a panel-edp panel-mipi-dbi

[[ $1 != @(fbdev|delays|drawing) ]] || exec "$TOP/kunit/board/guest/bench-programs.sh" "$@"
exec "$TOP/kunit/board/guest/suite.sh" "$@" gauge="$TOP/kunit/board/guest/all-memory.sh"
