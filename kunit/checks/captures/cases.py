# SPDX-License-Identifier: GPL-2.0-only
"""The first half of "make judge" on captures made here. Prints TAP, and works in this folder."""

import json
import os
import random
import struct
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import forms
from forms import Form, Wave

WAVEFORMS = Path(__file__).resolve().parents[3] / "scripts/dev/waveforms"
START_NS = 3600 * 10**9
STEP = struct.Struct("<qIBBB49s")
PIN, VIDEO, WRITE = range(3)
US, MS = 1000, 1_000_000
LCD = {"power": 1, "video": 9, "backlight_en": 2}
SPI = {"reset_n": 1, "cs_n": 2, "scl": 9, "sdi": 4, "dc": 11}
BUSY_BIT = 0

Edges = dict[str, list[int]]
# A test's name, what it got, and what it wanted.
Results = Iterator[tuple[str, object, object]]


@dataclass
class Read:
    said: str
    steps: list[tuple[int, int, int, bytes]]  # after the start: time, kind, number and data
    fastest_hz: int = 0
    period: float = 0.0
    notes: str = ""


def read(form: Form, pins: dict[str, int], prelude: str = "") -> Read:
    """`prelude` is Python that changes a limit. Progress is off unless it turns that on."""
    content = form.content
    Path("capture").write_bytes(content.encode() if isinstance(content, str) else content)
    variables = {"PANEL": "co5300-spi4" if "reset_n" in pins else "leadtek", "CAPTURE": "capture",
                 "PINS": ",".join(f"{pin}={form.channel.format(bit)}" for pin, bit in pins.items()),
                 "RATE": "", "FORMAT": "", "PYTHONPATH": str(WAVEFORMS)} | form.variables
    program = (f"import capture, reader, runpy\nreader.PROGRESS_SECONDS = 1e9\n{prelude}\n"
               "runpy.run_module('judge', run_name='__main__')")
    run = subprocess.run([sys.executable, "-c", program, "steps", "."], env=os.environ | variables,
                         capture_output=True, text=True)
    if run.returncode:
        return Read(f"{run.returncode} {run.stderr}", [])
    steps = [step for step in STEP.iter_unpack(Path("steps").read_bytes()) if step[0] > START_NS]
    seen = json.loads(Path("seen.json").read_text())
    return Read(run.stderr, [(at - START_NS, kind, number, data[:count])
                             for at, _, kind, number, count, data in steps],
                max((step[1] for step in steps), default=0), seen["period"],
                "\n".join(seen["notes"]))


def wave_of(hertz: int, edges: Edges, pins: dict[str, int], end: int, busy: int = 0) -> Wave:
    """Times are in samples. Chip select starts high. D0 changes after each `busy` samples."""
    flips = dict.fromkeys((0, end), 0)
    for bit, times in [*((pins[pin], edges[pin]) for pin in edges),
                       (BUSY_BIT, list(range(busy, end, busy)) if busy else [])]:
        for at in times:
            flips[at] = flips.get(at, 0) ^ 1 << bit
    rows, bits = [], 1 << pins["cs_n"] if "cs_n" in pins else 0
    for at in sorted(flips):
        bits ^= flips[at]
        rows.append((at, bits))
    return Wave(hertz, rows)


def read_edges(edges: Edges, pins: dict[str, int] = LCD, **variables: str) -> Read:
    """Times are in nanoseconds."""
    wave = wave_of(10**9, edges, pins, max(chain(*edges.values())) + 100 * MS)
    return read(Form("", forms.dump(wave), {"RATE": "1GHz"} | variables), pins)


def message(at: int, half: int, data: bytes) -> Edges:
    """A command and its parameters on four wires."""
    bits = [byte >> 7 - bit & 1 for byte in data for bit in range(8)]
    end = at + (2 * len(bits) + 1) * half
    return {"cs_n": [at, end], "scl": [at + half * (n + 1) for n in range(2 * len(bits))],
            "sdi": [at + 2 * half * n for n, (old, new) in enumerate(zip([0, *bits], [*bits, 0]))
                    if old != new],
            "dc": [at + 16 * half, end]}


def times(result: Read) -> list[int]:
    return [step[0] for step in result.steps]


def every_form() -> Results:
    """The seed picks the waveforms. A sample at 24 MHz is no whole number of nanoseconds."""
    pick = random.Random(os.getenv("SEED", "1"))
    slow = [200 * step + pick.randrange(50) for step in sorted(pick.sample(range(1, 99), 12))]
    lcd = wave_of(100_000, {pin: slow[n::3] for n, pin in enumerate(LCD)}, LCD, 20_000, 3)
    data = b"\x2a" + pick.randbytes(4)
    reset = pick.randrange(100, 999)
    spi = wave_of(24_000_000, {"reset_n": [reset], **message(25_000, 3, data)}, SPI, 26_000, 7)

    def ns(sample: int) -> int:
        return round(sample * 1e9 / 24e6)

    for title, wave, pins, wanted in (
            ("pins", lcd, LCD, [(at * 10 * US, bytes([1 - n // 3 % 2]))
                                for n, at in enumerate(slow)]),
            ("SPI", spi, SPI, [(ns(reset), b"\1"), (ns(25_045), data[1:])])):
        first = None
        for form in chain(forms.sigrok_forms(wave, list(pins.values())), forms.vcd_forms(wave),
                          forms.table_forms(wave)):
            got = read(form, pins)
            first = first or got
            yield (f"{title}: {form.name}",
                   (got.said, [(at, data) for at, _, _, data in got.steps], got.steps,
                    round(got.period, 3)), ("", wanted, first.steps, round(1e9 / wave.hertz, 3)))


def rates() -> Results:
    for rate in ("24MHz", "24mhz", "24 MHZ", "24m", "24000KHZ", "0.024gHz", "24 MS/s", "24e6"):
        yield f"RATE={rate}", round(read_edges({"power": [MS]}, RATE=rate).period, 3), 41.667
    session = forms.zipped(forms.session(wave_of(1000, {"power": [5]}, LCD, 9)))
    for rate, period in (("100Hz", 10 * MS), ("1MHz", MS)):
        got = read(Form("", session, {"RATE": rate}), LCD)
        yield f"RATE={rate} keeps a session's times", (times(got), got.period), ([5 * MS], period)


def bounces() -> Results:
    def bouncing(edges: list[int], gap: int, crossings: int = 3) -> list[int]:
        return [at + n * gap for at in edges for n in range(crossings)]

    clean = {"power": [100 * MS, 900 * MS], "video": [130 * MS], "backlight_en": [340 * MS]}
    for pin, gap, crossings in (("power", US, 3), ("power", 300 * US, 21), ("video", 40, 5),
                                ("backlight_en", 10 * US, 3)):
        got = read_edges(clean | {pin: bouncing(clean[pin], gap, crossings)})
        yield (f"{pin} bounces {crossings} times {gap} ns apart",
               (times(got), f"{pin} bounced" in got.notes), (sorted(chain(*clean.values())), True))
    yield "a clean capture has no note", read_edges(clean).notes, ""

    bus = {"reset_n": [MS], **message(20 * MS, 500, b"\x51\xa5")}
    for pin, is_noted in (("scl", True), ("cs_n", True), ("sdi", False), ("dc", False)):
        got = read_edges(bus | {pin: bouncing(bus[pin], 20)}, SPI)
        yield (f"each edge of {pin} bounces", (got.steps[1:], f"{pin} bounced" in got.notes),
               ([(20 * MS + 7500, WRITE, 0x51, b"\xa5")], is_noted))
    # Three clean changes, and a fourth at the next word of another device on the bus.
    other = message(10 * MS, 500, b"\0")["scl"]
    parked = [other[0] - at for at in (3400, 3340, 1740)] + [other[1]]
    got = read_edges(bus | {"scl": other + bus["scl"], "sdi": parked + bus["sdi"]}, SPI)
    yield ("a data line that is parked between words does not bounce", (got.steps[1:], got.notes),
           ([(20 * MS + 7500, WRITE, 0x51, b"\xa5")], ""))

    for name, pin, edges in (
            ("a supply that drops out for 1 us", "power", [MS, 50 * MS, 50 * MS + US]),
            ("a PWM", "backlight_en", bouncing([MS], 25 * US, 101)),
            ("a reset pulse of 1 us", "reset_n", [MS, 50 * MS, 50 * MS + US]),
            ("a reset pulse of 7 us just after the release", "reset_n", [MS, MS + US, MS + 8 * US]),
            ("a short reset pulse that bounces", "reset_n",
             [MS, *bouncing([50 * MS, 50 * MS + 3 * US], 100)])):
        got = read_edges({pin: edges}, SPI if pin in SPI else LCD)
        yield f"{name} is kept", (times(got), "bounced" in got.notes), (edges, False)
    got = read_edges({"reset_n": [MS, *bouncing([50 * MS, 50 * MS + 10 * US], 400)]}, SPI)
    yield "bounces do not shorten a reset pulse", times(got), [MS, 50 * MS, 50 * MS + 10_800]
    for half in (1, 2, 8):
        got = read_edges(message(20 * MS, half, b"\x51\xa5"), SPI)
        yield (f"a clock of {500 / half:g} MHz is kept",
               ([step[2:] for step in got.steps], got.fastest_hz > 50e6, got.notes),
               ([(0x51, b"\xa5")], True, ""))


def video() -> Results:
    pins = {"power": 1, "vsync": 2}
    pulses = list(range(30 * MS, 200 * MS, 8 * MS))
    got = read_edges({"power": [5 * MS], "vsync": [*pulses, 400 * MS]}, pins)
    yield ("vsync soon after the start, and one edge alone",
           [step[0] for step in got.steps if step[1] == VIDEO], [pulses[0], pulses[-1]])
    got = read_edges({"vsync": [at - 25 * MS for at in pulses]}, pins)
    yield "vsync from the start", times(got), [pulses[-1] - 25 * MS]


def refusals() -> Results:
    wave = wave_of(100_000, {"power": [100], "video": [200], "backlight_en": [300]}, LCD, 400)
    members = forms.session(wave)
    session, dump = forms.zipped(members), forms.dump(wave)
    table = forms.table(wave, "Time [s]", forms.seconds)
    middle = session.index(b"logic-1-1") + 12
    analog = members["metadata"].replace(b"probe2=D1", b"analog13=D1")
    forms.sigrok("-d", "demo:analog_channels=1:logic_channels=12", "--config", "samplerate=1M",
                 "--samples", "9000", "-o", "demo.sr")

    cases: list[tuple[str, str | bytes, str]] = [
        ("an empty file", "", "is empty"),
        ("a letter", "Dear reader\n", "not a capture"),
        ("Saleae's binary export", b"<SALEAE>\0\0\0\0", "export the capture as CSV"),
        ("Saleae's own file", forms.zipped({"meta.json": b"{}"}), "export the capture as CSV"),
        ("a cut session", session[:-30], "cut short"),
        ("a damaged session", session[:middle] + b"\xff" * 8 + session[middle + 8:], "its samples"),
        ("a session that lacks a part", forms.zipped(members | {"logic-1-3": b"\0\0"}), "missing"),
        ("an analog channel for a pin", forms.zipped(members | {"metadata": analog}), "is analog"),
        ("sigrok's VCD with channels left out",
         forms.sigrok("-i", "wave.sr", "-C", "D1,D2,D9", "-O", "vcd"), "the data of channel 0"),
        ("sigrok's CSV that dropped samples", forms.sigrok("-i", "demo.sr", "-O", "csv"),
         "lacks samples"),
        ("sigrok's CSV with no rate", forms.sigrok("-i", "wave.sr", "-O", "csv:header=false"),
         "give RATE="),
        ("sigrok's times with no rate",
         forms.sigrok("-i", "wave.sr", "-O", "csv:header=false:time=true"), "give RATE="),
        ("a VCD cut in its header", dump[:90], "cut short"),
        ("a VCD cut in a time", dump[:-3], "cut short"),
        ("a VCD cut in a value", dump + "b1", "cut short"),
        ("a VCD cut in a code", forms.dump(wave, codes=forms.ODD_CODES) + "1b", "no line end"),
        ("a VCD with only a header", dump[:dump.index("#")], "no samples"),
        ("a VCD with no time scale", dump.partition("\n")[2], "no $timescale"),
        ("a name in two scopes", "$scope module a $end $var wire 1 ? D1 $end $upscope $end " + dump,
         "a.D1, top.D1"),
        ("a whole vector for a pin", dump.replace("1 b D1", "4 b D1"), "such as D1[0]"),
        ("a real variable for a pin", dump.replace("wire 1 b", "real 1 b"), "not a logic signal"),
        ("a VCD in UTF-16", dump.encode("utf-16"), "not a capture"),
        ("a channel with no first level", dump.replace("0b\n", ""), "no level at the start"),
        ("a channel that starts unknown", dump.replace("0c", "xc"), "no level at the start"),
        ("a channel that becomes unknown", dump.replace("1j", "1j xb"), "'x' at #2000000"),
        ("a cut CSV", table[:-5], "cut short"),
        ("a CSV with only captions", table.partition("\n")[0], "no samples"),
        ("a CSV whose time goes back", table.replace("0.003", "0.001"), "goes backwards"),
        ("a CSV with decimal commas", table.replace(",", ";").replace(".", ","), "no number"),
        ("a CSV with volts", table.replace("0.002000000,0,1", "0.002,0,3.3"), "neither 0 nor 1"),
        ("a CSV whose times have no unit", forms.table(wave, "Time", str), "Time [us]"),
        ("a CSV with an unknown first column", forms.table(wave, "Zeit", forms.seconds), "caption"),
    ]
    results = [(name, read(Form("", content), LCD), why) for name, content, why in cases]
    results += [(f"{name}={value}", read(Form("", dump, {name: value}), LCD), why)
                for name, value, why in (("RATE", "fast", "no sample rate"),
                                         ("FORMAT", "none", "FORMAT=none: "),
                                         ("PINS", "power", "power=CHANNEL"))]
    for name, got, why in results:
        is_right = got.said.startswith("2 error: ") and got.said.count("\n") == 1
        yield f"refused: {name}", why if is_right and why in got.said else got.said, why


def long_work() -> Results:
    members = forms.session(wave_of(24_000_000, {}, LCD, 2))

    def with_clock(bit: int, samples: int) -> Form:
        clock = b"\0\0" + (1 << bit).to_bytes(2, "little")
        return Form("", forms.zipped(members | {"logic-1-1": clock * (samples // 2) + b"\2\0"}))

    got = read(with_clock(BUSY_BIT, 24_000_000), LCD)
    yield "a busy channel that is not named does not count", times(got), [1000 * MS]
    for pin, pins, limit in (("video", LCD, 2_000_000), ("scl", SPI, 100_000_000)):
        yield (f"a busy {pin} is refused by name", read(with_clock(9, limit + 5000), pins).said,
               f"2 error: channel D9 ({pin}) has more than {limit:,} edges, which is the limit: "
               "check PINS, or capture a shorter time\n")

    wave = wave_of(10**6, {"video": list(range(1, 9000))}, LCD, 9000)
    for form in (Form("a session", forms.zipped(forms.session(wave))),
                 Form("a VCD", forms.dump(wave)),
                 Form("a CSV", forms.table(wave, "Time [s]", forms.seconds))):
        said = read(form, LCD, "reader.PROGRESS_SECONDS = 0").said
        yield (f"progress in {form.name}",
               ("Reading capture: 100%" in said, "Decoding video: 46%" in said), (True, True))
        said = read(form, LCD, "capture.MOST_EDGES = 8998").said
        yield f"the limit in {form.name}", "D9 (video) has more than 8,998 edges" in said, True


def main() -> int:
    count = failed = 0
    for name, got, wanted in chain(every_form(), rates(), bounces(), video(), refusals(),
                                   long_work()):
        count += 1
        if got != wanted:
            failed = 1
            print(f"# got    {got!r:.600}\n# wanted {wanted!r:.600}\nnot ", end="")
        print(f"ok {count} {name.replace('#', 'hash')}", flush=True)
    print(f"1..{count}")
    return failed


if __name__ == "__main__":
    sys.exit(main())
