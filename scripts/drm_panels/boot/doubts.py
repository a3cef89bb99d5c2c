# SPDX-License-Identifier: GPL-2.0-only
"""Reasons why a change to the boot file may have no effect, whatever its kind."""
from __future__ import annotations

import re
from pathlib import Path

from ..files import read_optional
from .loader import Loader


def file_system_of(path: Path) -> tuple[str, str]:
    """The type and the options of the one that holds it."""
    rows = [line.split() for line in read_optional(Path("/proc/mounts")).splitlines()]
    mounts = {Path(row[1].replace("\\040", " ")): (row[2], row[3]) for row in rows}
    return next((mounts[folder] for folder in (path, *path.parents) if folder in mounts), ("", ""))


def is_in_memory(loader: Loader) -> bool:
    """overlayroot, and a Raspberry Pi's read-only mode, keep every write in RAM."""
    kind, options = file_system_of(loader.file.resolve())
    if kind == "overlay" and (upper := re.search("upperdir=([^,]*)", options)):
        kind = file_system_of(Path(upper[1]))[0]
    elif loader.root != Path("/"):
        return False
    return kind in ("tmpfs", "ramfs")


def warn_of_doubts(loader: Loader, name: str) -> None:
    file, warn = loader.file, loader.warnings.append
    # A program that writes the file says so in a comment at its top.
    mark = re.search(r"(?im)^#.*(generated|do not (edit|modify)|will be (lost|overwritten)).*",
                     "\n".join(loader.lines[:12]))
    if mark and not loader.knows_generator():
        warn(f'{file} says "{mark[0]}", so this change may be lost at an update; make it in that '
             "program's settings too")
    if is_in_memory(loader):
        warn(f"{file} is written only to RAM, so the reboot will undo this; switch overlayroot or "
             "the read-only mode off, reboot, and run this again")
    if loader.uses_libfdt and (loader.root / "sys/firmware/efi").is_dir() and \
            re.search(r"(^| )(BOOT_IMAGE=|initrd=\\)", read_optional(loader.root / "proc/cmdline")):
        warn(f"this system was booted by GRUB or systemd-boot, which do not read {file}; use "
             '"drm-panels merge", and name the new tree on their devicetree line')
    loader.doubt(name)
