# SPDX-License-Identifier: GPL-2.0-only
"""A logic analyser's capture, in any format, as the edges of a panel's pins."""

import math
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from read_csv import CsvReader
from read_sigrok import SessionReader, convert
from read_vcd import VcdReader
from reader import HIGH, BadCapture, Channel, Reader, Trace, sample_period

HEAD_LENGTH = 1 << 12
CSV_LINE = re.compile(r"^(-?\d[^,;\n]*([,;]|$)|; CSV|Time)", re.MULTILINE)
MOST_EDGES = 2_000_000
# A whole picture on one data line is 10 million edges of the clock.
MOST_BUS_EDGES = 100_000_000
BUS_PINS = {"cs_n", "scl", "sdi", "dc"}
LONGEST_NS = 30 * 24 * 3600e9
# Usual rates in MHz whose period is not a whole number of nanoseconds.
UNEVEN_RATES = (1.5, 3, 6, 12, 16, 24, 32, 48, 80)


def open_reader(path: Path, input_format: str, rate: str, scratch: Path) -> Reader:
    """The content tells the format. FORMAT goes to sigrok-cli only where it says something more."""
    if not path.is_file():
        raise BadCapture(f"{path} is not a file" if path.exists() else f"{path}: no such file")
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        text = file.read(HEAD_LENGTH)
    kind, *options = input_format.split(":")
    if not text.strip() and len(text) < HEAD_LENGTH and kind != "binary":
        raise BadCapture(f"{path} is empty")

    if not kind and text.startswith("<SALEAE>"):
        raise BadCapture(f"{path} is in Saleae's binary format: export the capture as CSV")
    if not kind and text.startswith("PK"):
        return SessionReader(path, path)
    if input_format in ("", "vcd") and re.match(r"\s*(META .*\s+)*\$[a-z]+\s", text):
        return VcdReader(path)
    if kind == "csv":
        if reader := open_named_csv(path, options, rate):
            return reader
    elif not kind and "\0" not in text and CSV_LINE.search(text):
        return CsvReader(path, rate)
    convert(path, input_format, scratch / "converted.sr")
    return SessionReader(path, scratch / "converted.sr")


def open_named_csv(path: Path, options: list[str], rate: str) -> Reader | None:
    """sigrok-cli takes each row for one sample, whatever its time, and drops its own names."""
    values = dict(option.partition("=")[::2] for option in options)
    is_plain = values.keys() <= {"samplerate"}
    has_time = "t" in values.get("column_formats", "")
    try:
        reader = CsvReader(path, values.get("samplerate", rate))
    except BadCapture:
        if is_plain or has_time:
            raise
        return None
    if reader.time_column is None and has_time:
        raise BadCapture(f'{path}: give the time column a caption such as "Time [s]"')
    if reader.time_column is None and not is_plain and not reader.period:
        return None
    if "samplerate" in values:
        reader.period = reader.period or sample_period(values["samplerate"])
    return reader


def period_of(times: list[int]) -> float:
    """The longest sample period that these nanoseconds allow."""
    fitting = (1e3 / rate for rate in UNEVEN_RATES
               if all(abs(math.remainder(at, 1e3 / rate)) < 1 for at in times))
    return max(math.gcd(*times), next(fitting, 1.0))


class Capture:
    """After read(), `period` is the sample period and `end` the length, in nanoseconds."""

    def __init__(self, path: Path, input_format: str, rate: str, scratch: Path) -> None:
        self.path = path
        self._given_period = sample_period(rate) if rate else 0.0
        self._reader = open_reader(path, input_format, rate, scratch)
        self._tick = self._reader.tick or self._reader.period or self._given_period
        if not self._tick:
            raise BadCapture(f"{path} has no times and no sample rate: give RATE=")
        self.notes = self._reader.notes
        self.period = max(self._reader.period, self._given_period)
        self.end = 0
        self.traces: dict[str, Trace] = {}

    def channel_names(self) -> str:
        names = list(dict.fromkeys(channel.names[0] for channel in self._reader.channels))
        return ", ".join(names[:40] + ["..."] * (len(names) > 40)) or "none"

    def matches(self, name: str) -> list[Channel]:
        return [channel for channel in self._reader.channels
                if name.replace(" [", "[") in channel.names or name in channel.names]

    def _place(self, name: str) -> tuple[str, int]:
        found = self.matches(name)
        if not found:
            raise BadCapture(f"PINS: {self.path} has no channel {name}; it has "
                             f"{self.channel_names()}")
        usable = [channel for channel in found if not channel.problem]
        if not usable:
            raise BadCapture(f"{self.path}: channel {name} {found[0].problem}")
        usable = [channel for channel in usable if channel.names[-1] == name] or usable
        if len({channel.place for channel in usable}) > 1:
            raise BadCapture(f"{self.path} has several channels named {name}; give PINS a name "
                             f"that only one has: {', '.join(one.names[-1] for one in usable)}")
        return usable[0].place

    def read(self, wiring: dict[str, str]) -> None:
        """`wiring` gives each pin's channel."""
        traces: dict[tuple[str, int], Trace] = {}
        # A channel that serves two pins gets the lower limit.
        for pin in sorted(wiring, key=BUS_PINS.__contains__):
            name, place = wiring[pin], self._place(wiring[pin])
            if place not in traces:
                traces[place] = Trace(name if name == pin else f"{name} ({pin})",
                                      MOST_BUS_EDGES if pin in BUS_PINS else MOST_EDGES)
            self.traces[pin] = traces[place]
        self._reader.read(traces)

        if not self._reader.end:
            raise BadCapture(f"{self.path} holds no samples, or its time does not advance")
        if self._reader.end * self._tick > LONGEST_NS:
            raise BadCapture(f"{self.path} lasts more than 30 days: check its times and RATE")
        self.end = round(self._reader.end * self._tick)
        if not self.period:
            times = [round(tick * self._tick) for tick in self._reader.early_ticks]
            times += (at for pin in wiring for at in islice(self.edges(pin), 1000))
            self.period = period_of(times)
            self.notes.append("The file gives no sample rate, so it is estimated from the times. "
                              "RATE= sets it.")
        for trace in self.traces.values():
            trace.check_count(len(trace))
            if trace.first_level is None:
                raise BadCapture(f"{self.path}: channel {trace.name} has no level at the start")

    def first_level(self, pin: str) -> int:
        return int(self.traces[pin].first_level == HIGH)

    def edges(self, pin: str) -> Iterator[int]:
        """Nanoseconds from the start. The level changes at each."""
        return map(round, map(self._tick.__mul__, self.traces[pin]))
