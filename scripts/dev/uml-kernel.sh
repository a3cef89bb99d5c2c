#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build a User-Mode Linux kernel into the cache, once, and print its directory.
# Usage: uml-kernel.sh VERSION [debug|plain]
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

version=$1
flavour=${2:-debug}
parts=(base)
[ "$flavour" = plain ] || parts+=(debug)
configs=()
for part in "${parts[@]}"; do
	for config in "$TOP/kunit/board/config/$part"{,"-$version"}.config; do
		[ ! -e "$config" ] || configs+=("$config")
	done
done
build=$CACHE/uml-$version-$flavour
wanted=$(grep -h '^CONFIG' "${configs[@]}")
files=0

need_packages "${KERNEL_PACKAGES[@]}"
lock "uml-$version-$flavour"
if [ "$wanted" != "$(cat "$build/.built" 2>/dev/null)" ]; then
	source=$(kernel_source "$version")
	kmake=(make -C "$source" O="$build" ARCH=um)

	say "Building User-Mode Linux $version ($flavour): some minutes, once"
	mkdir -p "$build"
	echo "$wanted" >"$build/wanted.config"
	"${kmake[@]}" -s KCONFIG_ALLCONFIG="$build/wanted.config" allnoconfig >&2
	if dropped=$(grep -vxFf "$build/.config" "$build/wanted.config"); then
		die "Linux $version did not take: $dropped"
	fi
	"${kmake[@]}" -j"$JOBS" 2>&1 | tee "$build/build.log" |
		while read -r step _; do
			[ "$step" = CC ] && ((++files % 100 == 0)) || continue
			say "  $files files compiled"
		done || die "the kernel did not build: see $build/build.log"
	echo "$wanted" >"$build/.built"
fi
echo "$build"
