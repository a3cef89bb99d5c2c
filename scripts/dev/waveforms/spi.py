# SPDX-License-Identifier: GPL-2.0-only
"""From the edges of an SPI bus in mode 0 to a display controller's commands."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from bounce import BUS_SPAN_NS, Tally
from reader import BadCapture

MAX_PARAMS = 49  # what the board's replay takes; the rest can only be pixels
READS = {0x04, *range(0x09, 0x10), 0x45, 0x52, 0x54, 0xa1, 0xda, 0xdb, 0xdc}
QUAD_WRITE, QUAD_READ = 0x02, 0x03
QUAD_WIDE_WRITES = {0x12, 0x32, 0x38}
IDLE_NS = 1_000_000  # a clock that stands still so long is between messages
NEVER = 1 << 62


@dataclass
class Command:
    at: int
    code: int
    word_ns: int  # from the first to the eighth rising edge of its fastest word
    is_read: bool = False
    params: bytearray = field(default_factory=bytearray)


class Line:
    """A signal that is looked at on each clock edge."""

    def __init__(self, level: int, edges: Iterator[int], bounces: Tally) -> None:
        self.level = level
        self._edges = chain(edges, [NEVER])
        self._bounces = bounces
        self.next_edge = next(self._edges)

    def skip(self, until: int) -> None:
        """Between two clock edges a data line may do anything: some hosts park it there."""
        while self.next_edge <= until:
            self.level ^= 1
            self.next_edge = next(self._edges)

    def follow(self, until: int) -> int:
        """Take the edges up to that time, note their bounces, and return their number."""
        start, taken, crossings = self.next_edge, 0, 0
        while (at := self.next_edge) <= until:
            self.level ^= 1
            self.next_edge = next(self._edges)
            taken, crossings = taken + 1, crossings + 1
            if self.next_edge > until or self.next_edge - start > BUS_SPAN_NS:
                if crossings > 1 and crossings % 2:
                    self._bounces.add(start, at)
                start, crossings = self.next_edge, 0
        return taken


class Decoder:
    """`wiring` is "quad", "4-wire" or "3-wire". Only the first data line is looked at."""

    def __init__(self, wiring: str, lines: dict[str, Line]) -> None:
        self._wiring = wiring
        self._lines = lines
        self._edges: list[int] = []
        self._header = bytearray()
        self._command: Command | None = None
        # A capture may begin in the middle of a message.
        self._ignore_rest = True

    def _flush(self) -> Iterator[Command]:
        if self._command and (self._command.code or self._command.params):
            yield self._command

    def _begin(self, code: int, is_read: bool) -> Iterator[Command]:
        yield from self._flush()
        self._command = Command(self._edges[-1], code, self._word_ns(), is_read)
        self._ignore_rest = is_read

    def _word_ns(self) -> int:
        return self._edges[7] - self._edges[0]

    def _take_param(self, byte: int) -> None:
        if self._command and len(self._command.params) < MAX_PARAMS:
            self._command.params.append(byte)
            self._command.word_ns = min(self._command.word_ns, self._word_ns())

    def _take_quad(self, byte: int) -> Iterator[Command]:
        if len(self._header) == 4:
            self._take_param(byte)
            return
        self._header.append(byte)
        if len(self._header) < 4:
            return
        opcode, high, code, low = self._header
        if opcode not in {QUAD_WRITE, QUAD_READ, *QUAD_WIDE_WRITES} or high or low:
            raise BadCapture(f"at {self._edges[0] / 1e6:.6f} ms the bytes {self._header.hex(' ')} "
                             "start no quad SPI frame: check the channels, PANEL and the rate")
        yield from self._begin(code, opcode == QUAD_READ)
        self._ignore_rest = opcode != QUAD_WRITE

    def _take_word(self, word: int) -> Iterator[Command]:
        byte = word & 0xff
        if self._wiring == "quad":
            yield from self._take_quad(byte)
        elif self._lines["dc"].level if self._wiring == "4-wire" else word >> 8:
            self._take_param(byte)
        else:
            yield from self._begin(byte, byte in READS)

    def _follow_select(self, until: int) -> None:
        """A clock edge counts if it is in the same sample as either edge of chip select."""
        select, first = self._lines["cs_n"], self._lines["cs_n"].next_edge
        if select.follow(until - 1) + (select.follow(until) if select.level else 0):
            if self._edges:
                raise BadCapture(f"at {first / 1e6:.6f} ms chip select rises inside a word: check "
                                 "the channels and PANEL, and sample at four times the SPI clock")
            self._header.clear()
            self._ignore_rest = False

    def commands(self, rising_edges: Iterable[int], end: int) -> Iterator[Command]:
        select, data, dc = self._lines["cs_n"], self._lines["sdi"], self._lines.get("dc")
        bits = 9 if self._wiring == "3-wire" else 8
        word, is_first = 0, True
        for at in rising_edges:
            if is_first:
                self._ignore_rest, is_first = at < IDLE_NS, False
            if select.next_edge <= at:
                self._follow_select(at)
            if data.next_edge <= at:
                data.skip(at)
            if dc and dc.next_edge <= at:
                dc.skip(at)
            if self._ignore_rest or select.level:
                continue
            self._edges.append(at)
            word = word << 1 | data.level
            if len(self._edges) == bits:
                yield from self._take_word(word)
                self._edges, word = [], 0
        self._follow_select(end + 1)
        yield from self._flush()
