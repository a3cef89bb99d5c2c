# SPDX-License-Identifier: GPL-2.0-only
"""The board: its boot file, its tree with the enabled overlays, and its kernel's modules."""
from __future__ import annotations

import os
import re
import shutil
from collections.abc import Collection
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from .boot import boot_files, choose_file, kind_of
from .boot.loader import Applied, Loader
from .boot.write import Changes
from .files import Error, read_optional, run_tool
from .panels import panel_nodes
from .tree.fdt import Tree, trees_in
from .tree.names import give_usual_names
from .tree.overlay import apply, set_parameter

LIVE_TREE = "sys/firmware/devicetree/base"


class Options:
    """As in drm-panels --help. The launcher has made the paths absolute."""

    def __init__(self, values: dict[str, str]) -> None:
        self.root = Path(values["root"] or "/")
        self.boot_file = Path(values["boot-file"]) if values["boot-file"] else None
        self.tree = Path(values["tree"]) if values["tree"] else None
        self.overlays = Path(values["overlays"])
        self.includes = [Path(line) for line in values["includes"].split("\n") if line]
        self.loader = values["loader"]
        self.dry_run, self.all, self.force, self.dtsi = (
            bool(values[name]) for name in ("dry-run", "all", "force", "dtsi"))


def version_key(folder: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", folder.name)]


class Assembly:
    """The board's tree with enabled overlays applied."""

    def __init__(self, base: Path, overlays: list[Applied]) -> None:
        self.tree = Tree(base)
        give_usual_names(self.tree)
        self.panel_overlays: set[str] = set()
        self.skipped: list[str] = []  # those whose effect is not known, each with the reason
        for file, parameters in overlays:
            try:
                if not file:
                    for parameter in parameters:
                        set_parameter(self.tree, parameter)
                    continue
                overlay = Tree(file)
                if panel_nodes(overlay):
                    self.panel_overlays.add(file.stem)
                apply(self.tree, overlay, file.stem, list(parameters))
            except Error as error:
                self.skipped.append(f"{file.stem if file else ','.join(parameters)}: {error}")


class Board:
    """Each part is found when it is first asked for."""

    def __init__(self, options: Options) -> None:
        self.options, self.root = options, options.root
        self.warnings: list[str] = []
        self.changes = Changes(self.root, options.dry_run)
        self.uses_boot_file = True  # a subcommand that needs none may clear this

    @cached_property
    def scratch(self) -> Path:
        folder = Path(os.environ.get("TMPDIR") or "/tmp", f"drm-panels.{os.urandom(8).hex()}")
        try:
            folder.mkdir(0o700)
        except OSError:
            raise Error("cannot make a scratch folder; set TMPDIR to a writable one") from None
        return folder.absolute()

    def close(self) -> None:
        self.changes.close()
        if "scratch" in vars(self):
            shutil.rmtree(self.scratch, ignore_errors=True)

    @cached_property
    def running_compatibles(self) -> list[str]:
        return read_optional(self.root / LIVE_TREE / "compatible").split("\0")[:-1]

    @cached_property
    def known_compatibles(self) -> list[str]:
        """As far as they are known before the boot file is read."""
        named = self.options.tree
        return Tree(named).compatibles if named else self.running_compatibles

    @cached_property
    def boot_file(self) -> Path:
        return self.options.boot_file or choose_file(self.root, self.known_compatibles)

    def has_boot_file(self) -> bool:
        return bool(self.options.boot_file or boot_files(self.root, self.known_compatibles))

    def use_boot_file_if_any(self) -> None:
        """A tree that the user names is not taken to be this system's."""
        is_alone = self.options.tree and self.root == Path("/") and not self.options.boot_file
        self.uses_boot_file = not is_alone and self.has_boot_file()

    def read_loader(self, compatibles: list[str]) -> Loader:
        kind = kind_of(self.boot_file, self.options.loader)
        return kind(self.boot_file, self.root, compatibles, self.warnings)

    @cached_property
    def loader(self) -> Loader:
        """Which sections of a boot file count depends on the board, which the file may name."""
        return self.read_loader(self.compatibles)

    def pick_tree(self, folder: Path) -> Path | None:
        """The file that the running tree came from, or the only one there."""
        files, board = trees_in(folder), self.known_compatibles
        if not board:
            return files[0] if len(files) == 1 else None
        model = read_optional(self.root / LIVE_TREE / "model").rstrip("\0")
        found = []
        for file in files:
            # A distribution has a thousand trees, so only the likely ones are parsed.
            with suppress(Error, OSError), file.open("rb") as stream:
                is_likely = board[0].encode() in stream.read(8192)
                if is_likely and (tree := Tree(file)).compatibles == board:
                    found.append(tree)
        # A copy from "merge" has the same compatibles and model.
        found.sort(key=lambda tree: (tree.root.string("model") != model,
                                     "-with-" in tree.file.name))
        return found[0].file if found else None

    @cached_property
    def stored_tree(self) -> Path | None:
        """The file that the boot loader loads, if that can be told."""
        if self.options.tree:
            return self.options.tree
        if not self.uses_boot_file:
            return self.pick_tree(self.root / "boot")
        place = self.read_loader(self.known_compatibles).tree_place()
        if place and place.suffix == ".dtb" and not place.is_file():
            raise Error(f"{place}, which {self.boot_file} loads, is missing; name the board's tree "
                        "with --tree")
        return place if not place or place.suffix == ".dtb" else self.pick_tree(place)

    @cached_property
    def tree_file(self) -> Path:
        running = self.root / "sys/firmware/fdt"
        if self.stored_tree or os.access(running, os.R_OK):
            return self.stored_tree or running
        if not (self.root / LIVE_TREE / "cpus").is_dir():
            raise Error("cannot tell which device tree this board boots; name its .dtb file with "
                        "--tree")
        run_tool("cannot read the running tree", "dtc", "-q", "-I", "fs", "-O", "dtb", "-o",
                 self.scratch / "running.dtb", self.root / LIVE_TREE)
        return self.scratch / "running.dtb"

    @cached_property
    def base(self) -> Tree:
        """Without any overlay. It is shared, so nothing may change it."""
        return Tree(self.tree_file)

    @property
    def compatibles(self) -> list[str]:
        return self.base.compatibles

    def require_stored_tree(self) -> None:
        """A boot loader that finds no tree goes on with its own, and applies no overlay to that."""
        place = self.loader.tree_place()
        if place and not place.is_file() and not trees_in(place):
            raise Error(f"{self.boot_file} has the boot loader take its device tree from {place}, "
                        "but there is none, so it would apply no overlay. Mount the boot "
                        "partition, or install the board's .dtb file there.")

    def overlays(self, without: Collection[str]) -> list[Applied]:
        """The enabled ones. U-Boot skips a file that is not there."""
        return [applied for applied in (self.loader.applied() if self.uses_boot_file else [])
                if not applied.file or applied.file.stem not in without
                and (applied.file.is_file() or not self.loader.uses_libfdt)]

    def assemble(self, without: Collection[str]) -> Assembly:
        return Assembly(self.tree_file, self.overlays(without))

    @property
    def is_running(self) -> bool:
        return bool(self.running_compatibles) and self.running_compatibles == self.compatibles

    @cached_property
    def running_tree(self) -> Tree | None:
        file = self.root / "sys/firmware/fdt"
        return Tree(file) if self.is_running and os.access(file, os.R_OK) else None

    @cached_property
    def modules(self) -> Path | None:
        """The folder of the kernel that the board boots, if that is known."""
        if self.root != Path("/"):
            folders = [file.parent for file in self.root.glob("lib/modules/*/modules.alias")]
            return max(folders, key=version_key) if folders else None
        folder = Path("/lib/modules", os.uname().release)
        return folder if self.is_running and (folder / "modules.alias").is_file() else None
