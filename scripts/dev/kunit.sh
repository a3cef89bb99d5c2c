#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run the unit suites, or $SUITE and its $CASE, with a kernel tree's own kunit.py.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

suite=${SUITE:-*}
name=${CASE:-*}
compgen -G "$TOP/kunit/unit/$suite-test.c" >/dev/null ||
	die "there is no unit suite $suite; there are:" \
		"$(basename -s -test.c "$TOP"/kunit/unit/*-test.c | xargs)"
# shellcheck disable=SC2086 # these may be patterns
[ "$name" = '*' ] || grep -qE "KUNIT_CASE(_PARAM)?\\(${name}[,)]" "$TOP"/kunit/unit/$suite-test.c ||
	die "there is no case $name${SUITE:+ in $suite}"

need_packages "${KERNEL_PACKAGES[@]}" python3
kernel=$(chosen_kernel)
source=$(chosen_source "$kernel")
tree=$CACHE/kunit-$kernel/linux
lock "kunit-$kernel"

# link_all FOLDER: fill it with links to what the source has there.
link_all() {
	rm -f "$tree/$1"
	mkdir "$tree/$1"
	ln -s "$source/$1"/* "$tree/$1"
}

# The tests must be inside a kernel tree, so they get one that is made of links to the source.
rm -rf "$tree"
mkdir -p "$tree"
ln -s "$source"/* "$tree"
for folder in drivers tools tools/testing; do
	link_all "$folder"
done
# These find the tree by their own real path, or are added to.
for file in Makefile drivers/{Kconfig,Makefile} tools/testing/kunit; do
	rm "$tree/$file"
	cp -RLp "$source/$file" "$tree/$file"
done
ln -s "$TOP" "$tree/drivers/drm-panels"
printf 'source "drivers/drm-panels/%s/Kconfig"\n' drivers kunit >>"$tree/drivers/Kconfig"
echo 'obj-y += drm-panels/drivers/ drm-panels/kunit/unit/' >>"$tree/drivers/Makefile"

"$PYTHON" "$tree/tools/testing/kunit/kunit.py" run --kunitconfig="$TOP/kunit" \
	--build_dir="$CACHE/kunit-$kernel/build" --jobs="$JOBS" "drm-panels-$suite.$name"
