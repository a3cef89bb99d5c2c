# SPDX-License-Identifier: GPL-2.0-only
"""/boot/uEnv.txt, as BeagleBoard's U-Boot reads it. Each overlay has a variable of its own."""
from __future__ import annotations

from pathlib import Path

from ..files import Error
from ..tree.fdt import Tree
from .loader import Applied, Edit, Environment, overlay_name

# In U-Boot's order. The first four stand for the overlays that capes name in their EEPROMs.
SLOTS = [*(f"uboot_overlay_addr{number}" for number in range(8)), "uboot_overlay_pru",
         "dtb_overlay"]
FREE_SLOTS = SLOTS[4:8] + SLOTS[-1:]
FOLDER = "/lib/firmware"


class Beagle(Environment):
    names = ("uEnv.txt",)

    def parse(self) -> None:
        self.found = self.assignments("|".join(SLOTS))
        self.values = {key: value for _, key, value in self.found}
        self.trees = self.folder / "dtbs" / self.values.get("uname_r", "")
        self.paths = [self.values[slot] for slot in SLOTS if self.values.get(slot)
                      and not self.values.get(f"disable_{slot}")]
        if self.values.get("enable_uboot_overlays"):
            self.enabled = [overlay_name(path) for path in self.paths]

    def tree_place(self) -> Path:
        return self.trees / self.values.get("dtb", "")

    def home(self) -> Path:
        return self.folder.parent / FOLDER[1:]

    def applied(self) -> list[Applied]:
        def find(path: str) -> Path:
            files = [self.trees / "overlays" / path, self.trees / path, self.home() / path]
            return self.folder.parent / path[1:] if path.startswith("/") else next(
                filter(Path.is_file, files), files[-1])

        return [Applied(find(path)) for path in self.paths if self.enabled]

    def prepare(self, name: str, overlay: Tree, parameters: list[str]) -> None:
        if not self.values.get("uname_r"):
            raise Error(f"{self.file} sets no uname_r, so it is not BeagleBoard's; use "
                        '"drm-panels merge" instead')
        if not self.values.get("enable_uboot_overlays"):
            raise Error(f"{self.file} lacks enable_uboot_overlays=1, so U-Boot applies no overlay. "
                        "Add that line; it also switches on the capes' and the file's others.")

    def add(self, edit: Edit, name: str, overlay: Tree, parameters: list[str]) -> None:
        entry = f"{FOLDER}/{name}.dtbo"
        if entry in self.paths:
            return
        self.remove(edit, name, overlay)
        slot = next((slot for slot in FREE_SLOTS
                     if overlay_name(self.values.get(slot, "")) in ("", name)), "")
        if not slot:
            raise Error(f"{self.file} has no free variable among {', '.join(FREE_SLOTS)}")
        self.refuse_joined(len(self.lines), slot)
        edit.append(f"{slot}={entry}")

    def remove(self, edit: Edit, name: str, overlay: Tree | None) -> None:
        earlier = set()
        for at, key, value in self.found:
            if key in SLOTS and overlay_name(value) == name:
                # Dropping the line would make an earlier one count again.
                edit.lines[at] = f"{key}=" if key in earlier else None
            elif value:
                earlier.add(key)
