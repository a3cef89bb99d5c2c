# SPDX-License-Identifier: GPL-2.0-only
"""Play the scenes of bench/scenes.py through each interface, and print what the panel showed.

Usage: bench-drawing.py SLOT WIRING BITS-A-SECOND FOLDER [WORD...]

With words, only the runs whose name has them all. bench/drawing.py reads the lines.
"""

import pickle
import sys
import time
import zlib
from contextlib import closing
from pathlib import Path
from statistics import mean

from interfaces import (HEIGHT, REST_SECONDS, WHOLE, Box, DirtyFB, Flip, Interface, Mmap, Write,
                        count, now, updates_since)

INTERFACES = {"flip": Flip, "dirtyfb": DirtyFB, "write": Write, "mmap": Mmap}
FRAME_SECONDS = 1 / 60
BITS_A_PIXEL = 16

Frame = tuple[bytes, Box, int]


def play(slot: Path, interface: Interface, frames: list[Frame]) -> tuple[float, float, float, int]:
    """Returns frames shown a second, the mean delay in ms, the percentage torn, and the seams."""
    interface.show(zlib.decompress(frames[0][0]), WHOLE)
    time.sleep(REST_SECONDS)

    seams, start = count(slot, "seams"), now()
    drawn, numbers = [], {}
    for number, (packed, changed, _) in enumerate(frames[1:]):
        time.sleep(max(0, start + number * FRAME_SECONDS - now()))
        pixels = zlib.decompress(packed)
        numbers[zlib.crc32(pixels)] = number
        drawn.append(now())
        interface.show(pixels, changed)
    time.sleep(REST_SECONDS)

    # An update may hold parts of two frames. A frame that is skipped waits for the next one.
    updates = [update for update in updates_since(slot, start) if update.shown]
    whole = [update for update in updates if update.crc in numbers]
    if not whole or numbers[whole[-1].crc] != len(drawn) - 1:
        sys.exit("the panel does not show the last frame")
    delays = [next(update.shown for update in whole if numbers[update.crc] >= number) - at
              for number, at in enumerate(drawn)]
    rate = (len({update.scan for update in whole}) - 1) / (whole[-1].shown - whole[0].shown)
    torn = mean(update.torn or update.crc not in numbers for update in updates)

    return rate, 1000 * mean(delays), 100 * torn, count(slot, "seams") - seams


def floors(frames: list[Frame], speed: int, scan: float) -> tuple[float, float, float]:
    """The same figures, if only the fewest pixels took time. figures.md gives the reasons."""
    wire = [pixels * BITS_A_PIXEL / speed for _, _, pixels in frames[1:]]
    allowed = [scan + scan * (box[3] - box[1]) / HEIGHT for _, box, _ in frames[1:]]

    return (1 / max(mean(wire), scan), 1000 * (mean(wire) + scan / 2),
            100 * mean(needs > has for needs, has in zip(wire, allowed)))


def main() -> None:
    slot, wiring, speed, folder = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]), sys.argv[4]
    scan = int((slot / "frame_us").read_text()) / 1e6
    for name, kind in INTERFACES.items():
        with closing(kind()) as interface:
            for file in sorted(Path(folder).glob("*.pickle")):
                run = [wiring, *file.stem.split("-"), name]
                if set(sys.argv[5:]) <= set(run):
                    frames = pickle.loads(file.read_bytes())
                    figures = *play(slot, interface, frames), *floors(frames, speed, scan)
                    print("drawing", *run, *(f"{figure:.2f}" for figure in figures))


if __name__ == "__main__":
    main()
