# SPDX-License-Identifier: GPL-2.0-only
"""A capture's edges, or a trace with no times, as the steps that kunit/board/replay.c plays."""

import heapq
import re
import struct
from collections.abc import Iterable, Iterator
from itertools import chain, cycle, groupby, islice, repeat
from operator import itemgetter
from pathlib import Path

import bounce
import spi
from capture import Capture
from reader import Progress

Step = tuple[int, bytes]

START_NS = 3600 * 10**9
STEP_BYTES = 49
STEP = struct.Struct(f"<qIBBB{STEP_BYTES}s")
PIN, VIDEO, WRITE, READ, BYTES, DESELECT = range(6)
UNTIMED = 0
# No mode has longer frames.
LONGEST_VSYNC_GAP_NS = 50_000_000

# In the order of a legal power-up, which is how edges in one sample are taken.
BOARD_NAMES = {
    "iovcc": "IOVCC", "power": "POWER", "enable": "ENABLE", "reset_n": "RESET", "hpd": "HPD",
    "bist": "BIST", "dbc_en": "DBC", "sel68": "SEL68", "reverse": "REVERSE", "video": "",
    "backlight_en": "BL_EN",
}
PINS_H = Path(__file__).resolve().parents[3] / "kunit/board/dts/pins.h"
NUMBERS = dict(re.findall(r"#define PIN_(\w+)\s+(\d+)", PINS_H.read_text()))


def video_from_vsync(edges: Iterable[int], end: int) -> tuple[int, list[int], int]:
    """Video runs from the first edge of a train of pulses to the last.

    Returns its first level, its edges, and the longest time between two edges of a train.
    """
    trains: list[list[int]] = []
    frame = 0
    for at in edges:
        if trains and at - trains[-1][1] <= LONGEST_VSYNC_GAP_NS:
            frame = max(frame, at - trains[-1][1])
            trains[-1][1] = at
        else:
            trains.append([at, at])
    # One edge alone is a line that goes to its idle level.
    video = [at for first, last in trains if last > first for at in (first, last)]
    if video and end - video[-1] <= LONGEST_VSYNC_GAP_NS:
        video.pop()
    level = int(bool(video) and video[0] <= frame)
    return level, video[level:], frame


def pin_steps(at: int, changed: dict[str, int]) -> Iterator[Step]:
    rising = [pin for pin in BOARD_NAMES if changed.get(pin) == 1]
    falling = [pin for pin in reversed(BOARD_NAMES) if changed.get(pin) == 0]
    for pin in falling + rising:
        kind, number = (VIDEO, 0) if pin == "video" else (PIN, int(NUMBERS[BOARD_NAMES[pin]]))
        yield at, STEP.pack(at, 0, kind, number, 1, bytes([changed[pin]]))


def untimed_pin(name: str, level: int) -> bytes:
    """`name` is as in pins.h."""
    return STEP.pack(UNTIMED, 0, PIN, int(NUMBERS[name]), 1, bytes([level]))


def untimed_message(bursts: Iterable[tuple[int, bytearray]]) -> Iterator[bytes]:
    """What was sent while chip select was low. Each burst is a number of lines, and its bytes."""
    for lines, data in bursts:
        for start in range(0, len(data), STEP_BYTES):
            part = data[start:start + STEP_BYTES]
            yield STEP.pack(UNTIMED, 0, BYTES, lines, len(part), part)
    yield STEP.pack(UNTIMED, 0, DESELECT, 0, 0, b"")


class Replay:
    """`bus` is the wiring of SPI, or "" if it is not to be decoded."""

    def __init__(self, capture: Capture, bus: str) -> None:
        self._capture = capture
        self._bus = bus
        self.filters = {pin: bounce.Filter(pin) for pin in capture.traces}
        self.frame = 0  # how late vsync can show the start of video, and how early its end

    def _commands(self) -> Iterator[Step]:
        capture = self._capture
        lines = {pin: spi.Line(capture.first_level(pin), capture.edges(pin),
                               self.filters[pin].bounces)
                 for pin in ("cs_n", "sdi", "dc") if pin in capture.traces}
        clock = self.filters["scl"].clock(self._with_progress("scl"))
        rising = islice(clock, capture.first_level("scl"), None, 2)
        for command in spi.Decoder(self._bus, lines).commands(rising, capture.end):
            at = START_NS + command.at
            slowest_hz = int(min(7e9 / (command.word_ns + capture.period + 1), 4e9))
            yield at, STEP.pack(at, slowest_hz, READ if command.is_read else WRITE, command.code,
                                len(command.params), command.params)

    def _with_progress(self, pin: str) -> Iterator[int]:
        progress, total = Progress(f"Decoding {pin}"), len(self._capture.traces[pin])
        edges, done = self._capture.edges(pin), 0
        while some := list(islice(edges, 1 << 12)):
            yield from some
            done += len(some)
            progress.say(f"{done / total:.0%}")

    def steps(self, unseen_high: list[str]) -> Iterator[bytes]:
        """The first levels are set long before the start, and with them the pins `unseen_high`."""
        first = dict.fromkeys(unseen_high, 1)
        streams = []
        for pin in self._capture.traces:
            level = self._capture.first_level(pin)
            edges: Iterable[int] = self._with_progress(pin)
            if pin == "vsync":
                pin = "video"
                level, edges, self.frame = video_from_vsync(edges, self._capture.end)
            elif pin in BOARD_NAMES:
                edges = self.filters[pin].pin(edges, level)
            else:
                continue
            first[pin] = level
            streams.append(zip(edges, repeat(pin), cycle((1 - level, level))))

        pins = (step for at, changes in groupby(heapq.merge(*streams), itemgetter(0))
                for step in pin_steps(START_NS + at, {pin: level for _, pin, level in changes}))
        later = heapq.merge(pins, self._commands() if self._bus else (), key=itemgetter(0))
        return (step for _, step in chain(pin_steps(1, first), later))
