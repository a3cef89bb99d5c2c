# SPDX-License-Identifier: GPL-2.0-only
"""From the levels of an SPI bus in mode 0 to a display controller's commands."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from capture import BadCapture, Levels

MAX_PARAMS = 49  # what the board's replay takes; the rest can only be pixels
READS = {0x04, *range(0x09, 0x10), 0x45, 0x52, 0x54, 0xa1, 0xda, 0xdb, 0xdc}
QUAD_WRITE, QUAD_READ = 0x02, 0x03
QUAD_WIDE_WRITES = {0x12, 0x32, 0x38}
IDLE_NS = 1_000_000  # a clock that stands still so long is between messages


@dataclass
class Command:
    at: int
    code: int
    word_ns: int  # from the first to the eighth rising edge of its fastest word
    is_read: bool = False
    params: bytearray = field(default_factory=bytearray)


class Decoder:
    """`wiring` is "quad", "4-wire" or "3-wire". Only the first data line is looked at."""

    def __init__(self, wiring: str) -> None:
        self._wiring = wiring
        self._levels: Levels = {}
        self._edges: list[int] = []
        self._word = 0
        self._header = bytearray()
        self._command: Command | None = None
        # A capture may begin in the middle of a message.
        self._ignore_rest = True
        self._has_clocked = False

    def flush(self) -> Iterator[Command]:
        """A command is complete at the next one, or when something else happens."""
        if self._command and (self._command.code or self._command.params):
            yield self._command
        self._command = None

    def _begin(self, code: int, is_read: bool) -> Iterator[Command]:
        yield from self.flush()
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

    def _take_word(self) -> Iterator[Command]:
        byte = self._word & 0xff
        if self._wiring == "quad":
            yield from self._take_quad(byte)
        elif self._levels["dc"] if self._wiring == "4-wire" else self._word >> 8:
            self._take_param(byte)
        else:
            yield from self._begin(byte, byte in READS)

    def feed(self, at: int, changed: Levels) -> Iterator[Command]:
        is_start = not self._levels
        was_selected = not is_start and not self._levels["cs_n"]
        self._levels.update(changed)

        if changed.get("scl") and not self._has_clocked:
            self._has_clocked = True
            self._ignore_rest &= at < IDLE_NS

        if changed.get("scl") and not self._ignore_rest and \
                (was_selected or not self._levels["cs_n"]):
            self._edges.append(at)
            self._word = self._word << 1 | self._levels["sdi"]
            if len(self._edges) == (9 if self._wiring == "3-wire" else 8):
                yield from self._take_word()
                self._edges, self._word = [], 0

        if changed.get("cs_n"):
            if self._edges:
                raise BadCapture(f"at {at / 1e6:.6f} ms chip select rises inside a word: check the "
                                 "channels and PANEL, and sample at four times the SPI clock")
            self._ignore_rest = False
            self._header.clear()
