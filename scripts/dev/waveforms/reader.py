# SPDX-License-Identifier: GPL-2.0-only
"""What the readers of all capture formats share."""

import re
import sys
import tempfile
import time
from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

NANOSECONDS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
HERTZ = {"": 1.0, "k": 1e3, "m": 1e6, "g": 1e9}
LOW, HIGH = b"01"
TEXT_BLOCK = 1 << 14
LONGEST_LINE = 1 << 24
EDGES_IN_MEMORY = 1 << 13
PROGRESS_SECONDS = 3.0


class BadCapture(Exception):
    """The message is all that the user sees."""


def sample_period(rate: str) -> float:
    """Nanoseconds, from a rate such as "24 MHz", "24m" or "24 MS/s"."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?(?:e\+?\d\d?)?) *([kmg]?)(?:hz|sa?/s|sps)?",
                         rate.strip().lower())
    if not match or not float(match[1]):
        raise BadCapture(f'"{rate}" is no sample rate; give one such as 24MHz')
    return 1e9 / (float(match[1]) * HERTZ[match[2]])


class Progress:
    """A line every few seconds, so that short work prints none."""

    def __init__(self, work: str) -> None:
        self._work = work
        self._last = time.monotonic()

    def say(self, state: str) -> None:
        if time.monotonic() - self._last >= PROGRESS_SECONDS:
            self._last = time.monotonic()
            print(f"{self._work}: {state}", file=sys.stderr, flush=True)


def text_blocks(path: Path) -> Iterator[str]:
    """Whole lines. Only the last block may lack its line end."""
    progress, size = Progress(f"Reading {path}"), path.stat().st_size
    with path.open(encoding="utf-8-sig", errors="replace") as text:
        while block := text.read(TEXT_BLOCK):
            rest = text.readline(LONGEST_LINE)
            if len(rest) == LONGEST_LINE:
                raise BadCapture(f"{path} has a line of more than {LONGEST_LINE:,} characters")
            yield block + rest
            progress.say(f"{text.buffer.tell() / size:.0%}")


def runs(samples: bytes) -> Iterator[int]:
    """Where each run of equal samples starts. All must be LOW or HIGH."""
    at = 0
    while at >= 0:
        yield at
        at = samples.find(samples[at] ^ 1, at)


class Trace:
    """One channel's edges, in its file's ticks. They wait on disk, as there may be millions."""

    def __init__(self, name: str, limit: int) -> None:
        self.name = name
        self.limit = limit
        self.first_level: int | None = None  # stays so unless there is a level at tick 0
        self._level: int | None = None
        self._edges = array("d")
        self._file = tempfile.TemporaryFile()
        self._saved = 0

    def __len__(self) -> int:
        return self._saved + len(self._edges)

    def check_count(self, edges: int) -> None:
        if edges > self.limit:
            raise BadCapture(f"channel {self.name} has more than {self.limit:,} edges, which is "
                             "the limit: check PINS, or capture a shorter time")

    def set(self, tick: float, level: int) -> None:
        """Of several levels at one tick, the last counts."""
        if level == self._level:
            return

        if not tick:
            self.first_level = level
        elif self._edges and self._edges[-1] == tick:
            self._edges.pop()
        else:
            if len(self._edges) == EDGES_IN_MEMORY:
                self._save()
            self._edges.append(tick)
        self._level = level

    def _save(self) -> None:
        self._file.write(self._edges.tobytes())
        self._saved += len(self._edges)
        self._edges = array("d")
        self.check_count(self._saved)

    def __iter__(self) -> Iterator[float]:
        for start in range(0, self._saved, EDGES_IN_MEMORY):
            self._file.seek(start * self._edges.itemsize)
            yield from array("d", self._file.read(EDGES_IN_MEMORY * self._edges.itemsize))
        yield from self._edges


@dataclass(frozen=True)
class Channel:
    """`names` has the shortest first and the fullest last. Equal places mean one signal."""

    names: tuple[str, ...]
    place: tuple[str, int]  # a dump's code and the bit in it, or "" and a column or a bit
    problem: str = ""  # why it cannot be judged


class Reader(ABC):
    """A reader takes in the header when it is made, and the samples in read()."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.channels: list[Channel] = []
        self.notes: list[str] = []
        self.period = 0.0  # of a sample in nanoseconds, if the file gives it
        self.tick = 0.0  # in nanoseconds; 0 if a tick is one sample
        self.end = 0.0  # in ticks from the start
        self.early_ticks: list[float] = []  # of any channel; they show the sample period

    def damaged(self, where: str) -> BadCapture:
        return BadCapture(f"{self.path} is cut short or damaged {where}")

    @abstractmethod
    def read(self, traces: dict[tuple[str, int], Trace]) -> None:
        """Fill in the trace of each place, and spend as little as possible on the others."""
