# SPDX-License-Identifier: GPL-2.0-only
"""The rules that a binding gives only in words, as JSON Schema has no sums."""
from __future__ import annotations

from collections.abc import Iterator
from math import ceil

from ..binding import judge
from ..panels import TIMING
from ..tree.fdt import Node, pack
from .findings import FAULT, Case, Findings
from .node import values_of

CO5300_SIDE = 512
CO5300_PIXELS = 480 * 480
CO5300_LANE_BPS = (80_000_000, 500_000_000)
REFRESH_HZ = (20, 500)

INIT = "chipone,init-sequence"
INIT_DELAY = 0x80
INIT_MAX_MS = 2000
INIT_MAX_PARAMETERS = 32
PAGE_COMMAND, USER_PAGE, POWER_PAGES = 0xfe, 0x00, range(0x40, 0x50)
# Reset, sleep, display, window, memory, idle, format, brightness, deep standby and HBM.
DRIVERS_COMMANDS = bytes.fromhex("01 10 11 28 29 2a 2b 2c 3c 38 39 3a 51 4f 66")


def size_of(case: Case) -> list[int]:
    return list(case.panel.timing[1::4]) or case.node.cells("chipone,resolution")[:2]


def check_co5300_window(case: Case) -> Findings:
    size = size_of(case)
    if case.panel.link != "DSI" or len(size) != 2:
        return
    if size[0] * size[1] > CO5300_PIXELS:
        yield case.finding(FAULT, "chipone,resolution", f"chipone,resolution: {size[0]}x{size[1]} "
                           f"is more than {CO5300_PIXELS} pixels", "Correct it.")
    for name, side in zip(("chipone,column-offset", "chipone,row-offset"), size):
        if name in case.node.props and case.node.cell(name) + side > CO5300_SIDE:
            yield case.finding(FAULT, name, f"{name}: the picture would end past {CO5300_SIDE}",
                               f"Set it to at most {max(CO5300_SIDE - side, 0)}.")


def init_errors(node: Node) -> Iterator[str]:
    rest, page, delays = node.props.get(INIT, b""), USER_PAGE, 0
    while rest:
        command, count = rest[0], rest[1] if len(rest) > 1 else 0
        has_delay, count = bool(count & INIT_DELAY), count & ~INIT_DELAY
        entry, rest = rest[:2 + count + has_delay], rest[2 + count + has_delay:]
        if len(entry) < 2 + count + has_delay:
            yield f"command {command:02x} is cut short"
            return
        delays += entry[-1] * has_delay
        if count > INIT_MAX_PARAMETERS:
            yield f"command {command:02x} has more than {INIT_MAX_PARAMETERS} parameters"
        elif page == USER_PAGE and command in DRIVERS_COMMANDS:
            yield f"command {command:02x} is the driver's to send"
        elif command == PAGE_COMMAND and count != 1:
            yield f"command {command:02x} takes one parameter"
        elif command == PAGE_COMMAND:
            page = entry[2]
            if page in POWER_PAGES and "chipone,allow-power-page" not in node.props:
                yield f"page {page:02x} needs chipone,allow-power-page"
    if delays > INIT_MAX_MS:
        yield f"the delays come to more than {INIT_MAX_MS} ms"


def check_init_sequence(case: Case) -> Findings:
    for text in init_errors(case.node) if case.panel.link == "DSI" else ():
        yield case.finding(FAULT, INIT, f"{INIT}: {text}",
                           "Keep only what this panel needs beyond the usual set-up.")


def clock_errors(case: Case, hz: int) -> Iterator[str]:
    """Why the panel does not take this pixel clock."""
    values = {**values_of(case), "panel-timing": {"clock-frequency": pack(hz)}}
    yield from (broken.text for broken in judge(case.panel.binding, values)
                if broken.name == "panel-timing")


def timing_errors(case: Case, timing: Node) -> Iterator[str]:
    yield from (f"the panel cannot do {name}" for name in ("interlaced", "doublescan", "doubleclk")
                if name in timing.props)
    polarities = [name for name in ("hsync-active", "vsync-active") if name in timing.props]
    value = {name: timing.typical(name) for name in (*TIMING, *polarities)
             if len(timing.cells(name)) in (1, 3)}
    if bad := [name for name in (*TIMING, *polarities) if name not in value]:
        yield f"{bad[0]} must be one cell or three"
        return
    yield from (f"{name} must be 0 or 1" for name in polarities if value[name] > 1)
    yield from (f"{name} must not be 0" for name in ("hsync-len", "vsync-len") if not value[name])
    size = size_of(case)
    if size and size != [value["hactive"], value["vactive"]]:
        yield f"it is not for {'x'.join(map(str, size))} pixels"
        return
    hz = value["clock-frequency"]
    line, frame = (sum(value[name] for name in names) for names in (TIMING[1:5], TIMING[5:]))
    limits = [("the horizontal total", line, case.panel.totals[0]),
              ("the vertical total", frame, case.panel.totals[1]),
              ("the refresh rate", int((hz + 500) // 1000 * 1000 / max(line * frame, 1) + 0.5),
               REFRESH_HZ)]
    if case.panel.link == "DSI":
        bits = 16 if case.node.string("chipone,pixel-format") == "rgb565" else 24
        least, most = (bps * case.node.cell("dsi-lanes", 1) for bps in CO5300_LANE_BPS)
        limits.append(("clock-frequency", hz, (ceil(least / bits), most // bits)))
    yield from (f"{what} is {number}, outside {low} to {high}"
                for what, number, (low, high) in limits if not low <= number <= high)


def check_timing(case: Case) -> Findings:
    timing = case.node.child("panel-timing")
    for text in timing_errors(case, timing) if timing and not case.on_spi else ():
        yield case.finding(FAULT, "panel-timing", f"panel-timing: {text}",
                           "Give it a timing within this panel's datasheet.")
