#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build a User-Mode Linux kernel into the cache, once, and print its directory.
# Usage: uml-kernel.sh NAME [debug|plain], with a name such as 6.12 from lib.sh's chosen_kernel
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

name=$1
flavour=${2:-debug}
configs=("$TOP"/kunit/board/config/base{,-optional}.config)
[ "$flavour" = plain ] || configs+=("$TOP"/kunit/board/config/debug{,-optional}.config)
build=$CACHE/uml-$name-$flavour
wanted=$(grep -h '^CONFIG' "${configs[@]}")
files=0

need_packages "${KERNEL_PACKAGES[@]}"
source=$(chosen_source "$name")
kmake=(make -C "$source" O="$build" ARCH=um)
lock "uml-$name-$flavour"
mkdir -p "$build"

# A user's own tree may have been edited since.
if [[ $name == *-* && -e $build/wanted.config ]] &&
	find "$source" -name .git -prune -o -type f -newer "$build/wanted.config" -print -quit |
	grep -q .; then
	rm -f "$build"/{wanted.config,.built}
fi

if [ "$wanted" != "$(cat "$build/wanted.config" 2>/dev/null)" ]; then
	echo "$wanted" >"$build/new.config"
	"${kmake[@]}" -s KCONFIG_ALLCONFIG="$build/new.config" allnoconfig >&2 ||
		die "could not configure $source"
	if dropped=$(cat "$build/.config" "$TOP"/kunit/board/config/*-optional.config |
		grep -vxFf - "$build/new.config"); then
		die "the virtual board is not ported to Linux ${name%-*}, which lacks ${dropped//$'\n'/ }"
	fi
	mv "$build/new.config" "$build/wanted.config"
fi

taken=$(grep -xFf "$build/.config" "$build/wanted.config")
headers=("$TOP"/kunit/board/config/*.h)
taken+=$'\n'$(cat "${headers[@]}")
if [ "$taken" != "$(cat "$build/.built" 2>/dev/null)" ]; then
	rm -f "$build/.built"
	cp "${headers[@]}" "$build"
	# shellcheck disable=SC2016 # make expands it, as arch/um has a file of the same name
	kmake+=(CFLAGS_try-catch.o="-include no-case-timeout.h" CFLAGS_request_sock.o="-include no-tcp.h"
		CFLAGS_stacktrace.o='$(if $(filter kernel,$(obj)),-include no-stack-search.h)')
	# Benchmarks need the usual flags.
	[ "$flavour" = plain ] || kmake+=(KCFLAGS="$QUICK_BUILD_CFLAGS")
	say "Building User-Mode Linux ${name%-*} ($flavour): some minutes, once"
	"${kmake[@]}" -j"$JOBS" 2>&1 | tee "$build/build.log" |
		while read -r step _; do
			[ "$step" = CC ] && ((++files % 100 == 0)) || continue
			say "  $files files compiled"
		done || die "the kernel did not build: see $build/build.log"
	echo "$taken" >"$build/.built"
fi
echo "$build"
