#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The kernel sources in Debian's backports. Nothing is installed, and apt's settings stay.
# Usage: backports.sh newest       print the newest version, such as 7.3
#        backports.sh tarball 7.3  download that source into the cache, and print its path
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=scripts/dev/debian-kernel.sh
. "$TOP/scripts/dev/debian-kernel.sh"

has_apt || die "KERNEL=newest needs Debian; KSRC=DIR takes any kernel tree"

case ${1-} in
newest)
	backports_kernel
	;;
tarball)
	files=$(debian_unpack "$BACKPORTS" "linux-source-$2")
	echo "$files/usr/src/linux-source-$2.tar.xz"
	;;
*) die "usage: backports.sh newest | tarball VERSION" ;;
esac
