# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the tests of "drm-panels doctor": making a fault, and reading what it says.

# shellcheck source=kunit/board/guest/lib.sh
. "$TOP/kunit/board/guest/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"
# shellcheck source=kunit/checks/command/compiled.sh
. "$TOP/kunit/checks/command/compiled.sh"

RELEASE=$(uname -r)
# Stands for the boot partition: the board's /boot is the host's.
IMAGE=$(mktemp -d)
COMMAND=$(compiled_command "$(mktemp -d)")

# Set SAID to doctor's output, and VERDICT to its exit status.
examine() {
	SAID=$("$COMMAND" --overlays "$BOARD/overlays" --root "$IMAGE" doctor 2>&1)
	VERDICT=$?
	echo "$SAID"
}

# said STATUS CAUSES [PATTERN...]: it ended so, gave those causes and no other, and said all this.
said() {
	local line pattern causes=

	while IFS= read -r line; do
		[[ ! $line =~ ^\ \ cause:\ ([^:]*) ]] || causes+=${causes:+,}${BASH_REMATCH[1]}
	done <<<"$SAID"
	[ "$VERDICT:$causes" = "$1:$2" ] || { echo "wanted $1:$2, not $VERDICT:$causes" && return 1; }
	for pattern in "${@:3}"; do
		[[ $SAID =~ $pattern ]] || { echo "wanted: $pattern" && return 1; }
	done
}

# finds CAUSE [PATTERN...]
finds() {
	examine
	said 1 "$@"
}

# finds_nothing [PATTERN...]
finds_nothing() {
	examine
	said 0 '' 'No cause found' "$@"
}

# Run the first command that doctor last advised.
follow_advice() {
	[[ $SAID =~ -\>\ Run:\ ([^$'\n']*) ]] && sh -ec "${BASH_REMATCH[1]}"
}

# Print the sed script that gives the node named $1 the property $2.
adding() {
	echo "0,/\\s$1 \\{/s//& $2/"
}

# wire PANEL [SED SCRIPT [KNOB]]: in place of the last panel, this one, with its overlay so edited.
wire() {
	[ -z "${SLOT-}" ] || unplug
	dmesg --clear
	plug "$1"
	[ -z "${3-}" ] || echo 1 >"$SLOT/$3"
	if [ $# = 1 ]; then
		apply
	else
		apply_edited "$2"
	fi
}

# install_modules KERNEL-RELEASE NAME...: make a module root that has only these, and use it.
install_modules() {
	local root name

	root=$(mktemp -d)
	MODULES=$root/lib/modules/$1
	mkdir -p "$MODULES"
	for name in "${@:2}"; do
		cp "$BOARD/lib/modules/$RELEASE/drm-panels-$name.ko" "$MODULES/"
	done
	depmod -b "$root" "$1" 2>/dev/null
	export MODPROBE_OPTIONS="-d $root"
}
