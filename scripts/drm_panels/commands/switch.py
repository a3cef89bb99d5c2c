# SPDX-License-Identifier: GPL-2.0-only
"""drm-panels enable, and disable"""
from __future__ import annotations

from contextlib import suppress
from difflib import unified_diff
from pathlib import Path

from ..board import Board
from ..boot.doubts import warn_of_doubts
from ..boot.loader import Loader, decode
from ..boot.write import BACKUP, holds
from ..files import Error, read_file
from ..source import is_panel_overlay, load_overlay, locate
from ..tree.fdt import Tree, read_if_tree
from ..trial import require_fit, require_usable_overlay


def write_boot_file(board: Board, loader: Loader, data: bytes) -> None:
    old, new = (decode(text).replace("\r", "").removesuffix("\n").split("\n") if text else []
                for text in (loader.data, data))
    changed = [f"\n    {line}" for line in list(unified_diff(old, new, n=0, lineterm=""))[2:]
               if not line.startswith("@")]
    board.changes.write(loader.file, data, f"edit {loader.file}{''.join(changed)}")


def run_enable(board: Board, words: list[str]) -> int:
    if not words:
        raise Error('enable needs an overlay; "drm-panels list" shows them')
    name, source = locate(board, words[0])
    board.changes.lock(board.boot_file.parent)
    overlay, loader = load_overlay(board, name, source), board.loader
    require_fit(board, name, overlay)
    edited = require_usable_overlay(board, name, overlay, words[1:])

    # The overlay goes first, so that the boot file never names a missing one.
    copy = loader.home() / f"{name}.dtbo"
    board.changes.write(copy, read_file(overlay.file),
                        f"copy {source} to {copy}" if source == overlay.file else f"write {copy}")
    write_boot_file(board, loader, edited)
    board.warnings += (f"{file.stem} is enabled too; disable it unless both panels are wired"
                       for file, _ in board.overlays({name})
                       if file and is_panel_overlay(board, file))
    warn_of_doubts(loader, name)
    advice = loader.advise(name)
    board.changes.commit()
    board.changes.report(f"{name} is enabled. Reboot for it to take effect.",
                         f"{name} is already enabled", *advice)
    return 0


def warn_of_dependants(board: Board, loader: Loader, overlay: Tree) -> None:
    labels = set(overlay.section("__symbols__"))
    for other in filter(None, (read_if_tree(file) for file, _ in loader.applied())):
        if needed := sorted(labels.intersection(other.section("__fixups__"))):
            board.warnings.append(f"{other.file.stem} needs {', '.join(needed)} of this overlay, "
                                  "and would fail at boot; disable it too, or make it again")


def run_disable(board: Board, words: list[str]) -> int:
    if len(words) != 1:
        raise Error('disable needs one overlay; "drm-panels list" shows them')
    name, source = locate(board, words[0])
    board.changes.lock(board.boot_file.parent)
    # Without the tree it still works, but takes the overlay from every model's section.
    loader = board.read_loader(board.known_compatibles)
    with suppress(Error):
        loader = board.loader
    copy, changes = loader.home() / f"{name}.dtbo", board.changes
    if copy.is_file() and not is_panel_overlay(board, copy):
        raise Error(f"{copy} describes none of the panels of drm-panels; it is left alone")
    traces = copy, source, Path(f"{copy}{BACKUP}")
    if name not in loader.enabled and not any(map(Path.is_file, traces)):
        raise Error(f'there is no overlay {name}, and {loader.file} names none; "drm-panels list" '
                    "shows them")
    overlay = read_if_tree(copy) or read_if_tree(source)
    write_boot_file(board, loader, loader.edited(name, overlay, None))
    if overlay and name in loader.enabled:
        warn_of_dependants(board, loader, overlay)

    removes = copy.is_file() and not loader.is_used_elsewhere(name)
    if loader.is_used_elsewhere(name):
        board.warnings.append(f"{loader.file} also enables {name} for another model; that line "
                              f"and {copy} stay")
    elif removes:
        changes.real_path(copy.parent)
        # It may be the only copy of the user's own work.
        if not holds(source, read_file(copy)) or copy.samefile(source):
            changes.back_up(copy)
        changes.steps.append(f"remove {copy}")
    changes.commit()
    if removes and not changes.dry_run:
        try:
            copy.unlink()
        except OSError:
            board.warnings.append(f"cannot remove {copy}")
        with suppress(OSError):
            copy.parent.rmdir()
    changes.report(f"{name} is disabled. Reboot for it to take effect.", f"{name} is not enabled")
    return 0
