# SPDX-License-Identifier: GPL-2.0-only
"""Apply each of a panel's mutants, and print those on which its driver and check disagree.

usage: probe.py FOLDER PANEL SLOT. It is one process, as a fork is slow here.
"""
import sys
import time
from contextlib import suppress
from pathlib import Path

folder, panel, slot = Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3])
counts = [0, 0]
disagree = False
for line in (folder / "verdicts").read_text().splitlines():
    file, name, verdict, change = line.split(" ", 3)
    if name != panel:
        continue
    # The overlay stays, with an error, if the bus's core refuses to make a device of the node.
    with suppress(OSError):
        (slot / "overlay").write_bytes((folder / file).read_bytes())
    time.sleep(2)
    bound = any(Path("/sys/kernel/debug/drm-panels").glob("*/status"))
    (slot / "overlay").write_text("remove\n")
    counts[bound] += 1
    if bound != int(verdict):
        disagree = True
        print("check finds a fault in" if bound else "check passes, but the driver refuses", change)
print(f"{counts[True]} bind and {counts[False]} do not")
sys.exit(disagree or min(counts) < 30)
