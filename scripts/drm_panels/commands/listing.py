# SPDX-License-Identifier: GPL-2.0-only
"""drm-panels list"""
from __future__ import annotations

from pathlib import Path

from ..board import Board
from ..boot.parameters import help_lines
from ..files import Error
from ..source import fits, is_panel_overlay, is_shipped
from ..tree.fdt import Tree
from ..trial import require_usable_overlay

INDENT = " " * 11


def objections(board: Board, name: str, file: Path) -> tuple[list[str], bool]:
    """What enable would say against this overlay, and whether it would refuse it."""
    start, refused = len(board.warnings), False
    try:
        if not board.uses_boot_file:
            return [], False
        if not file.is_file():
            raise Error(f"{file} is missing")
        require_usable_overlay(board, name, Tree(file), [])
    except Error as error:
        board.warnings.append(str(error))
        refused = True
    said = board.warnings[start:]
    del board.warnings[start:]
    return said, refused


def describe(board: Board, overlay: Tree, compatibles: list[str]) -> list[str]:
    """Nothing if it is for another board."""
    name = overlay.file.stem
    said: list[str] = []
    if board.uses_boot_file and name in board.loader.enabled:
        said, refused = objections(board, name, board.loader.file_of(name))
        state = "faulty" if refused else "enabled"
    elif fits(overlay, compatibles):
        said, refused = objections(board, name, overlay.file)
        state = "refused" if refused else "fits"
    elif board.options.all:
        state = "-"
    else:
        return []
    lines = overlay.root.strings("description") + [f"warning: {text}" for text in said]
    if parameters := overlay.section("__overrides__"):
        lines += [f"parameters: {', '.join(parameters)}", *help_lines(name) * (state != "-")]
    return [f"{state:7}  {name}"] + [INDENT + line for text in lines for line in text.split("\n")]


def run_list(board: Board, words: list[str]) -> int:
    if words:
        raise Error("list takes no arguments; see drm-panels --help")
    files = sorted(board.options.overlays.glob("*.dtbo"))
    if not files:
        raise Error(f'no overlays in {board.options.overlays}; build them with "make overlays", or '
                    "use --overlays")
    compatibles = board.known_compatibles
    try:
        applied = dict.fromkeys(file for file, _ in board.loader.applied() if file)
        files += [file for file in applied
                  if not is_shipped(board, file.stem) and is_panel_overlay(board, file)]
        compatibles = board.compatibles
    except Error as error:
        # A board may boot in some other way, and its overlays are still worth listing.
        if not board.options.all and not compatibles:
            raise Error(f'{error}\n"drm-panels list --all" shows the overlays of every board.') \
                from None
        board.warnings.append(str(error))
        board.uses_boot_file = False
    lines = []
    for file in files:
        try:
            lines += describe(board, Tree(file), compatibles)
        except Error as error:
            board.warnings.append(str(error))
    if lines:
        print(*lines, sep="\n")
    else:
        board.warnings.append(f"no overlay fits this board ({', '.join(compatibles)}); make your "
                              'own with "drm-panels new", or see the others with --all')
    return 0
