# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's trace of register writes, as the steps that kunit/board/replay.c plays into a model.

Usage: qemu_trace.py MACHINE TRACE FOLDER
The steps up to each flash of the LED "mark" go into FOLDER/steps.N. The registers are from the
SoCs' drivers. The pins are those that kunit/checks/check-qemu.sh and its trees choose.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import replay

WRITE = re.compile(r"addr 0x(\w+) value 0x(\w+) size (\d)")


class Wires:
    """What the panel sees. Its supplies are always on."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._marks = 0
        self._levels: dict[str, int] = {}
        self._steps = [replay.untimed_pin(pin, 1) for pin in ("IOVCC", "VBAT", "POWER")]
        self._bursts: list[tuple[int, bytearray]] | None = None  # while chip select is low

    def set_pin(self, pin: str, level: int) -> None:
        if self._levels.get(pin) == level:
            return
        self._levels[pin] = level
        if pin == "CS":
            self._steps += replay.untimed_message(self._bursts) if self._bursts else []
            self._bursts = None if level else []
        elif self._bursts:
            sys.exit(f"{pin} changed inside an SPI message")
        elif pin != "MARK":
            self._steps.append(replay.untimed_pin(pin, level))
        elif level:
            self._marks += 1
            (self._folder / f"steps.{self._marks}").write_bytes(b"".join(self._steps))
            self._steps = []

    def send(self, data: bytes, lines: int = 1) -> None:
        if self._bursts is None:
            sys.exit("bytes were sent with chip select high")
        if not self._bursts or self._bursts[-1][0] != lines:
            self._bursts.append((lines, bytearray()))
        self._bursts[-1][1].extend(data)


class Machine:
    """Both SoCs have a GPIO bank with a register for levels, and the next for directions."""

    GPIO: int
    PINS: dict[int, str]

    def __init__(self, wires: Wires) -> None:
        self.wires = wires
        self._bank = {self.GPIO: 0, self.GPIO + 4: 0}

    def write(self, address: int, value: int, size: int) -> None:
        if address not in self._bank:
            self.write_spi(address, value, size)
            return
        self._bank[address] = value
        levels, outputs = self._bank.values()
        for line, pin in self.PINS.items():
            if outputs >> line & 1:
                self.wires.set_pin(pin, levels >> line & 1)

    def write_spi(self, address: int, value: int, size: int) -> None:
        raise NotImplementedError


class SabreLite(Machine):
    """ECSPI1 sends bursts of 32-bit words, top bit first. Only a burst's first may be shorter."""

    GPIO = 0x020a4000
    PINS = {0: "RESET", 1: "DC", 2: "ENABLE", 3: "MARK", 19: "CS"}
    TXDATA, CONREG = 0x02008004, 0x02008008
    BURST_LENGTH_SHIFT = 20

    _burst_bytes = _left = 0

    def write_spi(self, address: int, value: int, size: int) -> None:
        if address == self.CONREG:
            self._burst_bytes = (((value & 0xffffffff) >> self.BURST_LENGTH_SHIFT) + 1) // 8
        elif address == self.TXDATA:
            self._left = self._left or self._burst_bytes
            count = self._left % 4 or 4
            self.wires.send(value.to_bytes(8, "big")[-count:])
            self._left -= count


class Ast2600(Machine):
    """In user mode, SPI1 sends what is written to its window, on the lines that CE0_CTRL sets."""

    GPIO = 0x1e780000
    PINS = {8: "RESET", 10: "ENABLE", 11: "MARK"}
    CE0_CTRL, WINDOW = 0x1e630010, 0x30000000
    USER_MODE, CE_STOP, DUAL, QUAD = 3, 1 << 2, 1 << 29, 1 << 30

    _lines = 1

    def write_spi(self, address: int, value: int, size: int) -> None:
        if address == self.CE0_CTRL:
            selected = value & (self.USER_MODE | self.CE_STOP) == self.USER_MODE
            self.wires.set_pin("CS", int(not selected))
            self._lines = 4 if value & self.QUAD else 2 if value & self.DUAL else 1
        elif address == self.WINDOW:
            self.wires.send(value.to_bytes(8, "little")[:size], self._lines)


def writes(trace: Path) -> Iterator[tuple[int, int, int]]:
    with trace.open() as lines:
        for match in filter(None, map(WRITE.search, lines)):
            yield int(match[1], 16), int(match[2], 16), int(match[3])


def main(name: str, trace: str, folder: str) -> None:
    machine = {"sabrelite": SabreLite, "ast2600-evb": Ast2600}[name](Wires(Path(folder)))
    for write in writes(Path(trace)):
        machine.write(*write)


if __name__ == "__main__":
    main(*sys.argv[1:])
