# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

# tree_for OVERLAY COMPATIBLES FILE: a tree with just the labels and paths that the overlay needs.
tree_for() {
	local label node path

	mkdir -p "${3%/*}"
	{
		echo "/dts-v1/; / { compatible = $2;"
		for label in $(fdtget -p "$1" /__fixups__); do
			echo "$label: $label {};"
		done
		echo '};'
	} | dtc -q -@ -o "$3" || return
	for node in $(fdtget -l "$1" /); do
		path=$(fdtget -d / "$1" "/$node" target-path)
		[ "$path" = / ] || fdtput -cp "$3" "$path" || return
	done
}
