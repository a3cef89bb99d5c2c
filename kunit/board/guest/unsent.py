# SPDX-License-Identifier: GPL-2.0-only
"""Notice a program that draws into its DRM buffer, and neither flips nor marks damage.

That works on a display controller that scans memory, but an SPI panel never gets the picture.
"""

import re
import time
from contextlib import closing, suppress
from pathlib import Path

import kms

CLOCK = Path("/sys/bus/spi/devices/spi0.0/of_node/spi-max-frequency")
CLIENTS = Path("/sys/kernel/debug/dri/0/clients")
QUIET_SECONDS = 0.25
# The model sees a transfer only as it ends. This many bits are more than one holds.
TRANSFER_BITS = 300_000
DARKEST_SEEN = 8  # of a byte in XRGB8888


def is_plain(pixels: bytes, size: int) -> bool:
    return pixels == pixels[:size] * (len(pixels) // size)


def differs_from_plain(glass: bytes, size: int, pixels: bytes) -> bool:
    """Only a plain panel is compared: that holds for any rotation, format and gamma."""
    if not is_plain(glass, 3):
        return False
    is_lit = max(pixels[:3]) >= DARKEST_SEEN if size == 4 else any(pixels[:size])
    return not is_plain(pixels, size) or is_lit and not any(glass[:3])


def program_buffer() -> tuple[int, bytes] | None:
    """Without a DRM master, opening the device would make this process one."""
    with suppress(OSError):
        if re.search(r"\d +y ", CLIENTS.read_text()):
            with closing(kms.Card()) as card:
                return card.shown_pixels()
    return None


class Watcher:
    def __init__(self, slot: Path) -> None:
        self.report = slot / "report"
        self.on_spi = CLOCK.exists()
        self.due = 0.0
        self.bus_time = ""
        self.buffers: list[tuple[int, bytes]] = []  # at the last looks, while the bus was quiet

    def finds_unsent_drawing(self, picture: bytes) -> bool:
        """Call this often, with the panel's picture as a PPM."""
        if not self.on_spi or time.monotonic() < self.due:
            return False
        hz = int.from_bytes(CLOCK.read_bytes(), "big")
        self.due = time.monotonic() + QUIET_SECONDS + TRANSFER_BITS / hz

        report = dict(line.split("\t")[:2] for line in self.report.read_text().splitlines())
        quiet = report["lit"] == "1" and report["bus_ns"] == self.bus_time
        self.bus_time = report["bus_ns"]
        buffer = program_buffer() if quiet else None
        self.buffers = [*self.buffers[-2:], buffer] if buffer else []

        # What the newest look found may still be on its way.
        old = self.buffers[:-1]
        return bool(old) and (old[0] != old[-1] or
                              differs_from_plain(picture.partition(b"\n")[2], *old[-1]))
