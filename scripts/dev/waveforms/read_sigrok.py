# SPDX-License-Identifier: GPL-2.0-only
"""A sigrok session: a zip file with every sample. sigrok-cli makes one of any other format.

Sessions are not read through sigrok-cli, which cannot leave a channel out: with -C D1,D2 it gives
the data of D0 and D1.
"""

import configparser
import re
import subprocess
import time
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from reader import HIGH, LOW, BadCapture, Channel, Progress, Reader, Trace, runs, sample_period

SAMPLES_AT_ONCE = 1 << 18
# For each bit, a table from a byte to that bit's level.
BIT_LEVELS = [bytes(HIGH if byte >> bit & 1 else LOW for byte in range(256)) for bit in range(8)]
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def convert(path: Path, input_format: str, session: Path) -> None:
    command = ["sigrok-cli", "--input-file", str(path.resolve()), "--output-file", str(session)]
    command += ["--input-format", input_format] if input_format else []
    progress, start = Progress(f"sigrok-cli is converting {path}"), time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as sigrok:
        while True:
            try:
                said = sigrok.communicate(timeout=1)[1].decode(errors="replace").strip()
                break
            except subprocess.TimeoutExpired:
                progress.say(f"{time.monotonic() - start:.0f} s")

    if sigrok.returncode or said or not session.exists():
        why = said.splitlines()[0] if said else "it gave no samples"
        if input_format:
            raise BadCapture(f"sigrok-cli cannot read {path} as FORMAT={input_format}: {why}")
        raise BadCapture(f"{path} is not a capture in a known format: give a sigrok session, VCD "
                         f"or CSV, or name the format in FORMAT= (sigrok-cli: {why})")


class SessionReader(Reader):
    """`path` is the user's file, and `session` is that file or its conversion."""

    def __init__(self, path: Path, session: Path) -> None:
        super().__init__(path)
        metadata = configparser.ConfigParser(interpolation=None, strict=False)
        try:
            self._zip = zipfile.ZipFile(session)
            if "metadata" not in self._zip.namelist():
                raise BadCapture(f"{path} is a zip file but no sigrok session: export the capture "
                                 "as CSV or VCD")
            metadata.read_string(self._zip.read("metadata").decode(errors="replace"))
            device = metadata["device 1"]
            self._width = int(device.get("unitsize", "1"))
        except (*ZIP_ERRORS, configparser.Error, KeyError, ValueError) as error:
            raise self.damaged("in its index or its metadata") from error

        if device.get("samplerate", "0 Hz") != "0 Hz":
            self.period = sample_period(device["samplerate"])
        for key, name in device.items():
            if match := re.fullmatch(r"(probe|analog)([1-9]\d*)", key):
                bit = int(match[2]) - 1
                if match[1] == "probe" and bit >= 8 * self._width:
                    raise self.damaged(f"in its metadata: the samples have no bit for {name}")
                self.channels.append(Channel((name,), ("", bit), "is analog; name a logic channel"
                                             if match[1] == "analog" else ""))

        # The first version of the format has one part, with no number.
        stem, names = device.get("capturefile", "logic-1"), self._zip.namelist()
        count = sum(name.startswith(f"{stem}-") for name in names)
        self._parts = [stem] if stem in names else [f"{stem}-{n + 1}" for n in range(count)]
        if not set(self._parts) <= set(names):
            raise self.damaged("in its samples: a part is missing")

    def _blocks(self, work: str) -> Iterator[bytes]:
        progress, done = Progress(f"{work} {self.path}"), 0
        size = sum(self._zip.getinfo(part).file_size for part in self._parts)
        try:
            for part in self._parts:
                with self._zip.open(part) as file:
                    while block := file.read(SAMPLES_AT_ONCE * self._width):
                        if len(block) % self._width:
                            raise self.damaged(f"at the end of {part}")
                        yield block
                        done += len(block)
                        progress.say(f"{done / size:.0%}")
        except ZIP_ERRORS as error:
            raise self.damaged("in its samples") from error

    def _levels(self, block: bytes, bit: int) -> bytes:
        return block[bit // 8::self._width].translate(BIT_LEVELS[bit % 8])

    def read(self, traces: dict[tuple[str, int], Trace]) -> None:
        # A small file can hold very many edges, and counting them is much faster than taking them.
        edges = dict.fromkeys(traces, 0)
        for block in self._blocks("Counting the edges in"):
            for place, trace in traces.items():
                levels = self._levels(block, place[1])
                if LOW in levels and HIGH in levels:
                    edges[place] += 2 * levels.count(b"01") - 1
                    trace.check_count(edges[place])

        for block in self._blocks("Reading"):
            for (_, bit), trace in traces.items():
                levels = self._levels(block, bit)
                for at in runs(levels):
                    trace.set(self.end + at, levels[at])
            self.end += len(block) // self._width
