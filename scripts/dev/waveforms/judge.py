# SPDX-License-Identifier: GPL-2.0-only
"""The two halves of "make judge", between which the board's model does the measuring.

Usage: judge.py steps|verdicts FOLDER, with the target's variables in the environment.
"""

import json
import math
import os
import re
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

import replay
import report
from capture import Capture
from reader import BadCapture

SPI_PINS = {"quad": "cs_n scl sdi", "4-wire": "cs_n scl sdi dc", "3-wire": "cs_n scl sdi"}
SPI_WIRINGS = {"co5300-spi4": "4-wire", "co5300-spi3": "3-wire"}


@dataclass(frozen=True)
class Family:
    """Only which pins each of the model's rules looks at: the limits are the model's own."""

    pins: str
    high_if_unseen: str
    intervals: dict[str, str]


@dataclass(frozen=True)
class Seen:
    """What the first half tells the second. Times are in nanoseconds."""

    pins: list[str]
    period: float
    frame: int  # 0 unless video is told from vsync
    bounces: dict[str, int]  # the longest of each pin
    notes: list[str]


EDP = Family("power hpd video vsync backlight_en bist dbc_en", "power", {
    "T3": "power hpd", "T4": "hpd video", "T8": "video backlight_en", "T9": "video backlight_en",
    "T10": "power video", "T12": "power",
})
LVDS = Family("power sel68 reverse video vsync backlight_en", "power", {
    "t2": "power sel68|reverse", "t3": "power video", "t3'": "sel68|reverse video",
    "t3-clk": "power video", "t4": "video backlight_en", "t5": "video backlight_en",
    "t6": "power video", "t8": "power",
})
CO5300 = Family("iovcc power enable reset_n", "iovcc power enable reset_n", {
    "Ton1": "iovcc power|enable", "T2": "power|enable reset_n", "tRESETW": "reset_n",
    "T3": "reset_n SPI", "tRESET": "reset_n SPI", "settle": "SPI", "silence": "SPI", "T4": "SPI",
    "awake": "SPI", "T5": "SPI", "rest": "SPI", "standby": "SPI", "T6": "reset_n SPI",
    "T8": "power|enable reset_n", "blanking": "power|enable reset_n SPI",
    "Toff1": "iovcc power|enable",
})
# What the model says of the order of pins is void if one that it names was only assumed.
FAULT_NEEDS = {
    r"\bvideo\b": "video",
    r"reset (high|released)": "reset_n",
    r"before VCI|VCI before": "power|enable",
    r"a signal feeds": "reset_n enable",
}
# These sheets leave the interval out.
NOT_IN_SHEET = {"huawei": {"T4", "T9"}}


def family_of(panel: str) -> Family:
    return CO5300 if panel.startswith("co5300") else LVDS if panel.startswith("leadtek") else EDP


def spi_wiring(panel: str) -> str:
    if not panel.startswith("co5300") or panel.startswith("co5300-dsi"):
        return ""
    return SPI_WIRINGS.get(panel, "quad")


def read_wiring(capture: Capture, text: str, pins: list[str]) -> dict[str, str]:
    """A channel that bears a pin's name needs no mention."""
    wiring = {pin: pin for pin in pins if capture.matches(pin)}
    for pair in filter(None, map(str.strip, text.split(","))):
        pin, _, channel = map(str.strip, pair.partition("="))
        if pin not in pins:
            raise BadCapture(f"PINS: this panel has no pin {pin}; it has {' '.join(pins)}")
        if "=" not in pair:
            raise BadCapture(f"PINS: write {pin}=CHANNEL, or {pin}= to leave the pin out")
        wiring[pin] = channel
    wiring = {pin: channel for pin, channel in wiring.items() if channel}
    if not wiring:
        raise BadCapture(f"no channel is mapped: give PINS=PIN=CHANNEL,... with the pins "
                         f"{' '.join(pins)} and the channels {capture.channel_names()}")
    if "vsync" in wiring and "video" in wiring:
        raise BadCapture("PINS: give video or vsync, not both")
    return wiring


def write_steps(panel: str, folder: Path) -> int:
    family, bus = family_of(panel), spi_wiring(panel)
    bus_pins = SPI_PINS.get(bus, "").split()
    capture = Capture(Path(os.environ["CAPTURE"]), os.getenv("FORMAT", ""), os.getenv("RATE", ""),
                      folder)
    wiring = read_wiring(capture, os.getenv("PINS", ""), family.pins.split() + bus_pins)
    capture.read(wiring)
    has_bus = bool(bus) and wiring.keys() >= set(bus_pins)
    played = replay.Replay(capture, bus if has_bus else "")

    with (folder / "steps").open("wb") as file:
        file.writelines(played.steps([pin for pin in family.high_if_unseen.split()
                                      if pin not in wiring]))
    seen = Seen([*wiring, *["SPI"] * has_bus, *["video"] * ("vsync" in wiring)],
                capture.period, played.frame,
                {pin.replace("scl", "SPI"): one.bounces.longest
                 for pin, one in played.filters.items()},
                capture.notes + [note for one in played.filters.values() for note in one.notes()])
    if played.frame:
        seen.notes.append(f"vsync shows the start and end of video to {played.frame / 1e6:g} ms.")
    (folder / "seen.json").write_text(json.dumps(asdict(seen)))
    return 0


def missing(needs: str, seen: list[str]) -> str:
    return ", ".join(need.replace("|", " or ") for need in needs.split()
                     if set(need.split("|")).isdisjoint(seen))


def doubt(symbol: str, needs: str, seen: Seen) -> tuple[float, float]:
    """How much shorter, and how much longer, than measured the interval may have been."""
    pins = re.split("[ |]", needs)
    bounce = max(seen.bounces.get(pin, 0) for pin in pins)
    # Each edge is known to one sample, and so is the time between two.
    shorter = longer = seen.period
    if "video" in pins and "backlight_en" in pins:
        longer = max(longer, seen.frame)
    elif "video" in pins:
        shorter = max(shorter, seen.frame)
    # A pulse of reset is measured from its first crossing to its last.
    if symbol == "tRESETW":
        return shorter + 2 * bounce, longer
    return shorter + bounce, longer + bounce


def verdict(row: report.Interval, shorter: float, longer: float) -> str:
    maximum = row.maximum if row.maximum >= 0 else math.inf
    if row.least + longer <= row.minimum or row.most - shorter >= maximum:
        return "BROKEN"
    if row.least - shorter >= row.minimum and row.most + longer <= maximum:
        return "ok"
    return "too close to call"


def print_verdicts(panel: str, folder: Path) -> int:
    seen = Seen(**json.loads((folder / "seen.json").read_text()))
    measured = report.read(folder / "report.tsv")
    rows = {row.symbol: row for row in measured.intervals}
    verdicts = []

    print(f"One sample is {seen.period:g} ns.", *seen.notes, "", sep="\n")
    print(f"{'interval':38} {'least/ms':>9} {'most/ms':>9}  {'limits/ms':13} verdict")
    for symbol, needs in family_of(panel).intervals.items():
        if symbol in NOT_IN_SHEET.get(panel.split("-")[0], ()):
            continue
        row, lacking = rows.get(symbol), missing(needs, seen.pins)
        if row and not lacking:
            verdicts.append(verdict(row, *doubt(symbol, needs, seen)))
            print(f"{symbol:8} {row.meaning:29} {row.least / 1e6:9.3f} {row.most / 1e6:9.3f}  "
                  f"{row.limits():13} {verdicts[-1]}")
        else:
            verdicts.append("not seen")
            why = f"no channel for {lacking}" if lacking else "it is not in the capture"
            print(f"{symbol:8} not seen: {why}")

    for at, text in measured.faults:
        if not any(re.search(pattern, text) and missing(needs, seen.pins)
                   for pattern, needs in FAULT_NEEDS.items()):
            verdicts.append("BROKEN")
            print(f"BROKEN at {(at - replay.START_NS) / 1e6:.3f} ms: {text}")

    print("\n" + ", ".join(f"{verdicts.count(word)} {word}"
                           for word in ("ok", "BROKEN", "too close to call", "not seen")))
    if set(verdicts) == {"not seen"}:
        raise BadCapture("the capture shows no interval at all; start it before the power comes")
    return int("BROKEN" in verdicts)


if __name__ == "__main__":
    half = write_steps if sys.argv[1] == "steps" else print_verdicts
    try:
        sys.exit(half(os.environ["PANEL"], Path(sys.argv[2])))
    except (BadCapture, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
