#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# DKMS's steps, which keep a driver that fails to build from stopping the others.
# DKMS fixes its list of modules before it builds, and gives up if one is missing. So a failed one
# gets a marker in its place: an ELF file that holds only the reason, in the field "unbuilt".
set -euo pipefail
shopt -s nullglob

# build KDIR FOLDER/MODULE... -- MAKE-ARGUMENT...: a module is listed after those that it needs.
build() {
	local kmake=(make -C "$1" M="$PWD") modules=() module name buses needs drivers=0
	local -A unbuilt=()

	shift
	while [ "$1" != -- ]; do
		modules+=("$1")
		shift
	done
	kmake+=("${@:2}" modules)
	"${kmake[@]}" && return

	# Kbuild links no module if one fails, so switch them on one by one.
	for module in "${modules[@]}"; do
		unbuilt[${module##*/}]="it failed to build"
	done
	for module in "${modules[@]}"; do
		name=${module##*/}
		read -r _ _ _ buses _ needs _ < <(grep "^$name\s" drivers/modules.mk)
		if [[ -v unbuilt[$needs] ]]; then
			unbuilt[$name]="it needs $needs"
			continue
		fi
		echo "Trying $name"
		make_with "$name" || continue
		unset "unbuilt[$name]"
		[ "$buses" = - ] || drivers=$((drivers + 1))
	done
	[ "$drivers" != 0 ] || { echo "error: no driver was built" >&2 && exit 1; }

	# A failed attempt may have changed the others' files.
	make_with ''
	for module in "${modules[@]}"; do
		[[ -v unbuilt[${module##*/}] ]] || continue
		printf '.section .modinfo\n.asciz "unbuilt=%s"\n' "${unbuilt[${module##*/}]}" |
			as -o "$module.ko"
	done
}

# Make the modules that have built so far, and module $1.
make_with() {
	local name symbol off=()

	for name in "${!unbuilt[@]}"; do
		symbol=${name//-/_}
		[ "$name" = "$1" ] || off+=("CONFIG_${symbol^^}=")
	done
	"${kmake[@]}" "${off[@]}"
}

# installed BUILT MODULES: before depmod, remove the file with a failed module's name: the
# marker or an earlier build. The user sees this step's output, and not the build's.
installed() {
	local file name reason failed=

	for file in "$1"/module/*.ko*; do
		reason=$(modinfo -F unbuilt "$file")
		[ -n "$reason" ] || continue
		name=${file##*/}
		name=${name%.ko*}
		# Each distribution has DKMS use one of these folders.
		rm -f "$2"/{extra,updates,updates/dkms}/"$name".ko*
		echo "Warning: $name is not installed for ${2##*/}: $reason." >&2
		failed=yes
	done
	[ -z "$failed" ] || echo "The other drivers are installed. See $1/log/make.log." >&2
}

case ${1-} in
build | installed) "$@" ;;
*) echo "error: only DKMS runs this, as dkms.conf tells it to" >&2 && exit 1 ;;
esac
