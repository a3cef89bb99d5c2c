#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What "make judge" reads from a capture, without the board: every form, bounces, and bad files.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

need_packages python3 sigrok-cli
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
"$PYTHON" "$TOP/kunit/checks/captures/cases.py"
