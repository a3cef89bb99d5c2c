# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# For the tests of the installed command on mainline's trees. They run in $work.

# shellcheck source=kunit/checks/images.sh
. "$(dirname "${BASH_SOURCE[0]}")/images.sh"

need_packages cpp python3
# Not KERNEL's tree: 6.1 lacks some of the boards.
KERNEL=$(KERNEL='' chosen_source) || exit
# shellcheck source=kunit/checks/overlays/trees.sh
. "$TOP/kunit/checks/overlays/trees.sh"
cd "$work" || exit
DESTDIR=$work/stage "$TOP/scripts/install.sh" && "$PYTHON" -Im compileall -q stage/usr/share/drm-panels || exit
AMOLED=toq206xvt-01

panels() {
	"$work/stage/usr/bin/drm-panels" --root "$root" "$@"
}

# board NAME: an image that boots this tree through extlinux.conf.
board() {
	[ -e "$1.dtb" ] || kernel_tree "$1"
	image "$E" "$ENTRY"
	cp "$1.dtb" "$boot/dtb/board.dtb"
}

# works WORD...: new, check and enable have no objection. mine.dtso is kept for the next cases.
works() {
	panels new "$@" >mine.dtso 2>said
	! grep . said && panels check mine.dtso && panels enable mine.dtso 2>said && ! grep . said &&
		fdtoverlay -i "$boot/dtb/board.dtb" -o merged.dtb "$boot/extlinux/mine.dtbo" &&
		panels disable mine
}

has() {
	local text

	for text; do
		tr -s ' \t\n' ' ' <mine.dtso | grep -qF -- "$text" || { cat mine.dtso && echo "no $text" && return 1; }
	done
}

asks() {
	refuses "$1" new "${@:2}"
}

# finds STATUS TEXT SED-SCRIPT: check says this of mine.dtso, with a fix, once that is edited.
# With the status 1 it is a fault, and with 0 a warning.
finds() {
	local status=0

	sed -E "$3" mine.dtso >wrong.dtso && ! cmp -s mine.dtso wrong.dtso || return
	panels check wrong.dtso >said 2>&1 || status=$?
	cat said
	[ "$status" = "$1" ] && grep -A 1 -F -- "$2" said | grep -q -- '->'
}

# passes SED-SCRIPT: mine.dtso has neither a fault nor a warning, once it is edited.
passes() {
	sed -E "$1" mine.dtso >right.dtso && ! cmp -s mine.dtso right.dtso &&
		says 'No fault found. Warnings: 0.' check right.dtso
}
