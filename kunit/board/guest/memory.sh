#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Write to $1 the bytes that the kernel has in use: live slab objects, large blocks, vmalloc, stacks.

# The kernel starts this with no files open.
exec </dev/null >/dev/null 2>&1

# A kernel without debugging has no slabinfo; the gauge is then coarser.
shopt -s nullglob

# Shrinking also empties KASAN's quarantine of freed objects.
echo 2 >/proc/sys/vm/drop_caches
for cache in /sys/kernel/slab/*/shrink; do
	echo 1 >"$cache"
done

# Meminfo's Slab has large blocks and whole slabs; take from it the slabs' free room.
/usr/bin/awk '
	FILENAME ~ /meminfo/ && /^(Slab|VmallocUsed|KernelStack):/ { bytes += $2 * 1024 }
	FILENAME ~ /slabinfo/ && FNR > 2 { bytes -= $15 * $6 * 4096 - $2 * $4 }
	END { printf "%d", bytes }
' /proc/meminfo /proc/sl[a]binfo >"$1"
