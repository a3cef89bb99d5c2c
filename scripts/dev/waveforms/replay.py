# SPDX-License-Identifier: GPL-2.0-only
"""A capture's changes as the steps that kunit/board/replay.c plays into a model."""

import re
import struct
from collections.abc import Iterable, Iterator
from pathlib import Path

import spi
from capture import Capture, Levels

Changes = Iterable[tuple[int, Levels]]

START_NS = 3600 * 10**9
STEP = struct.Struct("<qIBBB49s")
PIN, VIDEO, WRITE, READ = range(4)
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


def with_video_from_vsync(changes: Changes) -> Changes:
    """Video runs from the first edge of a train of pulses to the last."""
    held: list[tuple[int, Levels]] = []
    for at, changed in changes:
        pulse = changed.pop("vsync", None) is not None and at > 0
        # The first that is held is the last pulse, or the start; the video may have ended there.
        if held and (pulse or at - held[0][0] > LONGEST_VSYNC_GAP_NS):
            held[0][1]["video"] = int(at - held[0][0] <= LONGEST_VSYNC_GAP_NS)
            yield from held
            held = []
        if pulse:
            yield at, {"video": 1}
        if pulse or held or not at:
            held.append((at, changed))
        else:
            yield at, changed
    yield from held


def pin_steps(at: int, changed: Levels) -> Iterator[bytes]:
    rising = [pin for pin in BOARD_NAMES if changed.get(pin) == 1]
    falling = [pin for pin in reversed(BOARD_NAMES) if changed.get(pin) == 0]
    for pin in falling + rising:
        kind, number = (VIDEO, 0) if pin == "video" else (PIN, int(NUMBERS[BOARD_NAMES[pin]]))
        yield STEP.pack(at, 0, kind, number, 1, bytes([changed[pin]]))


def command_steps(commands: Iterable[spi.Command], period: float) -> Iterator[bytes]:
    for command in commands:
        slowest_hz = int(min(7e9 / (command.word_ns + period + 1), 4e9))
        yield STEP.pack(START_NS + command.at, slowest_hz, READ if command.is_read else WRITE,
                        command.code, len(command.params), command.params)


def steps(capture: Capture, wiring: dict[str, str], unseen_high: list[str],
          decoder: spi.Decoder | None) -> Iterator[bytes]:
    """The first levels are set long before the start, and with them the pins `unseen_high`."""
    changes: Changes = capture.changes(wiring)
    if "vsync" in wiring:
        changes = with_video_from_vsync(changes)

    for at, changed in changes:
        if not at:
            yield from pin_steps(1, {**dict.fromkeys(unseen_high, 1), **changed})
        elif not changed.keys().isdisjoint(BOARD_NAMES):
            if decoder:
                yield from command_steps(decoder.flush(), capture.period)
            yield from pin_steps(START_NS + at, changed)
        if decoder:
            yield from command_steps(decoder.feed(at, changed), capture.period)
    if decoder:
        yield from command_steps(decoder.flush(), capture.period)
