# SPDX-License-Identifier: GPL-2.0-only
"""Run a shell command, and save what the panel shows meanwhile in /dev/share.

Usage: record.py SLOT SECONDS PATH COMMAND

frames/MS    each new picture, a compressed PPM; MS is its time in milliseconds
frames/last  the last picture that was not black
samples.tsv  a line at the start, the first picture, each second and the end: see sample()
ending       the command's exit status, or nothing if it had to be stopped
unsent       exists if it drew into the buffer on the screen, and did not tell the driver
"""

import contextlib
import os
import signal
import subprocess
import sys
import time
import zlib
from pathlib import Path

from unsent import Watcher

OUT = Path("/dev/share")
PICTURES_A_SECOND = 30
ANIMATION_SECONDS = 20
# A framebuffer's last change may still be on its way when the program ends.
SETTLE_SECONDS = 1


class Recorder:
    def __init__(self, slot: Path) -> None:
        self.slot = slot
        self.start = time.monotonic()
        self.shown = (slot / "glass").read_bytes()
        header, _, pixels = self.shown.partition(b"\n")
        self.black = header + b"\n" + bytes(len(pixels))
        self.last = self.black
        self.changes = 0
        self.watcher = Watcher(slot)

    def seconds(self) -> float:
        return time.monotonic() - self.start

    def sample(self) -> None:
        rows = (line.split("\t") for line in (self.slot / "report").read_text().splitlines())
        counts = {row[0]: row[1] for row in rows}
        with open(OUT / "samples.tsv", "a") as file:
            print(self.seconds(), self.changes, counts["updates"], counts["flips"], counts["torn"],
                  counts["bus_ns"], sep="\t", file=file)

    def look(self) -> None:
        picture = (self.slot / "glass").read_bytes()
        if picture == self.shown:
            return
        self.shown = picture
        self.changes += 1
        if self.changes == 1:
            self.sample()
        if picture != self.black:
            self.last = picture
        if self.seconds() < ANIMATION_SECONDS:
            self.save(str(round(self.seconds() * 1000)), picture)

    def save(self, name: str, picture: bytes) -> None:
        (OUT / "frames" / name).write_bytes(zlib.compress(picture, 1))


def record(recorder: Recorder, program: "subprocess.Popen[bytes]", seconds: int) -> None:
    whole_seconds = 0
    while recorder.seconds() < seconds and program.poll() is None:
        time.sleep(1 / PICTURES_A_SECOND - recorder.seconds() % (1 / PICTURES_A_SECOND))
        recorder.look()
        if recorder.watcher.finds_unsent_drawing(recorder.shown):
            (OUT / "unsent").touch()
        if int(recorder.seconds()) > whole_seconds:
            whole_seconds = int(recorder.seconds())
            recorder.sample()
    recorder.sample()


def main() -> None:
    slot, seconds, path, command = sys.argv[1:]
    recorder = Recorder(Path(slot))
    recorder.sample()
    with open(OUT / "program.log", "wb") as log:
        # Its input stays open, because some programs end when that does.
        program = subprocess.Popen(["bash", "-c", command], env={**os.environ, "PATH": path},
                                   stdin=subprocess.PIPE, stdout=log, stderr=log,
                                   start_new_session=True)
    record(recorder, program, int(seconds))

    status = program.poll()
    if status is not None:
        time.sleep(SETTLE_SECONDS)
        recorder.look()
    if recorder.last != recorder.black:
        recorder.save("last", recorder.last)
    (OUT / "ending").write_text("" if status is None else str(status))
    with contextlib.suppress(ProcessLookupError):
        os.killpg(program.pid, signal.SIGKILL)
    program.wait()


if __name__ == "__main__":
    main()
