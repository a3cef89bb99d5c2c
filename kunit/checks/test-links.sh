#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The manual's links and images work in the checkout, and in each installed copy.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

need_packages python3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

links() {
	"$PYTHON" "$TOP/kunit/checks/links.py" "$1"
}

finds_dead_links() {
	mkdir "$work/pages" && touch "$work/outside.md" || return
	cat >"$work/pages/a.md" <<-'END'
		# The `new` command, again
		# The `new` command, again
		[good](#the-new-command-again) [good](a.md#the-new-command-again-1) [good](https://example.org)
		[a](b.md) ![b](b.png) [c](a.md#old) [d](../outside.md) <img src="c.png">
	END
	! links "$work/pages" >"$work/said" &&
		diff <(printf '%s\n' b.md b.png a.md#old ../outside.md c.png) <(cut -d ' ' -f 2 "$work/said" | tr -d :)
}

installed() {
	DESTDIR=$work/stage PREFIX=/usr "$TOP/scripts/install.sh" && links "$work/stage/usr/share/doc/drm-panels"
}

packaged() {
	local deb

	deb=$("$TOP/scripts/build-deb.sh" "$work") && dpkg-deb -x "$deb" "$work/deb" &&
		links "$work/deb/usr/share/doc/drm-panels-dkms"
}

check "a dead link, image or anchor is found" finds_dead_links
check "the checkout" links "$TOP"
check "what make install copies" installed
if command -v dh_dkms >/dev/null; then
	check "the Debian package" packaged
else
	skip "the Debian package" "needs dh-dkms"
fi
finish
