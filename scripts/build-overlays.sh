#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Compile the overlays with cpp and dtc alone, so that it works on the board too.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

usage="usage: ${0##*/} [OUTDIR [SOURCE.dtso...]]
Compiles each SOURCE (default: the project's own) to OUTDIR/NAME.dtbo (default: out/overlays)."

case ${1-} in
-h | --help)
	echo "$usage"
	exit
	;;
-*) die "unknown option $1
$usage" ;;
esac

out=${1:-$TOP/out/overlays}
sources=("${@:2}")
if [ ${#sources[@]} = 0 ]; then
	shopt -s nullglob
	sources=("$TOP"/{dts/*,kunit/board/dts}/*.dtso)
fi

declare -A seen
for source in "${sources[@]}"; do
	[[ $source == *.dtso ]] || die "$source: an overlay's source must be named NAME.dtso"
	[ -f "$source" ] || die "$source: no such file"
	name=${source##*/}
	[ -z "${seen[$name]-}" ] || die "${seen[$name]} and $source would both become ${name%.dtso}.dtbo"
	seen[$name]=$source
done

command -v cpp >/dev/null || need_packages cpp
command -v dtc >/dev/null || need_packages device-tree-compiler
mkdir -p "$out"
# Beside the products, so that a finished overlay replaces the old one in one step.
work=$(mktemp -d "$out/.build.XXXXXX")
trap 'rm -rf "$work"' EXIT

# These checks misread fragments and __overrides__; the tests run them on the merged trees.
quiet=(-Wno-graph_port -Wno-graph_endpoint -Wno-gpios_property)

for source in "${sources[@]}"; do
	name=$(basename "$source" .dtso)
	folder=$(dirname "$source")
	options=(-@)
	# The virtual board's are applied at run time, when the kernel leaks symbols and warns of them.
	# Their register blocks take the size of their addresses from its tree.
	[[ $(realpath "$folder") != */kunit/board/dts?(/*) ]] ||
		options=(-Wno-{reg_format,unit_address_vs_reg,avoid_default_addr_size,graph_child_address})
	cpp -nostdinc -undef -x assembler-with-cpp -I "$TOP/dts" -I "$folder" -I "$TOP/dts/include" \
		-o "$work/$name.dts" "$source" || die "$source: cpp failed"
	dtc "${options[@]}" "${quiet[@]}" -I dts -O dtb -o "$work/$name.dtbo" "$work/$name.dts" ||
		die "$source: dtc failed"
	mv "$work/$name.dtbo" "$out/"
done
