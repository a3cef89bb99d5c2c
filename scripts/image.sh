#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The steps that Yocto and Buildroot share to put a panel into an image.
set -euo pipefail
shopt -s nullglob inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

usage="usage: ${0##*/} STEP [ARGUMENT...]

  modules                 check the settings, and print the modules that the overlay needs
  configure CONFIG        add their options to a kernel's .config; run olddefconfig next
  check-config CONFIG     fail unless the kernel has kept those options
  tree [TREE.dtb...]      print the tree that the overlay is for
  built-in VMLINUX        print the compatibles that this kernel has built-in drivers for
  check TREE ROOT [LIST]  fail if the overlay has a fault, or a driver is neither in ROOT nor in
                          LIST, which is from built-in; without LIST, only known drivers count
  merge TREE PATH...      replace each file of TREE's name under PATH with the merged tree
  extlinux TREE ROOT      enable the overlay in ROOT/boot/extlinux/extlinux.conf
  raspberrypi TREE BOOT   enable the overlay in BOOT/config.txt

The settings come from the environment: DRM_PANELS_OVERLAY, _METHOD, _PARAMETERS, _TREE and _FORCE.
CPATH names the kernel's include folder, for an overlay that needs its dt-bindings.
See Documentation/images.md."

overlay=${DRM_PANELS_OVERLAY-}
method=${DRM_PANELS_METHOD:-merge}
parameters=${DRM_PANELS_PARAMETERS-}
parameters=${parameters//[[:space:]]/,}
named_tree=${DRM_PANELS_TREE-}
force=${DRM_PANELS_FORCE:-0}

# Set source and name.
read_settings() {
	local shipped=("$TOP"/dts/*/*.dtso) found=("$TOP"/dts/*/"$overlay".dts[o])

	case $overlay in
	*.dtso)
		[ -f "$overlay" ] || die "DRM_PANELS_OVERLAY: there is no file $overlay"
		source=$(realpath -s -- "$overlay")
		;;
	*/* | *.dtbo | *.dts) die "DRM_PANELS_OVERLAY: $overlay is not an overlay's source, NAME.dtso" ;;
	*)
		[ ${#found[@]} = 1 ] || die "DRM_PANELS_OVERLAY: \"$overlay\" is neither the path of a .dtso" \
			"file nor one of: $(basename -s .dtso "${shipped[@]}" | xargs)"
		source=${found[0]}
		;;
	esac
	name=$(basename "$source" .dtso)

	[[ $name =~ ^[A-Za-z0-9_][A-Za-z0-9_.+-]*$ ]] ||
		die "DRM_PANELS_OVERLAY: name the file with letters, digits and - _ . +, not \"$name\""
	[[ $method == @(merge|extlinux|raspberrypi) ]] ||
		die "DRM_PANELS_METHOD is merge, extlinux or raspberrypi, not \"$method\""
	[[ -z $parameters || $method == raspberrypi ]] ||
		die "DRM_PANELS_PARAMETERS: only the Raspberry Pi's firmware takes parameters"
	[[ $force == [01] ]] || die "DRM_PANELS_FORCE is 0 or 1, not \"$force\""
}

# Print the bus of each node that has compatible $1 in the source on standard input: spi or mipi-dsi.
# The nodes above it tell, by their names or their targets. Else its own properties do.
buses_of() {
	tr '\n' ' ' | sed 's/&{\([^}]*\)}/\1/g; s/[{};]/&\n/g' | awk -v name="\"$1\"" '
		function bus(text) { return text ~ /dsi/ ? "mipi-dsi" : text ~ /spi|sfc/ ? "spi" : "" }
		/{$/ { above[depth + 1] = bus($0) ? bus($0) : above[depth]; own[++depth] = ours[depth] = "" }
		/^[ \t]*target(-path)? *=/ { above[depth] = bus($0) }
		/^[ \t]*(spi-|dc-gpio|chipone,(quad-protocol|whole-rows))/ { own[depth] = "spi" }
		/^[ \t]*compatible *=/ { ours[depth] = index($0, name) }
		/}$/ {
			if (ours[depth])
				print above[depth] ? above[depth] : own[depth] ? own[depth] : "mipi-dsi"
			depth--
		}'
}

# Without dtc, Python or the kernel's headers, which Buildroot does not have yet when it asks.
step_modules() {
	local text compatible module buses bus modules=()

	text=$(sed '/^[[:space:]]*#[[:space:]]*include *<dt-bindings/d' "$source" |
		cpp -w -P -nostdinc -undef -x assembler-with-cpp -I "${source%/*}" -I "$TOP/dts" \
			-I "$TOP/dts/include") || die "$source: cpp failed"
	while read -r compatible module buses _; do
		for bus in $(buses_of "$compatible" <<<"$text"); do
			# The CO5300 has a module for each bus, under one compatible.
			[[ $buses == @(spi|mipi-dsi) && $buses != "$bus" ]] || modules+=("$module")
		done
	done < <("$TOP/scripts/list-panels.sh")
	[ ${#modules[@]} -gt 0 ] || die "$source describes none of the panels of drm-panels"
	printf '%s\n' "${modules[@]}" | sort -u
}

# Print the settings in the fragments of module $1. A DSI host selects all that its panel needs.
fragment_lines() {
	grep -h ^CONFIG_ "$TOP"/images/kernel/{drm-panels-common,"$1"}.cf[g]
}

# has_option CONFIG A|B
has_option() {
	grep -qE "^CONFIG_($2)=[ym]" "$1"
}

# An option that is y or m already stays so.
step_configure() {
	local modules module line option

	modules=$(step_modules)
	for module in $modules; do
		for line in $(fragment_lines "$module"); do
			option=${line%=*}
			has_option "$1" "${option#CONFIG_}" ||
				sed -i -e "\$a $line" -e "/^# $option is not set/d" "$1"
		done
	done
}

step_check_config() {
	local modules module option missing

	modules=$(step_modules)
	for module in $modules; do
		missing=
		for option in $(fragment_lines "$module" | sed 's/^CONFIG_//; s/=.*//') \
			$("$TOP/scripts/list-panels.sh" | grep -F " $module " | cut -d ' ' -f 5- | sort -u); do
			has_option "$1" "$option" || missing+="${missing:+, }CONFIG_${option//|/ or CONFIG_}"
		done
		[ -z "$missing" ] || die "$module needs $missing, which $1 lacks. Enable what that depends on," \
			"or the driver of the panel's host, and configure the kernel again."
	done
}

# Set compiled.
compile() {
	"$TOP/scripts/build-overlays.sh" "$work" "$source"
	compiled=$work/$name.dtbo
}

boards_of() {
	fdtget -d '' -t s "$1" / compatible | tr ' ' '\n'
}

step_tree() {
	local boards tree trees=() chosen=()

	compile
	boards=$(boards_of "$compiled")
	for tree; do
		[[ $tree == *.dtb ]] || continue
		[ -f "$tree" ] || die "$tree: no such file"
		# Such as the Raspberry Pi's overlay_map.dtb.
		[ -n "$(boards_of "$tree")" ] || continue
		trees+=("$tree")
		if [ -n "$named_tree" ]; then
			[ "$(basename "$tree" .dtb)" = "$(basename -- "$named_tree" .dtb)" ] || continue
		elif [[ -n $boards && $force = 0 ]]; then
			grep -qxF "$boards" <(boards_of "$tree") || continue
		fi
		chosen+=("$tree")
	done

	[ ${#trees[@]} -gt 0 ] || die "the kernel builds no device tree to apply $name to:" \
		"set KERNEL_DEVICETREE in Yocto, or BR2_LINUX_KERNEL_INTREE_DTS_NAME in Buildroot"
	if [ ${#chosen[@]} = 0 ]; then
		[ -z "$named_tree" ] || die "DRM_PANELS_TREE: $named_tree is not one of: ${trees[*]##*/}"
		die "$name is for ${boards//$'\n'/ or }, and none of these trees is: ${trees[*]##*/}"
	fi
	# The Pi's firmware applies it to whichever tree it loads, so one is needed only for the checks.
	[[ ${#chosen[@]} = 1 || $method = raspberrypi ]] ||
		die "$name may be for several trees; set DRM_PANELS_TREE to one of: ${chosen[*]##*/}"
	echo "${chosen[0]}"
}

# panels ROOT ARGUMENT...: its advice is reworded for one who has settings and no command line.
panels() {
	local options=(--root "$1" --overlays "$work")

	[ "$force" = 0 ] || options+=(--force)
	"$TOP/scripts/drm-panels" "${options[@]}" "${@:2}" 2>&1 |
		sed 's/--force/DRM_PANELS_FORCE/; s/ Reboot for it .*//' >&2
}

# A struct of_device_id holds its compatible in a long array, after two arrays that are empty.
step_built_in() {
	LC_ALL=C grep -aoP '\x00{32}\K[\w,.+/-]+(?=\x00{32})' "$1" | sort -u ||
		die "$1 is not an uncompressed kernel"
}

step_check() {
	local modules module
	local -x DRM_PANELS_BUILT_IN=${3-}

	modules=$(step_modules)
	for module in $modules; do
		grep -qs "/$module\.ko[.a-z]*:" /dev/null "$2"/lib/modules/*/modules.dep ||
			die "$name needs the module $module, which was left out of the image"
	done
	compile
	say "Checking $name on ${1##*/}"
	panels "$2" --tree "$1" check "$compiled" ${parameters:+"$parameters"} || case $?,$force in
	1,1) ;;
	1,0) die "$name has the faults above. If they are false alarms, set DRM_PANELS_FORCE." ;;
	*) exit 1 ;;
	esac
}

step_merge() {
	local path copy copies=() said

	for path in "${@:2}"; do
		[ ! -e "$path" ] || mapfile -t -O ${#copies[@]} copies < <(find "$path" -type f -name "${1##*/}")
	done
	[ ${#copies[@]} -gt 0 ] || die "there is no ${1##*/} in ${*:2} to merge $name into"
	compile
	# Its advice on success is for a tree under a new name.
	said=$(panels "$work" --tree "$1" merge "$compiled" "$work/merged-tree.dtb" 2>&1) ||
		{ say "$said" && exit 1; }
	for copy in "${copies[@]}"; do
		install -m 644 "$work/merged-tree.dtb" "$copy"
		say "Merged $name into $copy"
	done
}

step_extlinux() {
	local file=$2/boot/extlinux/extlinux.conf tree=(--tree "$1")

	[ -f "$file" ] || die "the root filesystem has no /boot/extlinux/extlinux.conf; use the method merge"
	# The file's own choice is the one that boots.
	! grep -qiE '^\s*(fdt|devicetree)\s' "$file" || tree=()
	compile
	panels "$2" --boot-file "$file" "${tree[@]}" enable "$compiled"
	find "$2/boot" -name '*.drm-panels.bak' -delete
}

# On a copy that is laid out as the boot partition will be, with the tree beside config.txt.
step_raspberrypi() {
	local copy=$work/boot

	[ -f "$2/config.txt" ] || die "there is no $2/config.txt; use the method merge"
	cp -RL "$2" "$copy"
	cp "$1" "$copy/"
	compile
	# With no word at all, enable would keep the parameters of an earlier build.
	panels "$copy" --boot-file "$copy/config.txt" --tree "$1" enable "$compiled" "$parameters"
	(cd "$copy" && find . -path ./config.txt -print -o -name "$name.dtbo" -print) | while read -r file; do
		install -D -m 644 "$copy/$file" "$2/$file"
	done
}

case ${1-},$# in
-h,1 | --help,1)
	echo "$usage"
	exit
	;;
modules,1 | tree,* | merge,[3-9]) ;;
configure,2 | check-config,2) [ -s "$2" ] || die "$2 is not a kernel's .config" ;;
built-in,2) ;;
check,4) [[ -d $3 && -s $4 ]] || die "$3 is no folder, or $4 no list" ;;
check,3 | extlinux,3 | raspberrypi,3) [ -d "$3" ] || die "$3: no such folder" ;;
*) die "unknown step, or the wrong number of arguments: $*
$usage" ;;
esac
read_settings
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"step_${1//-/_}" "${@:2}"
