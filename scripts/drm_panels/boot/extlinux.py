# SPDX-License-Identifier: GPL-2.0-only
"""extlinux.conf, as U-Boot reads it.

Only the entry that boots by default gets the overlay, which leaves the others as a way back.
"""
from __future__ import annotations

import re
from functools import cached_property
from pathlib import Path

from ..files import Error, read_optional
from ..tree.fdt import Tree
from .loader import (BLANKS, Applied, Edit, Loader, edit_list, overlay_name, refuse_odd_space,
                     words_of)

SYNONYMS = {"linux": "kernel", "devicetree": "fdt", "devicetreedir": "fdtdir",
            "devicetree-overlay": "fdtoverlays", "ontimeout": "default"}
IN_ENTRY = "label menu kernel append initrd fdt fdtdir fdtoverlays localboot ipappend kaslrseed"


class Entry:
    def __init__(self, label: str) -> None:
        self.label = label
        self.lines: dict[str, int] = {}  # of each keyword
        self.end = ""  # the first word that U-Boot does not know in an entry; the rest is ignored


class Extlinux(Loader):
    names = ("extlinux.conf",)

    def parse(self) -> None:
        self.words: dict[int, tuple[str, str]] = {}  # each line's keyword and value
        self.default_line = -1
        entries: list[Entry] = []
        wanted, included = "", False
        for at, line in enumerate(self.lines):
            if not (parts := re.match(r"[ \t]*([^# \t][^ \t]*)(.*)", line)):
                continue
            refuse_odd_space(parts[1], self.place(at))
            key, value = SYNONYMS.get(parts[1].lower(), parts[1].lower()), parts[2].strip(BLANKS)
            self.words[at] = key, value
            if entries and not entries[-1].end and key not in IN_ENTRY.split():
                entries[-1].end = f'"{parts[1].lower()}" on line {at + 1}'
            if key == "label":
                entries.append(Entry(value))
            elif key == "default":
                wanted, self.default_line = value, at
            elif key == "include" or key == "menu" and value.lower().startswith("include"):
                included = True
            elif key == "menu" and value.lower() == "default" and entries:
                wanted = wanted or entries[-1].label
            elif entries and not entries[-1].end:
                entries[-1].lines.setdefault(key, at)
        named = [entry for entry in entries if entry.label == wanted]
        if included and not named:
            raise Error(f"{self.file} may boot an entry from an included file; name that file "
                        "with --boot-file and --loader")
        if not entries:
            raise Error(f'{self.file} has no "label" entry')
        self.entry = named[-1] if named else entries[0]
        self.is_first = self.entry is entries[0]
        self.enabled = [overlay_name(path) for path in words_of(self.value("fdtoverlays"))]

    def value(self, key: str) -> str:
        return self.words[self.entry.lines[key]][1] if key in self.entry.lines else ""

    @cached_property
    def partition(self) -> Path:
        """Where the boot partition is mounted: at /boot, or above it."""
        boot = self.folder.parent
        path = next((value[1:] for key in ("kernel", "fdt", "fdtdir")
                     if (value := self.value(key)).startswith("/")), None)
        if path is None:
            return boot
        is_here, is_above = (boot / path).exists(), (boot.parent / path).exists()
        if path.startswith("boot/"):
            return boot if is_here and not is_above else boot.parent
        return boot if is_here or not is_above else boot.parent

    def resolve(self, path: str) -> Path:
        return self.partition / path.lstrip("/") if path.startswith("/") else self.folder / path

    def knows_generator(self) -> bool:
        """u-boot-update writes the file again for every kernel, from the overlays in one folder."""
        return bool(re.search(b"#.*u-boot-update", self.data))

    def menu_setting(self, name: str) -> str:
        files = [self.root / "etc/default/u-boot"]
        for folder in "usr/share", "etc":
            files += sorted(self.root.glob(f"{folder}/u-boot-menu/conf.d/*.conf"))
        values = re.findall(rf"^\s*{name}=([^#\n]*)", "\n".join(map(read_optional, files)), re.M)
        return re.sub("[\"']", "", values[-1]).strip() if values else ""

    @cached_property
    def entry_folder(self) -> str:
        """Our overlays' folder as the file spells it. Beside the file, no partition matters."""
        if not self.knows_generator():
            return ""
        folder = self.menu_setting("U_BOOT_FDT_OVERLAYS_DIR") or "/boot/dtbo"
        is_fixed = re.fullmatch(r"/[A-Za-z0-9_.+/-]*", folder) and not folder.endswith("-")
        return folder.rstrip("/") + "/" if is_fixed else ""

    def tree_place(self) -> Path | None:
        path = self.value("fdt") or self.value("fdtdir")
        if not path and self.entry.end:
            raise Error(f'U-Boot ends entry "{self.entry.label}" of {self.file} at '
                        f"{self.entry.end}, before any fdt or fdtdir line; correct that word, or "
                        "move its line to the end of the entry")
        return self.resolve(path) if path else None

    def home(self) -> Path:
        return self.resolve(self.entry_folder)

    def applied(self) -> list[Applied]:
        return [Applied(self.resolve(path)) for path in words_of(self.value("fdtoverlays"))]

    def prepare(self, name: str, overlay: Tree, parameters: list[str]) -> None:
        entry = f'entry "{self.entry.label}" of {self.file}'
        if any(re.fullmatch(r"nvidia,tegra(194|2[3-9].)", board) for board in self.compatibles):
            raise Error("a Jetson's launcher would misread an fdtoverlays line; use \"drm-panels "
                        f'merge", and name the new tree on the FDT line of {self.file}')
        if not self.tree_place():
            raise Error(f"{entry} has no fdt or fdtdir line, and U-Boot applies overlays only to a "
                        "tree that it loads; add: fdt /path/to/board.dtb")
        if self.value("fdt") == self.value("kernel") != "":
            raise Error(f"{entry} takes its tree from a FIT image, to which fdtoverlays does not "
                        "apply; add the overlay to that image")

    def set_list(self, edit: Edit, at: int, overlays: str) -> None:
        if overlays.split() != self.words[at][1].split():
            keyword = re.findall(r"^[ \t]*[^ \t]+", self.lines[at])[0]
            edit.lines[at] = f"{keyword} {overlays}" if overlays else None

    def add(self, edit: Edit, name: str, overlay: Tree, parameters: list[str]) -> None:
        at, entry = self.default_line, f"{self.entry_folder}{name}.dtbo"
        if at >= 0 and not self.is_first and self.lines[at] != self.lines[at].rstrip(BLANKS):
            self.warnings.append(f"{self.place(at)} ends in a space, so U-Boot would boot the "
                                 "first entry; the space is dropped")
            edit.lines[at] = self.lines[at].rstrip(BLANKS)
        if "fdtoverlays" in self.entry.lines:
            self.set_list(edit, self.entry.lines["fdtoverlays"],
                          edit_list(self.value("fdtoverlays"), name, entry))
        else:
            # Not at the entry's end, which an older U-Boot may not reach.
            at = self.entry.lines["fdt" if self.value("fdt") else "fdtdir"]
            indent, first = re.findall(r"^([ \t]*)(.)", self.lines[at])[0]
            edit.after[at].append(
                f"{indent}{'FDTOVERLAYS' if first.isupper() else 'fdtoverlays'} {entry}")

    def remove(self, edit: Edit, name: str, overlay: Tree | None) -> None:
        for at, (key, value) in self.words.items():
            if key == "fdtoverlays":
                self.set_list(edit, at, edit_list(value, name))

    def doubt(self, name: str) -> None:
        # Since 4.2.4, u-boot-update reads only a folder of the kernel's own, if there is one.
        release = re.search("vmlinu.-(.+)", self.value("kernel"))
        if self.entry_folder and release and (folder := self.home() / release[1]).is_dir() and \
                not (folder / f"{name}.dtbo").is_file():
            self.warnings.append(f"u-boot-update may read only {folder}, and would then drop this "
                                 f"overlay; copy {name}.dtbo there too, and for each new kernel")

    def advise(self, name: str) -> list[str]:
        advice = ["U-Boot ignores fdtoverlays unless it has CONFIG_OF_LIBFDT_OVERLAY and the "
                  "variable fdtoverlay_addr_r.", "Many boards' builds lack one, the i.MX8MP EVK's "
                  'among them. Then use "drm-panels merge".']
        if not self.knows_generator():
            return advice
        listed = self.menu_setting("U_BOOT_FDT_OVERLAYS").split()
        if listed and f"{name}.dtbo" not in listed:
            self.warnings.append(f"add {name}.dtbo to U_BOOT_FDT_OVERLAYS in /etc/default/u-boot, "
                                 "or the next kernel upgrade drops it")
        if not self.entry_folder:
            self.warnings.append("U_BOOT_FDT_OVERLAYS_DIR is not a fixed folder; set it to "
                                 "/boot/dtbo and enable again, or the next kernel upgrade drops "
                                 "the overlay")
        return advice + [f'To undo this, run "drm-panels disable {name}": u-boot-update enables '
                         f"whatever is left in {self.home()}."]
