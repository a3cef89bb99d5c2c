# SPDX-License-Identifier: GPL-2.0-only
"""A logic analyser's capture as a stream of changes, however long it is.

sigrok-cli turns any format into a value change dump. One that is a dump already is read as it is,
since sigrok would make a sample of each nanosecond.
"""

import math
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

Levels = dict[str, int]

NANOSECONDS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
HERTZ = {"": 1.0, "k": 1e3, "M": 1e6, "G": 1e9}
LONGEST_LINE = 1 << 16
LONGEST_HEADER = 1 << 14  # words


class BadCapture(Exception):
    """The message is all that the user sees."""


def sample_period(rate: str) -> float:
    """Nanoseconds, from a rate such as "24 MHz" or "24M"."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?([kMG]?)(?:Hz)?", rate)
    if not match or not float(match[1]):
        raise BadCapture(f'"{rate}" is no sample rate; give one such as 24MHz')
    return 1e9 / (float(match[1]) * HERTZ[match[2]])


def words_of(stream: IO[bytes], path: Path) -> Iterator[str]:
    while line := stream.readline(LONGEST_LINE):
        if not line.endswith(b"\n"):
            raise BadCapture(f"{path} is cut short, or is not a capture")
        yield from line.decode("utf-8-sig", errors="replace").split()


def dump_of(path: Path, input_format: str) -> Iterator[str]:
    if not path.is_file():
        raise BadCapture(f"{path}: no such file")
    if not path.stat().st_size:
        raise BadCapture(f"{path} is empty")
    if path.suffix.lower() == ".vcd" and not input_format:
        with path.open("rb") as file:
            yield from words_of(file, path)
        return

    command = ["sigrok-cli", "--input-file", str(path.resolve()), "--output-format", "vcd"]
    command += ["--input-format", input_format] if input_format else []
    with tempfile.TemporaryFile() as errors, \
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as sigrok:
        assert sigrok.stdout
        yield from words_of(sigrok.stdout, path)
        status = sigrok.wait()
        errors.seek(0)
        said = errors.readline(LONGEST_LINE).decode(errors="replace").strip()
        if status or said:
            raise BadCapture(f"sigrok-cli cannot read {path}, which is cut short or of a format "
                             f"that FORMAT= must name ({said})")


class Capture:
    """`period` is the sample period in nanoseconds, once all changes have been read."""

    def __init__(self, path: Path, input_format: str = "", rate: str = "") -> None:
        self.path = path
        self.channels: dict[str, str] = {}
        self.period = sample_period(rate) if rate else 0.0
        self._stated = bool(rate)
        self._tick = 0.0
        self._words = dump_of(path, input_format)
        self._read_header()

    def _read_header(self) -> None:
        header = []
        for word in self._words:
            header.append(word)
            if word == "$enddefinitions" or len(header) > LONGEST_HEADER:
                break
        text = " ".join(header)
        scale = re.search(r"\$timescale (\d+) ?([munpf]?s) ", text)
        if not scale or header[-1] != "$enddefinitions":
            raise BadCapture(f"{self.path} is cut short, or is not a capture")

        self._tick = int(scale[1]) * NANOSECONDS[scale[2]]
        self.channels = {name: code for code, name
                         in re.findall(r"\$var \w+ 1 (\S+) (.*?) \$end", text)}
        rate = re.search(r"channels at ([\d.]+ \w?Hz)", text)
        if rate and not self._stated:
            self.period, self._stated = sample_period(rate[1]), True

    def _time(self, word: str, last: int) -> int:
        if not word[1:].isdecimal() or int(word[1:]) < last:
            raise BadCapture(f"{self.path} is cut short or damaged at {word[:20]}")
        return int(word[1:])

    def changes(self, wiring: dict[str, str]) -> Iterator[tuple[int, Levels]]:
        """Nanoseconds from the start, and the pins that change then. The first has them all."""
        pins: dict[str, list[str]] = {}
        for pin, channel in wiring.items():
            pins.setdefault(self.channels[channel], []).append(pin)
        codes = set(self.channels.values())
        levels: Levels = {}
        changed = dict.fromkeys(wiring, 0)
        first, now, step = -1, 0, 0

        for word in self._words:
            if word[0] == "#":
                ticks = self._time(word, now)
                first = ticks if first < 0 else first
                if changed and ticks > first:
                    yield round((now - first) * self._tick), changed
                    levels.update(changed)
                    changed = {}
                now, step = ticks, math.gcd(step, ticks - first)
                if not self._stated:
                    self.period = step * self._tick
            elif word[0] in "01xXzZ" and word[1:] in codes:
                for pin in pins.get(word[1:], ()):
                    changed[pin] = int(word[0] == "1")
                    if levels.get(pin) == changed[pin]:
                        del changed[pin]
            elif word[0] in "bBrR":
                next(self._words, None)
            elif word == "$comment":
                next((end for end in self._words if end == "$end"), None)
            elif word[0] != "$":
                raise BadCapture(f"{self.path} is cut short or damaged at {word[:20]}")

        if not step:
            raise BadCapture(f"{self.path} holds no samples")
        if changed:
            yield round((now - first) * self._tick), changed
