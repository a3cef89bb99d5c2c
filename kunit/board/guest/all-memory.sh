#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Write to $1 the bytes of all pages that are in use, apart from files, shmem and programs.
# Unlike memory.sh it misses no allocator, but it cannot be used with KASAN, which grows by itself.

# The kernel starts this with no files open.
exec </dev/null >/dev/null 2>&1

echo 2 >/proc/sys/vm/drop_caches

# MemFree leaves out the free pages that are kept for each CPU, which zoneinfo counts.
/usr/bin/awk '
	/^MemTotal:/ { bytes += $2 * 1024 }
	/^(MemFree|Cached|AnonPages|PageTables):/ { bytes -= $2 * 1024 }
	$1 == "count:" { bytes -= $2 * 4096 }
	END { printf "%d", bytes }
' /proc/meminfo /proc/zoneinfo >"$1"
