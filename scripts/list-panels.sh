#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Print "COMPATIBLE MODULE BUSES CONNECTOR OPTION..." for each entry of the drivers' of_match tables.
set -eu
cd "${0%/*}/../drivers"

grep ^drm-panels- modules.mk | while read -r module _ source buses connector _ options; do
	[ "$buses" != - ] || continue
	compatibles=$(sed -n 's/.*\.compatible = "\([^"]*\)".*/\1/p' "$source"/*.c)
	[ -n "$compatibles" ] || { echo "error: drivers/$source has no of_match table" >&2 && exit 1; }
	for compatible in $compatibles; do
		echo "$compatible $module $buses $connector $options"
	done
done
