# SPDX-License-Identifier: GPL-2.0-only
"""The two steps of doctor that read trees and boot files. live/doctor.sh prints what they say."""
from __future__ import annotations

from pathlib import Path

from ..board import LIVE_TREE, Board
from ..boot.doubts import warn_of_doubts
from ..checks import check_panels
from ..checks.findings import UNCHECKED, Setting
from ..files import Error
from ..graph import pixel_path
from ..hosts import Is, device_of, host_row
from ..panels import panel_of
from ..source import is_panel_overlay, is_shipped
from ..tree.fdt import Tree
from ..trial import require_usable_overlay

NEXT_STEP = 'Pick one from "drm-panels list", run "drm-panels enable NAME" and reboot.'


def explain_boot_files(board: Board) -> list[str]:
    if not board.has_boot_file():
        raise Error(f"There is no boot file that drm-panels knows in {board.root / 'boot'}; name "
                    f"yours with --boot-file.\nNo overlay is enabled there. {NEXT_STEP}")
    loader, found, lines = board.loader, "", []
    for name in loader.enabled:
        file = loader.file_of(name)
        if not file.is_file() and is_shipped(board, name):
            raise Error(f"{loader.file} names {name}, but {file} is missing. Run: drm-panels "
                        f"enable {name}")
        if is_panel_overlay(board, file):
            found = name
            if require_usable_overlay(board, name, Tree(file), []) != loader.data:
                lines.append(f"The boot loader may misread how {loader.file} is written; see: "
                             f"drm-panels enable --dry-run {name}")
    if not found:
        raise Error(f"{loader.file} enables no panel for this board. {NEXT_STEP}")
    warn_of_doubts(loader, found)
    return lines + [
        f"{loader.file} enables {found}, and it applies to {board.tree_file}. Reboot.",
        "If you have, the boot loader reads another file or skipped the overlay: see its console, "
        'or on a Raspberry Pi "vclog -m".',
        "U-Boot needs CONFIG_OF_LIBFDT_OVERLAY, and for extlinux.conf the variable "
        'fdtoverlay_addr_r; else use "drm-panels merge".']


def run_boot_files(board: Board, words: list[str]) -> int:
    """Print why the running tree has no panel."""
    try:
        lines = explain_boot_files(board)
    except Error as error:
        lines = [str(error)]
    print(*board.warnings, *lines, sep="\n")
    board.warnings.clear()
    return 0


def run_running_tree(board: Board, words: list[str]) -> int:
    """Given a panel's path and its driver, print "KIND, NAME, DETAIL, FIX" with tabs between.

    The kernel has shown by now whether the panel binds, and doctor names that cause itself. So a
    finding is a cause here only if it spoils the picture afterwards.
    """
    node, driver = Tree(Path("/", LIVE_TREE)).find(words[0]), words[1]
    if not node or not panel_of(node):
        print("note", "tree not checked", "this command has no binding for the panel", sep="\t")
        return 0
    for finding in check_panels([node], Setting()):
        if finding.level != UNCHECKED:
            print("cause" if finding.cause else "note",
                  finding.cause or f"{finding.level} in the tree",
                  finding.text, finding.fix, sep="\t")
    for hop in pixel_path(node) if not driver else ():
        if Is.WAITING in host_row(hop.node).traits:
            print("note", "host waits", f"{device_of(hop.node)} holds back its whole display "
                  "device until the panel has a driver, so HDMI is dark too",
                  'To have HDMI meanwhile, run "drm-panels disable" on its overlay, and reboot.',
                  sep="\t")
    return 0
