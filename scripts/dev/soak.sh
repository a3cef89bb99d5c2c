#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The random walk at its full length, with a new seed unless $SEED is given.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

kernel=$(chosen_kernel)
export SEED=${SEED:-$((RANDOM * RANDOM % 999999999 + 1))}
echo "Seed $SEED; \"make soak SEED=$SEED\" walks the same way again"
SUITE=walk WALK_STEPS=10000 BOARD_TIMEOUT=7200 "$TOP/scripts/dev/test.sh"
sed -n 's/^ *# walk: \(.* steps, .*\)/\1/p' "$TOP/out/board-$kernel-debug/logs/walk.log"
