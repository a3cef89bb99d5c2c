# SPDX-License-Identifier: GPL-2.0-only
"""Changing files on the boot partition: all are written and read back before any is renamed."""
from __future__ import annotations

import fcntl
import os
import signal
import stat
from contextlib import suppress
from pathlib import Path

from ..files import SIGNALS, Error, read_file

BACKUP, UNFINISHED = ".drm-panels.bak", ".drm-panels.new"


def holds(file: Path, data: bytes) -> bool:
    return file.is_file() and read_file(file) == data


def write_new(file: Path, data: bytes, like: Path) -> None:
    """It gets the owner and the mode of `like`, where the file system has those."""
    file.parent.mkdir(parents=True, exist_ok=True)
    file.unlink(missing_ok=True)
    with file.open("xb") as stream:
        with suppress(OSError):
            model = like.stat()
            os.chmod(file, stat.S_IMODE(model.st_mode))
            os.chown(file, model.st_uid, model.st_gid)
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
    if file.read_bytes() != data:
        raise OSError(0, "it reads back wrong")


class Changes:
    def __init__(self, root: Path, dry_run: bool) -> None:
        self.root, self.dry_run = root, dry_run
        self.files: list[Path] = []
        self.steps: list[str] = []  # for the report
        self.committed = False
        self.locks: list[int] = []

    def lock(self, folder: Path) -> None:
        """Wait for any other run that is changing files in this folder."""
        if folder.is_dir():
            self.locks.append(os.open(folder, os.O_RDONLY))
            fcntl.flock(self.locks[-1], fcntl.LOCK_EX)

    def real_path(self, file: Path) -> Path:
        """An image's absolute link must not lead to this system's files."""
        real = Path(os.path.realpath(file))
        if file.is_relative_to(self.root) and not real.is_relative_to(self.root):
            raise Error(f"{file} leads out of {self.root}, to {real}")
        if file.is_symlink() and not real.parent.is_dir():
            raise Error(f"{file} is a broken link")
        return real

    def stage(self, file: Path, data: bytes, like: Path) -> None:
        file = self.real_path(file)
        if not self.dry_run:
            self.files.append(file)
            try:
                write_new(Path(f"{file}{UNFINISHED}"), data, like)
            except OSError as error:
                raise Error(f"cannot write {file} ({error.strerror}); nothing was changed") \
                    from None

    def back_up(self, file: Path) -> None:
        self.stage(Path(f"{file}{BACKUP}"), read_file(file), file)
        self.steps.append(f"keep the old {file} as {file.name}{BACKUP}")

    def write(self, file: Path, data: bytes, step: str, like: Path | None = None) -> None:
        """Nothing is done if the file has this data already."""
        if not holds(file, data):
            if file.exists():
                self.back_up(file)
            self.stage(file, data, like or file)
            self.steps.append(step)

    def commit(self) -> None:
        """From here on signals are ignored, so that the exit status tells which files there are."""
        for number in SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        for file in self.files:
            try:
                os.replace(f"{file}{UNFINISHED}", file)
            except OSError as error:
                raise Error(f"cannot replace {file} ({error.strerror})") from None
            with suppress(OSError):
                folder = os.open(file.parent, os.O_RDONLY)
                os.fsync(folder)
                os.close(folder)
        self.committed, self.files = True, []

    def close(self) -> None:
        for file in self.files:
            with suppress(OSError):
                os.unlink(f"{file}{UNFINISHED}")
        for lock in self.locks:
            os.close(lock)

    def report(self, done: str, unchanged: str, *advice: str) -> None:
        """A closed pipe does not change the exit status."""
        if not self.steps:
            done = f"{unchanged}; nothing changed."
        elif self.dry_run:
            done = "This was a dry run; nothing changed."
        with suppress(OSError):
            print(*self.steps, done, *advice, sep="\n")
