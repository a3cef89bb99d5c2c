# SPDX-License-Identifier: GPL-2.0-only
"""A table with a row for each sample, or with a time in each row, as sigrok and Saleae save it."""

import csv
import re
from datetime import datetime
from decimal import Decimal
from itertools import chain
from pathlib import Path

from reader import NANOSECONDS, BadCapture, Channel, Reader, Trace, runs, sample_period, text_blocks

COMMENT = re.compile(r"^(?:[;#]|META |FRAME-).*\n|^\n", re.MULTILINE)
ODD_LINE = re.compile(r"\n[^-\d]")  # much faster to look for than a comment
NUMBER = re.compile(r"-?[\d.]+(e[-+]?\d+)?")
DATE = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)([-+]\d\d:\d\d)")
TIME_CAPTION = re.compile(r"time(?: ?[\[(]([munp]?s)[\])])?|(milli|micro|nano|pico|)seconds|"
                          r"(sample)s?")
UNITS = {"": "s", "milli": "ms", "micro": "us", "nano": "ns", "pico": "ps"}
LEVELS = {"0", "1"}


class CsvReader(Reader):
    """`rate` is the sample rate, for a file that does not give it."""

    def __init__(self, path: Path, rate: str) -> None:
        super().__init__(path)
        blocks = (block.removesuffix("\n") + "\n" for block in text_blocks(path))
        head = next(blocks, "")
        stated = re.search(r"^(?:[;#]|META) samplerate: ([1-9].*)", head, re.I | re.MULTILINE)
        listed = re.search(r"^[;#] Channels \(\d+/\d+\): (.*)", head, re.MULTILINE)
        self.period = sample_period(stated[1]) if stated else 0.0
        self.time_column: int | None = None
        self._origin: Decimal | None = None

        lines = COMMENT.sub("", head).splitlines(keepends=True) or [""]
        self._separator = max(",;", key=lines[0].count)
        first, = csv.reader([lines[0][:1 << 16]], delimiter=self._separator, skipinitialspace=True)
        self._width = len(first)
        has_captions = not all(map(NUMBER.fullmatch, first))
        captions = [cell.strip() for cell in first] if has_captions else []
        rows = "".join(lines[has_captions:])
        if not rows:
            raise BadCapture(f"{path} holds no samples")
        self._blocks = chain([rows], blocks)

        cells = self._cells(rows)
        self._find_time(captions, cells, bool(listed) or "logic" in captions, rate)
        self._name_channels(captions, listed[1].split(", ") if listed else [], cells)

    def _cells(self, block: str) -> list[str]:
        text = block.replace(" ", "").replace("\n", self._separator)
        cells = text.split(self._separator)[:-1]
        if len(cells) == block.count("\n") * self._width:
            return cells
        row = next(row for row in block.split("\n")
                   if row.count(self._separator) != self._width - 1)
        if re.match(r"[^,]+: +-?\d", row):
            raise BadCapture(f"{self.path} lacks samples, as sigrok-cli drops some from a CSV with "
                             "analog channels; save a session")
        raise self.damaged(f"at the row {row[:40]!r}, which does not have {self._width} columns")

    def _find_time(self, captions: list[str], cells: list[str], by_sigrok: bool, rate: str) -> None:
        found = [(column, match) for column, caption in enumerate(captions)
                 if (match := TIME_CAPTION.fullmatch(caption.lower()))]
        found = [(column, match) for column, match in found if not match[3]] or found
        if len(found) > 1:
            raise BadCapture(f"{self.path} has several time columns; export only the digital "
                             "channels, with one time column")
        if not found and set(cells[::self._width]) <= LEVELS:
            return

        self.time_column, caption = found[0] if found else (0, None)
        times = cells[self.time_column::self._width]
        is_whole = all(time.lstrip("-").isdecimal() for time in times)
        unit = (caption[1] or UNITS.get(caption[2], "")) if caption else ""
        if by_sigrok and is_whole:
            self._use_sigrok_time(int(times[0]), rate)
        elif caption and caption[3]:
            self.tick = 0.0
        elif unit:
            self.tick = NANOSECONDS[unit]
        else:
            raise BadCapture(f"{self.path}: column {self.time_column + 1} is neither logic nor a "
                             'known time; start the file with captions such as "Time [us],D0,D1"')

    def _use_sigrok_time(self, first: int, rate: str) -> None:
        """libsigrok 0.5 adds up a rounded period: at 24 MHz, 41 ns where it should be 41.67."""
        if not self.period and not rate:
            raise BadCapture(f"{self.path} does not give its sample rate, and sigrok's times are "
                             "not exact: give RATE=")
        period = self.period or sample_period(rate)
        self.tick = next((unit for unit in NANOSECONDS.values() if unit <= period), period)
        step = int(period / self.tick + 1e-9)
        if first and not first % step:
            self.tick = period / step

    def _name_channels(self, captions: list[str], listed: list[str], cells: list[str]) -> None:
        columns = [column for column in range(self._width) if column != self.time_column]
        names: list[tuple[str, ...]] = [(name,) for name in listed]
        if not names and captions and "logic" not in captions:
            names = [(captions[column],) for column in columns]
        if not names:
            names = [(f"D{index}", str(index)) for index in range(len(columns))]
            self.notes.append("The columns have no names, so they are D0, D1 and so on, from the "
                              "left.")
        for column, name in zip(columns, names):
            self.channels.append(Channel(name, ("", column), "" if cells[column] in LEVELS else
                                         f"holds {cells[column][:20]!r}; name a logic channel"))

    def _ticks(self, cell: str, earliest: float) -> float:
        try:
            if date := DATE.fullmatch(cell):
                value = Decimal(datetime.fromisoformat(date[1] + date[3]).timestamp())
                value += Decimal(date[2])
            else:
                value = Decimal(cell)
            if self._origin is None:
                self._origin = value
            if (ticks := float(value - self._origin)) >= earliest:
                return ticks
        except (ArithmeticError, ValueError):
            pass
        raise self.damaged(f"at the time {cell[:40]!r}, which is no number or goes backwards")

    def _columns(self, block: str, wanted: list[int]) -> tuple[list[str], list[str]]:
        """The times, and a character for each row of each wanted column."""
        length, rows = 2 * self._width, block.count("\n")
        # Rows of single digits need no splitting.
        if self.time_column is None and \
                block[1::2] == (self._separator * (self._width - 1) + "\n") * rows:
            return [], [block[2 * column::length] for column in wanted]
        cells = self._cells(COMMENT.sub("", block) if ODD_LINE.search("\n" + block) else block)
        columns = ["".join(cells[column::self._width]) for column in wanted]
        if any(len(column) * self._width != len(cells) for column in columns):
            raise self.damaged("where a logic channel is neither 0 nor 1")
        return [] if self.time_column is None else cells[self.time_column::self._width], columns

    def read(self, traces: dict[tuple[str, int], Trace]) -> None:
        rows_done = 0
        for block in self._blocks:
            times, columns = self._columns(block, [column for _, column in traces])
            if not columns[0]:
                continue
            if not self.early_ticks:
                self.early_ticks = [self._ticks(time, 0) for time in times]
            changes: dict[int, list[tuple[Trace, int]]] = {len(columns[0]) - 1: []}
            for column, trace in zip(columns, traces.values()):
                levels = column.encode(errors="replace")
                if levels.translate(None, b"01"):
                    raise self.damaged(f"where {trace.name} is neither 0 nor 1")
                for row in runs(levels):
                    changes.setdefault(row, []).append((trace, levels[row]))
            for row in sorted(changes):
                self.end = self._ticks(times[row], self.end) if times else rows_done + row
                for trace, level in changes[row]:
                    trace.set(self.end, level)
            rows_done += len(columns[0])
