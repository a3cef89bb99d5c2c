# SPDX-License-Identifier: GPL-2.0-only
"""The ways in which a program gets a frame to the SPI panel, and what the model saw of it."""

import mmap
import os
import time
from pathlib import Path
from typing import NamedTuple

import kms

WIDTH, HEIGHT = 410, 502
STRIDE = WIDTH * 4
WHOLE = (0, 0, WIDTH, HEIGHT)
REST_SECONDS = 0.5  # until every frame has been sent, and the driver's timers have stopped

Box = tuple[int, int, int, int]


def now() -> float:
    return time.clock_gettime(time.CLOCK_BOOTTIME)


class Update(NamedTuple):
    first_bit: float
    last_bit: float
    shown: float
    scan: int
    torn: int
    crc: int


def updates_since(slot: Path, start: float) -> list[Update]:
    rows = ([int(cell) for cell in line.split()]
            for line in (slot / "updates").read_text().splitlines())
    return [Update(first / 1e9, last / 1e9, shown / 1e9, scan, torn, crc)
            for first, last, shown, scan, torn, crc in rows if first / 1e9 >= start]


def count(slot: Path, key: str) -> int:
    rows = (line.split("\t") for line in (slot / "report").read_text().splitlines())
    return next(int(row[1]) for row in rows if row[0] == key)


def rows_of(box: Box) -> slice:
    return slice(box[1] * STRIDE, box[3] * STRIDE)


class Interface:
    def show(self, pixels: bytes, changed: Box) -> None:
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError


class DirtyFB(Interface):
    """One buffer, and the box around the change as its damage."""

    def __init__(self) -> None:
        self.card = kms.Card()
        self.buffers = [self.card.new_buffer(), self.card.new_buffer()]
        self.card.light(self.buffers[0][0])

    def show(self, pixels: bytes, changed: Box) -> None:
        fb, memory = self.buffers[0]
        memory[rows_of(changed)] = pixels[rows_of(changed)]
        self.card.mark_damage(fb, changed)

    def close(self) -> None:
        for _, memory in self.buffers:
            memory.close()
        self.card.close()


class Flip(DirtyFB):
    """Two buffers in turn, and no damage. The next frame is drawn at the flip's event."""
    blocking = False

    def show(self, pixels: bytes, changed: Box) -> None:
        self.buffers.reverse()
        fb, memory = self.buffers[0]
        memory[:] = pixels
        self.card.flip(fb, self.blocking)


class BlockingFlip(Flip):
    blocking = True


class Write(Interface):
    """The rows that have changed, in one write() to /dev/fb0."""

    def __init__(self) -> None:
        if int(Path("/sys/class/graphics/fb0/stride").read_text()) != STRIDE:
            raise ValueError("/dev/fb0 is not in XRGB8888")
        self.fd = os.open("/dev/fb0", os.O_RDWR)

    def show(self, pixels: bytes, changed: Box) -> None:
        os.pwrite(self.fd, pixels[rows_of(changed)], rows_of(changed).start)

    def close(self) -> None:
        os.close(self.fd)


class Mmap(Write):
    """The same rows, into a mapping of /dev/fb0."""

    def __init__(self) -> None:
        super().__init__()
        self.memory = mmap.mmap(self.fd, HEIGHT * STRIDE)

    def show(self, pixels: bytes, changed: Box) -> None:
        self.memory[rows_of(changed)] = pixels[rows_of(changed)]

    def close(self) -> None:
        self.memory.close()
        super().close()
