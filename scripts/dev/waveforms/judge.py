# SPDX-License-Identifier: GPL-2.0-only
"""The two halves of "make judge", between which the board's model does the measuring.

Usage: judge.py steps|verdicts FOLDER, with the target's variables in the environment.
"""

import json
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import replay
import report
import spi
from capture import BadCapture, Capture

SPI_PINS = {"quad": "cs_n scl sdi", "4-wire": "cs_n scl sdi dc", "3-wire": "cs_n scl sdi"}
SPI_WIRINGS = {"co5300-spi4": "4-wire", "co5300-spi3": "3-wire"}


@dataclass(frozen=True)
class Family:
    """Only which pins each of the model's rules looks at: the limits are the model's own."""

    pins: str
    high_if_unseen: str
    intervals: dict[str, str]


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
    wiring = {pin: pin for pin in pins if pin in capture.channels}
    for pair in filter(None, map(str.strip, text.split(","))):
        pin, _, channel = map(str.strip, pair.partition("="))
        if pin not in pins:
            raise BadCapture(f"PINS: this panel has no pin {pin}; it has {' '.join(pins)}")
        if channel and channel not in capture.channels:
            raise BadCapture(f"PINS: {capture.path} has no channel {channel}; it has "
                             f"{', '.join(capture.channels)}")
        wiring[pin] = channel
    wiring = {pin: channel for pin, channel in wiring.items() if channel}
    if not wiring:
        raise BadCapture(f"no channel is mapped: give PINS=PIN=CHANNEL,... with the pins "
                         f"{' '.join(pins)} and the channels {', '.join(capture.channels)}")
    if "vsync" in wiring and "video" in wiring:
        raise BadCapture("PINS: give video or vsync, not both")
    return wiring


def write_steps(panel: str, folder: Path) -> int:
    family, bus = family_of(panel), spi_wiring(panel)
    bus_pins = SPI_PINS.get(bus, "").split()
    capture = Capture(Path(os.environ["CAPTURE"]), os.getenv("FORMAT", ""), os.getenv("RATE", ""))
    wiring = read_wiring(capture, os.getenv("PINS", ""), family.pins.split() + bus_pins)
    decoder = spi.Decoder(bus) if bus and wiring.keys() >= set(bus_pins) else None
    unseen = [pin for pin in family.high_if_unseen.split() if pin not in wiring]

    with (folder / "steps").open("wb") as file:
        file.writelines(replay.steps(capture, wiring, unseen, decoder))
    seen = [*wiring, *["SPI"] * bool(decoder), *["video"] * ("vsync" in wiring)]
    (folder / "seen.json").write_text(json.dumps([seen, capture.period]))
    return 0


def missing(needs: str, seen: list[str]) -> str:
    return ", ".join(need.replace("|", " or ") for need in needs.split()
                     if set(need.split("|")).isdisjoint(seen))


def verdict(row: report.Interval, period: float) -> str:
    """Each edge is known to one sample, and so is the time between two."""
    margin = row.least - row.minimum
    if row.maximum >= 0:
        margin = min(margin, row.maximum - row.most)
    if margin <= -period:
        return "BROKEN"
    return "ok" if margin >= period else "too close to call"


def print_verdicts(panel: str, folder: Path) -> int:
    seen, period = json.loads((folder / "seen.json").read_text())
    measured = report.read(folder / "report.tsv")
    rows = {row.symbol: row for row in measured.intervals}
    verdicts = []

    print(f"One sample is {period:g} ns.\n")
    print(f"{'interval':38} {'least/ms':>9} {'most/ms':>9}  {'limits/ms':13} verdict")
    for symbol, needs in family_of(panel).intervals.items():
        if symbol in NOT_IN_SHEET.get(panel.split("-")[0], ()):
            continue
        row, lacking = rows.get(symbol), missing(needs, seen)
        if row and not lacking:
            verdicts.append(verdict(row, period))
            print(f"{symbol:8} {row.meaning:29} {row.least / 1e6:9.3f} {row.most / 1e6:9.3f}  "
                  f"{row.limits():13} {verdicts[-1]}")
        else:
            verdicts.append("not seen")
            why = f"no channel for {lacking}" if lacking else "it is not in the capture"
            print(f"{symbol:8} not seen: {why}")

    for at, text in measured.faults:
        if not any(re.search(pattern, text) and missing(needs, seen)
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
