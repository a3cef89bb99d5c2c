# SPDX-License-Identifier: GPL-2.0-only
"""Draw whole frames into a mapped /dev/fb0, and print how many a second reach the panel.

Usage: animate.py REPORT
"""

import mmap
import sys
import time
from pathlib import Path

FRAME_SECONDS = 1 / 75
WARM_UP_SECONDS = 0.2
MEASURED_SECONDS = 1
SYSFS = Path("/sys/class/graphics/fb0")


def updates() -> int:
    rows = (line.split("\t") for line in Path(sys.argv[1]).read_text().splitlines())
    return next(int(row[1]) for row in rows if row[0] == "updates")


def draw(pixels: mmap.mmap, seconds: float) -> float:
    """Returns how long it really took."""
    start = time.monotonic()
    for frame in range(round(seconds / FRAME_SECONDS)):
        pixels[:] = bytes([frame * 8 % 256]) * len(pixels)
        time.sleep(max(0, start + (frame + 1) * FRAME_SECONDS - time.monotonic()))
    return time.monotonic() - start


def main() -> None:
    rows = int((SYSFS / "virtual_size").read_text().split(",")[1])
    with open("/dev/fb0", "r+b") as device:
        pixels = mmap.mmap(device.fileno(), rows * int((SYSFS / "stride").read_text()))
    draw(pixels, WARM_UP_SECONDS)
    before = updates()
    seconds = draw(pixels, MEASURED_SECONDS)
    print(round((updates() - before) / seconds))


if __name__ == "__main__":
    main()
