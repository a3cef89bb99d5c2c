#!/bin/bash-static
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2317 # the sourced script calls the functions
# The first process under QEMU. Usage: init NAME [ARGUMENT...], which runs qemu-NAME.sh.

export PATH=/usr/bin:/bin
/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /etc/modprobe.d
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs devtmpfs /dev
ln -s /proc/self/fd /dev/fd
# shellcheck source=kunit/board/guest/lib.sh
. /lib.sh
# shellcheck source=kunit/board/guest/qemu-lib.sh
. /qemu-lib.sh

# shellcheck source=/dev/null
. "/qemu-$1.sh" "${@:2}"
# Not every machine can switch itself off. QEMU ends at a restart too.
reboot -f
