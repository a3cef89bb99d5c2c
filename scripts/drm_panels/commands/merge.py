# SPDX-License-Identifier: GPL-2.0-only
"""drm-panels merge: for a boot loader that loads a tree and applies no overlay to it."""
from __future__ import annotations

import re
from pathlib import Path

from ..board import Board
from ..files import Error, read_file
from ..source import load_overlay, locate
from ..trial import examine, merge, require_fit, require_no_fault


def find_tree_file(board: Board) -> Path:
    """Not the running tree, which has the boot loader's own additions."""
    board.uses_boot_file = not board.options.tree and board.has_boot_file()
    file = board.stored_tree or board.pick_tree(board.root / "boot")
    if not file and board.root != Path("/"):
        file = board.pick_tree(board.root)
    if not file:
        raise Error("cannot tell which .dtb file this board boots; name it with --tree")
    board.stored_tree = file
    return file


def fdtfile_of(new: Path, old: Path) -> str:
    """As U-Boot's fdtfile names it: with the vendor's folder, if it is in one."""
    folder = new.parent.name
    is_vendors = new.parent == old.parent and re.fullmatch("[a-z]+", folder) and \
        folder not in ("boot", "dtb", "dtbs", "firmware", "extlinux")
    return f"{folder}/{new.name}" if is_vendors else new.name


def run_merge(board: Board, words: list[str]) -> int:
    if len(words) not in (1, 2):
        raise Error("merge needs an overlay, and may be given the new tree's name")
    name, source = locate(board, words[0])
    overlay, old = load_overlay(board, name, source), find_tree_file(board)
    new = Path(words[1]).absolute() if words[1:] else old.with_name(f"{old.stem}-with-{name}.dtb")
    if new.suffix != ".dtb":
        raise Error(f"{words[1]}: the new tree's name must end in .dtb; only a Raspberry Pi's "
                    "firmware takes parameters")
    require_fit(board, name, overlay)
    if new.exists() and new.samefile(old):
        raise Error(f"{new} is the board's own tree, which is kept as the way back; give another "
                    "name")
    merged = merge(board, overlay, [])
    require_no_fault(board, examine(board, name, overlay.file, []))
    board.changes.lock(new.parent)
    board.changes.write(new, read_file(merged),
                        f"write {new}, which is {old} with {name} in it", old)
    board.changes.commit()
    board.changes.report(
        f"Have the boot loader load it in place of {old.name}: on the fdt line of extlinux.conf,\n"
        f'or at U-Boot\'s prompt with "setenv fdtfile {fdtfile_of(new, old)}; saveenv".\n'
        "Merge again whenever a new kernel brings a new tree.", f"{new} has {name} already")
    return 0
