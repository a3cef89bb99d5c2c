# SPDX-License-Identifier: GPL-2.0-only
"""Trying an overlay as the boot loader will, and checking the result, before any file changes."""
from __future__ import annotations

from pathlib import Path

from .board import Board
from .boot.parameters import check_parameters
from .checks import check_panels
from .checks.findings import FAULT, UNCHECKED, WARNING, Finding, Setting
from .files import Error, ToolFailed, read_file, run_tool
from .panels import panel_nodes
from .source import fits
from .tree.fdt import Tree
from .tree.overlay import apply, parameter_names, phandle_of

FOREIGN = "It was written for another board's or another kernel's tree."


class DoesNotApply(Error):
    """The overlay and the board's tree do not fit together."""


def named_paths(overlay: Tree) -> list[str]:
    """An overlay for a tree without symbols has paths where labels should be."""
    return [label for label in overlay.section("__fixups__") if label.startswith("/")]


def require_labels(board: Board, overlay: Tree, known: set[str], advice: str) -> None:
    missing = [label for label in overlay.section("__fixups__") if label not in known]
    if missing and not known:
        raise DoesNotApply(
            f"{board.tree_file} was built without symbols, so the boot loader cannot apply "
            f"{overlay.file.name}, and may then drop every overlay or fail to boot.\n"
            "Rebuild the tree with symbols, in the kernel source: make DTC_FLAGS=-@ dtbs\n"
            "Install the new .dtb in its place and try again. Decompiling the old one does not "
            'bring its labels back.\nOr make an overlay for this tree with "drm-panels new", and '
            'use "drm-panels merge".')
    if missing:
        raise DoesNotApply(f"{overlay.file.name} needs labels that {board.tree_file} lacks: "
                           f"{', '.join(missing)}. {advice}")


def label_paths(board: Board, overlay: Tree) -> Path:
    """A copy of the board's tree, in which each path that the overlay names is also a label."""
    tree, copy = Tree(board.tree_file), board.scratch / "labelled.dtb"
    copy.write_bytes(read_file(board.tree_file))
    for path in named_paths(overlay):
        if not (node := tree.find(path)):
            raise DoesNotApply(f"{overlay.file.name} needs {path}, which {board.tree_file} lacks")
        run_tool(f"cannot change {copy}", "fdtput", copy, path, "phandle", str(phandle_of(node)))
        run_tool(f"cannot change {copy}", "fdtput", "-pts", copy, "/__symbols__", path, path)
    return copy


def merge(board: Board, overlay: Tree, others: list[Path]) -> Path:
    """The board's tree with the others and then this overlay, as libfdt makes it."""
    def run(files: list[Path]) -> None:
        run_tool(f"{files[-1].name} does not apply to {board.tree_file}", "fdtoverlay", "-i", base,
                 "-o", merged, *files)

    paths, merged = named_paths(overlay), board.scratch / "merged.dtb"
    base = label_paths(board, overlay) if paths else board.tree_file
    advice = {file: "One overlay that fails takes the others with it: remove this one from "
              f"{board.boot_file} first." for file in others}
    files, known = [*others, overlay.file], {*board.base.section("__symbols__"), *paths}
    for tree in [*map(Tree, others), overlay]:
        require_labels(board, tree, known, advice.get(tree.file, FOREIGN))
        known.update(tree.section("__symbols__"))
    try:
        run(files)
    except ToolFailed:
        for count, file in enumerate(files, 1):
            try:
                run(files[:count])
            except ToolFailed as error:
                raise DoesNotApply(f"{error}\n{advice.get(file, FOREIGN)}") from None
    if paths:
        run_tool(f"cannot change {merged}", "fdtput", "-d", merged, "/__symbols__", *paths)
    # Not every version of fdtoverlay reports a failed write.
    Tree(merged)
    return merged


def other_files(board: Board, without: set[str]) -> list[Path]:
    """The Pi's firmware has its own rules for merging, and an overlay that fails harms no other."""
    return [file for file, _ in board.overlays(without) if file and board.loader.uses_libfdt]


def examine(board: Board, name: str, file: Path, parameters: list[str],
            without: frozenset[str] = frozenset()) -> list[Finding]:
    """The findings for this overlay, on top of the enabled ones but for `without`."""
    before, tree = board.assemble({name, *without}), board.assemble({name, *without}).tree
    overlay = Tree(file)
    apply(tree, overlay, name, parameters)
    nodes = [node for node in panel_nodes(tree) if node.changed_by == name]
    if not nodes and panel_nodes(overlay):
        raise Error(f"{file.name} adds none of the panels of drm-panels")
    setting = Setting(name, before.tree, frozenset(before.panel_overlays), not before.skipped,
                      board.running_tree, board.modules)
    names = parameter_names(overlay, tree)
    return [finding._replace(fix=f"{finding.fix} The parameter is {names[finding.about]}.")
            if finding.about in names and finding.about else finding
            for finding in check_panels(nodes, setting)] + [
        Finding(UNCHECKED, f"the effect of {text}") for text in before.skipped]


def try_overlay(board: Board, name: str, overlay: Tree, parameters: list[str],
                without: frozenset[str] = frozenset()) -> list[Finding]:
    """As examine(), after libfdt has shown that it applies. For merge, it is applied alone."""
    try:
        merge(board, overlay, [] if named_paths(overlay) else other_files(board, {name, *without}))
    except DoesNotApply as error:
        return [Finding(FAULT, str(error)), Finding(UNCHECKED, "everything else")]
    return examine(board, name, overlay.file, parameters, without)


def require_no_fault(board: Board, findings: list[Finding]) -> None:
    """With --force, a fault is only a warning."""
    faults = [str(finding) for finding in findings if finding.level == FAULT]
    board.warnings += (str(finding) for finding in findings if finding.level == WARNING)
    if faults and not board.options.force:
        raise Error("\n".join([*faults, "--force overrides this."]))
    board.warnings += faults


def require_fit(board: Board, name: str, overlay: Tree) -> None:
    if not board.options.force and not fits(overlay, board.compatibles):
        raise Error(f"{name} is for {', '.join(overlay.compatibles)}, but this board is "
                    f"{', '.join(board.compatibles)}; use --force if its wiring is the same")


def parameters_for(board: Board, name: str, overlay: Tree, words: list[str]) -> list[str]:
    """Given, they replace those in the boot file. Left out, those stay."""
    if not words and board.uses_boot_file:
        words = board.loader.parameters(name, overlay)
    return check_parameters(name, overlay, words)


def require_usable_overlay(board: Board, name: str, overlay: Tree, words: list[str]) -> bytes:
    """Returns the boot file with the overlay, if the boot loader would load and apply that."""
    if words and board.loader.uses_libfdt:
        raise Error(f"{words[0]}: only the Raspberry Pi's firmware takes parameters; edit the "
                    "overlay's source and rebuild it")
    parameters = parameters_for(board, name, overlay, words)
    board.loader.prepare(name, overlay, parameters)
    board.require_stored_tree()
    if named_paths(overlay):
        raise Error(f"{overlay.file.name} names nodes by path, as {board.tree_file} has no labels "
                    'for them, and no boot loader resolves that; use "drm-panels merge"')
    merge(board, overlay, other_files(board, {name}))
    require_no_fault(board, examine(board, name, overlay.file, parameters))
    return board.loader.edited(name, overlay, parameters)
