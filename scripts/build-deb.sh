#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build the drm-panels-dkms package and print its path.
# Usage: build-deb.sh [OUTDIR]
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

[[ $# -le 1 && ${1-} != -* ]] || die "usage: ${0##*/} [OUTDIR]"
out=${1:-$TOP/out}
need_packages build-essential debhelper dh-dkms device-tree-compiler

# dpkg-buildpackage writes into the source and beside it, so it gets a copy.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/drm-panels" "$out"
cp -R "$TOP"/{Kbuild,Makefile,dkms.conf,Documentation,debian,drivers,dts,scripts} "$work/drm-panels/"
install -D -m 644 "$TOP/kunit/README.md" "$work/drm-panels/kunit/README.md"
cd "$work/drm-panels"
if ! dpkg-buildpackage --build=binary --no-sign >"$work/log" 2>&1; then
	cat "$work/log" >&2
	die "the package did not build"
fi
cd "$OLDPWD"
for deb in "$work"/*.deb; do
	mv "$deb" "$out/"
	echo "$out/${deb##*/}"
done
