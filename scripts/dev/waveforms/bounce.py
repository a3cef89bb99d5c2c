# SPDX-License-Identifier: GPL-2.0-only
"""An edge that crosses the analyser's threshold several times is one edge.

Only a short burst that ends at the other level is merged. A pulse ends at the level from which it
started, so it is always kept, however short it is.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, groupby, islice

# The longest time between two crossings, and from the first to the last, in nanoseconds.
SUPPLY = (1_000_000, 20_000_000)  # no datasheet allows a slower rise or fall
RESET = (4_999, 20_000)  # the CO5300 takes no notice of a pulse under 5 us
SIGNAL = (100_000, 1_000_000)
LIMITS = {"power": SUPPLY, "iovcc": SUPPLY, "reset_n": RESET}
MOST_CROSSINGS = 20_000
BUS_SPAN_NS = 5_000
CLOCK_CROSSINGS = 7  # a word has 16 edges, so a fast clock is never taken for a bounce


@dataclass
class Tally:
    count: int = 0
    first_at: int = 0
    longest: int = 0

    def add(self, start: int, end: int) -> None:
        self.first_at = self.first_at if self.count else start
        self.count += 1
        self.longest = max(self.longest, end - start)

    def __str__(self) -> str:
        times = "once," if self.count == 1 else f"{self.count} times, first"
        return f"{times} at {self.first_at / 1e6:.3f} ms, for up to {self.longest / 1e3:g} us"


def burst_start(gap: int) -> Callable[[int], int]:
    """A function that is given each edge in turn, and returns the first edge of its burst."""
    start = last = -gap - 1

    def start_of(at: int) -> int:
        nonlocal start, last
        start, last = at if at - last > gap else start, at
        return start
    return start_of


class Filter:
    def __init__(self, pin: str) -> None:
        self._pin = pin
        self.bounces = Tally()
        self._pulses = Tally()

    def notes(self) -> Iterator[str]:
        if self.bounces.count:
            yield f"{self._pin} bounced {self.bounces}. Each bounce counts as one edge."
        if self._pulses.count:
            yield (f"{self._pin} had short pulses {self._pulses}. They are no bounce, so they "
                   "are judged as real.")

    def pin(self, edges: Iterable[int], level: int) -> Iterator[int]:
        """`level` is the one before the first edge. A bounce is timed at its first crossing."""
        gap, span = LIMITS.get(self._pin, SIGNAL)
        for start, burst in groupby(edges, burst_start(gap)):
            held = list(islice(burst, MOST_CROSSINGS + 1))
            if len(held) % 2 and start < held[-1] <= start + span and len(held) <= MOST_CROSSINGS:
                self.bounces.add(start, held[-1])
                # Reset rises at the last one, so that a bounce cannot make a pulse too short.
                held = [held[-1] if self._pin == "reset_n" and not level else start]
            for at in chain(held, burst):
                level ^= 1
                yield at
            if len(held) > 1:
                self._pulses.add(start, at)

    def clock(self, edges: Iterator[int]) -> Iterator[int]:
        """A clock has no set speed, so a bounce must be much shorter than the levels around it."""
        ahead = deque(islice(edges, CLOCK_CROSSINGS + 1))
        last = -math.inf
        while ahead:
            first, count = ahead[0], 1
            longest = (first - last) / 2
            if len(ahead) > 2 and ahead[2] - first <= longest:
                count = self._crossings(ahead, min(longest, BUS_SPAN_NS))
            yield first
            for _ in range(count):
                last = ahead.popleft()
            ahead.extend(islice(edges, count))

    def _crossings(self, ahead: deque[int], longest: float) -> int:
        for count in range(3, len(ahead) + 1, 2):
            span = ahead[count - 1] - ahead[0]
            if span <= longest and (count == len(ahead) or
                                    ahead[count] - ahead[count - 1] >= 2 * span):
                self.bounces.add(ahead[0], ahead[count - 1])
                return count
        return 1
