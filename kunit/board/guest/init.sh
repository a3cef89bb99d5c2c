#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The virtual board's first process: mount, run the job's script, power off.

# shellcheck source=/dev/null
. "$JOB"
# The host's path comes last, for a program that the distribution does not have.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin:$HOST_PATH

mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs devtmpfs /dev
ln -s /proc/self/fd /dev/fd
mkdir /dev/shm /dev/share
mount -t tmpfs tmpfs /dev/shm
# Only the old system call takes the bare path, which every kernel understands.
LIBMOUNT_FORCE_MOUNT2=always mount -t hostfs -o "$SHARE" hostfs /dev/share

# Not a tmpfs on /tmp: that would hide a checkout that lies there.
export TOP BOARD WITHOUT TMPDIR=/dev/shm MODPROBE_OPTIONS="-d $BOARD"

# Through the kernel's log, so that the two stay in order and nothing is lost at power-off.
bash "$@" 2>&1 | while IFS= read -r line || [ -n "$line" ]; do
	printf '<5>%s\n' "${line:0:900}" >/dev/kmsg
done
echo "<5>board: exit ${PIPESTATUS[0]}" >/dev/kmsg

umount /dev/share
# LINUX_REBOOT_CMD_POWER_OFF, which shuts every device down first.
exec perl -e 'syscall(169, 0xfee1dead, 0x28121969, 0x4321fedc)'
