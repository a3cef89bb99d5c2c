# SPDX-License-Identifier: GPL-2.0-only
"""What every kind of boot file has in common, and editing one line by line."""
from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from ..files import Error, read_file
from ..tree.fdt import Tree

BYTE_ORDER_MARK = "\ufeff"
BLANKS = " \t"


class Applied(NamedTuple):
    """An overlay that the boot loader applies. With no file, parameters for the board's tree."""

    file: Path | None
    parameters: tuple[str, ...] = ()


def overlay_name(path: str) -> str:
    return path.rpartition("/")[2].removesuffix(".dtbo")


def words_of(text: str) -> list[str]:
    return re.findall(r"[^ \t]+", text)


def edit_list(text: str, name: str, entry: str = "") -> str:
    """The words of `text` with overlay `name` left out, or put in once as `entry`."""
    words = words_of(text)
    at = next((at for at, word in enumerate(words) if overlay_name(word) == name), len(words))
    words = [word for word in words if overlay_name(word) != name]
    return " ".join(words[:at] + [entry] * bool(entry) + words[at:])


def refuse_odd_space(text: str, place: str) -> None:
    """Editors and web pages leave these spaces, which no boot loader takes for one."""
    if "\u00a0" in text or "\u200b" in text:
        raise Error(f"{place} holds a no-break or zero-width space; type the line again")


def decode(data: bytes) -> str:
    """Comments may be in any code page, and are written back as they were."""
    return data.decode(errors="surrogateescape")


class Edit:
    """Changes to a file's lines, which keep their numbers. A dropped line is None."""

    def __init__(self, lines: list[str]) -> None:
        self.lines: list[str | None] = list(lines)
        self.after: dict[int, list[str]] = defaultdict(list)  # -1 is the start of the file

    def append(self, *lines: str) -> None:
        self.after[len(self.lines) - 1] += lines


class Loader(ABC):
    """A boot file, as the boot loader reads it."""

    names: tuple[str, ...] = ()
    keeps_cr = False
    # The file's overlays are applied by libfdt, and one that fails takes the others with it.
    uses_libfdt = True

    def __init__(self, file: Path, root: Path, compatibles: list[str], warnings: list[str],
                 data: bytes | None = None) -> None:
        self.file, self.folder, self.root = file, file.parent, root
        self.compatibles, self.warnings = compatibles, warnings
        self.data = read_file(file) if data is None else data
        if b"\0" in self.data:
            raise Error(f"{file} holds NUL bytes, so it is UTF-16 or damaged; save it as UTF-8, "
                        "or restore it")
        text = decode(self.data)
        self.mark = BYTE_ORDER_MARK * text.startswith(BYTE_ORDER_MARK)
        text = text.removeprefix(self.mark)
        raw = text.removesuffix("\n").split("\n") if text else []
        self.lines = [line.rstrip("\r") for line in raw]
        self.has_cr = [line.endswith("\r") for line in raw]
        for at, line in enumerate(self.lines):
            if "\r" in line:
                raise Error(f"{self.place(at)} holds a lone carriage return; save the file with "
                            "LF line ends")
        self.enabled: list[str] = []  # the names of the overlays that the next boot applies
        self.parse()

    def place(self, at: int) -> str:
        return f"{self.file}, line {at + 1}"

    @abstractmethod
    def parse(self) -> None:
        """Read `lines`, and fill `enabled`."""

    @abstractmethod
    def tree_place(self) -> Path | None:
        """The tree that the file names, or the folder that it is picked from."""

    @abstractmethod
    def home(self) -> Path:
        """The folder in which the boot loader looks for our overlays."""

    @abstractmethod
    def applied(self) -> list[Applied]:
        """In the order in which the boot loader applies them."""

    @abstractmethod
    def prepare(self, name: str, overlay: Tree, parameters: list[str]) -> None:
        """Refuse, or warn of, what would keep this overlay from being loaded."""

    @abstractmethod
    def add(self, edit: Edit, name: str, overlay: Tree, parameters: list[str]) -> None:
        """Name the overlay in the file."""

    @abstractmethod
    def remove(self, edit: Edit, name: str, overlay: Tree | None) -> None:
        """Take it out again."""

    def parameters(self, name: str, overlay: Tree) -> list[str]:
        """Those that the file gives this overlay."""
        return []

    def is_used_elsewhere(self, name: str) -> bool:
        """Does the file enable it for another board too?"""
        return False

    def knows_generator(self) -> bool:
        """Does advise() cover the program that writes this file?"""
        return False

    def doubt(self, name: str) -> None:
        """Warn if the boot may not use this file, or a part of it."""

    def advise(self, name: str) -> list[str]:
        """What a user who has just enabled the overlay must know."""
        return []

    def file_of(self, name: str) -> Path:
        """The file that the boot loader would load for this enabled overlay."""
        return next((file for file, _ in self.applied() if file and file.name == f"{name}.dtbo"),
                    self.home() / f"{name}.dtbo")

    def render(self, edit: Edit, repair: bool) -> bytes:
        """With `repair`, what the boot loader would misread is corrected in any case."""
        changed = edit.lines != self.lines or any(edit.after.values())
        mark, crs = self.mark, sum(self.has_cr)
        if crs and not self.keeps_cr and (changed or repair):
            self.warnings.append(f"U-Boot takes CR for part of a name, so {self.file} gets LF "
                                 "line ends")
            changed = True
        if mark and self.lines and self.lines[0].strip(BLANKS)[:1] not in ("", "#") and (
                changed or repair):
            self.warnings.append(f"a byte-order mark would hide the first line of {self.file} "
                                 "from the boot loader, so it is dropped")
            mark, changed = "", True
        if not changed:
            return self.data
        usual = "\r\n" if self.keeps_cr and crs and crs * 2 >= len(self.lines) else "\n"
        parts = [mark] + [line + usual for line in edit.after[-1]]
        for at, line in enumerate(edit.lines):
            own = "\r\n" if self.keeps_cr and self.has_cr[at] else "\n"
            if line is not None:
                parts.append(line + (usual if at == len(self.lines) - 1 else own))
            parts += (added + usual for added in edit.after[at])
        return "".join(parts).encode(errors="surrogateescape")

    def edited(self, name: str, overlay: Tree | None, parameters: list[str] | None) -> bytes:
        """The file with the overlay added, or with `parameters` of None, removed."""
        edit = Edit(self.lines)
        if overlay and parameters is not None:
            self.add(edit, name, overlay, parameters)
        else:
            self.remove(edit, name, overlay)
        data = self.render(edit, repair=parameters is not None)
        result = type(self)(self.file, self.root, self.compatibles, [], data)
        if (name in result.enabled) != (parameters is not None):
            raise Error(f"the edited {self.file} would not do what was asked; nothing was changed")
        return data


class Environment(Loader):
    """A file that U-Boot reads with "env import -t": the last assignment counts."""

    def assignments(self, ours: str) -> list[tuple[int, str, str]]:
        """Each one's line, name and value. Lines whose name matches `ours` must be plain."""
        found = []
        for at, line in enumerate(self.lines):
            text = line.strip(BLANKS)
            key, equals, value = text.partition("=")
            if text.startswith("#"):
                continue
            if re.search(ours, text):
                refuse_odd_space(text, self.place(at))
            if equals and re.fullmatch(ours, key.rstrip(BLANKS)) and (
                    key != key.rstrip(BLANKS) or re.search("[\"'#,;]", value)):
                raise Error(f'{self.place(at)}: U-Boot would take "{text}" literally; write it '
                            "with no quotes, commas, comment or space before =")
            if equals:
                found.append((at, key, value.strip(BLANKS)))
        return found

    def refuse_joined(self, at: int, key: str) -> None:
        """`at` is the line that is to have an assignment to `key`."""
        if at and self.lines[at - 1].endswith("\\"):
            raise Error(f"{self.place(at - 1)} ends in a backslash, so U-Boot would join {key} to "
                        "it; remove the backslash")
