# SPDX-License-Identifier: GPL-2.0-only
"""Time whole frames that are flipped as fast as they go, and a mapped /dev/fb0 after a rest.

Usage: bench-delays.py SLOT WHO SUFFIX BITS-A-SECOND
"""

import sys
import time
from contextlib import closing
from pathlib import Path
from statistics import mean

from interfaces import (HEIGHT, REST_SECONDS, WHOLE, WIDTH, BlockingFlip, Flip, Interface, Mmap,
                        now, updates_since)

FLIPS, FIRST_FLIPS = 44, 4  # the first ones find the bus idle
FRAME_BITS = WIDTH * HEIGHT * 16
RESTS = 20
# Each write comes at another phase of the scan.
LONG_REST_SECONDS = 1 + 1 / 60 / RESTS


def grey(number: int) -> bytes:
    return bytes([number % 31 * 8 + 8]) * (WIDTH * HEIGHT * 4)


def stream(slot: Path, interface: Interface, drawing_seconds: float) -> tuple[float, float]:
    """Returns the mean seconds from a commit to its last bit, and the frames a second."""
    time.sleep(REST_SECONDS)
    commits = []
    for number in range(FLIPS):
        time.sleep(drawing_seconds)
        commits.append(now())
        interface.show(grey(number), WHOLE)
    time.sleep(REST_SECONDS)

    ends = [update.last_bit for update in updates_since(slot, commits[0])]
    if len(ends) != FLIPS:
        sys.exit(f"{FLIPS} flips made {len(ends)} updates")
    commits, ends = commits[FIRST_FLIPS:], ends[FIRST_FLIPS:]

    return (mean(end - commit for commit, end in zip(commits, ends)),
            (len(ends) - 1) / (ends[-1] - ends[0]))


def delay_after_rest(slot: Path) -> float:
    """The mean seconds from a write to the first bit of its pixels."""
    delays = []
    with closing(Mmap()) as interface:
        time.sleep(REST_SECONDS)
        for number in range(RESTS):
            start, top = now(), number * 7 % RESTS * HEIGHT // RESTS
            interface.show(grey(number), (0, top, WIDTH, top + 2))
            time.sleep(LONG_REST_SECONDS)
            delays.append(updates_since(slot, start)[0].first_bit - start)
    return mean(delays)


def main() -> None:
    slot, who, suffix, speed = Path(sys.argv[1]), sys.argv[2], sys.argv[3], int(sys.argv[4])

    def figure(row: str, value: float) -> None:
        print("figure", row + suffix, who, round(value * 1e6))

    figure("mapped-rested", 1000 * delay_after_rest(slot))
    for drawing_ms in 0, 10:
        results = []
        for kind in Flip, BlockingFlip:
            with closing(kind()) as interface:
                results.append(stream(slot, interface, drawing_ms / 1000))
        figure(f"flip-delay-{drawing_ms}", 1000 * max(delay for delay, _ in results))
        figure(f"flip-rate-{drawing_ms}",
               100 * min(rate for _, rate in results) * FRAME_BITS / speed)


if __name__ == "__main__":
    main()
