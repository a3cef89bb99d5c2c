# SPDX-License-Identifier: GPL-2.0-only
"""armbianEnv.txt, as Armbian's boot script reads it. DietPi's and Orange Pi's do the same."""
from __future__ import annotations

from pathlib import Path

from ..files import Error, read_file
from ..tree.fdt import Tree
from .loader import Applied, Edit, Environment, edit_list, overlay_name, words_of

KEY = "user_overlays"


class Armbian(Environment):
    names = ("armbianEnv.txt", "dietpiEnv.txt", "orangepiEnv.txt")

    def parse(self) -> None:
        found = self.assignments(KEY)
        self.values = {key: value for _, key, value in found}
        self.lists = {at: value for at, key, value in found if key == KEY}
        self.enabled = words_of(self.values.get(KEY, ""))

    def tree_place(self) -> Path:
        trees, name = self.folder / "dtb", self.values.get("fdtfile", "").lstrip("/")
        # Some families' scripts add the vendor's folder, and some take it off.
        files = [trees / name, *(vendor / name for vendor in sorted(trees.glob("*/"))),
                 trees / Path(name).name]
        return next(filter(Path.is_file, files), files[0]) if name else trees

    def home(self) -> Path:
        return self.folder / "overlay-user"

    def applied(self) -> list[Applied]:
        folders = [*sorted(self.folder.glob("dtb/*/overlay")), self.folder / "dtb/overlay"]
        # Some families' scripts try several prefixes, or none.
        prefixes = [f"{prefix}-" for prefix in words_of(self.values.get("overlay_prefix", ""))]
        files = []
        for name in words_of(self.values.get("overlays", "")):
            files += [file for prefix in [*prefixes, ""] for folder in folders
                      if (file := folder / f"{prefix}{name}.dtbo").is_file()][:1]
        files += (self.home() / f"{name}.dtbo" for name in self.enabled)
        return [Applied(file) for file in files]

    def prepare(self, name: str, overlay: Tree, parameters: list[str]) -> None:
        # U-Boot runs boot.scr; boot.cmd is only its source.
        for script in filter(Path.is_file, (self.folder / "boot.scr", self.folder / "boot.cmd")):
            for word in KEY, self.file.name:
                if word.encode(errors="surrogateescape") not in read_file(script):
                    raise Error(f"{script} does not read {word}, so it would not load the "
                                'overlay; use "drm-panels merge" instead')
            return
        if self.file.name not in self.names:
            raise Error(f'there is no boot.scr that reads {self.file}; use "drm-panels merge" '
                        "instead")
        self.warnings.append(f"there is no boot.scr beside {self.file}, so nothing shows that the "
                             "boot loader reads it")

    def add(self, edit: Edit, name: str, overlay: Tree, parameters: list[str]) -> None:
        at = max(self.lists, default=len(self.lines))
        self.refuse_joined(at, KEY)
        if self.lists:
            edit.lines[at] = f"{KEY}={edit_list(self.lists[at], name, name)}"
        else:
            edit.append(f"{KEY}={name}")

    def remove(self, edit: Edit, name: str, overlay: Tree | None) -> None:
        has_earlier = False
        for at, text in self.lists.items():
            rest = edit_list(text, name)
            if name in map(overlay_name, words_of(text)):
                # Dropping an emptied line would make an earlier one count again.
                edit.lines[at] = f"{KEY}={rest}" if rest or has_earlier else None
            has_earlier |= bool(rest)
