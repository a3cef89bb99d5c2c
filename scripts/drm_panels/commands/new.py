# SPDX-License-Identifier: GPL-2.0-only
"""drm-panels new: the overlay is printed only if it passes the checks."""
from __future__ import annotations

from pathlib import Path

from ..board import Board
from ..checks.findings import Finding
from ..new import add_panel, find_compatible, read_words
from ..new.overlay import Overlay, Replaces
from ..source import compile_text
from ..tree.fdt import Tree
from ..trial import require_no_fault, try_overlay

NAME = "new-overlay"
# The word that sets each property. NAME-gpios is set by NAME=.
WORDS = {"spi-tx-bus-width": "wiring", "reg": "cs", "spi-max-frequency": "speed",
         "chipone,resolution": "size", "chipone,column-offset": "offset", "pinctrl-0": "pins",
         "chipone,row-offset": "offset", "rotation": "rotation", "pwms": "pwm",
         "power-supply": "supply", "vci-supply": "supply", "iovcc-supply": "supply",
         "backlight": "backlight"}


def in_words(finding: Finding, overlay: Overlay, words: dict[str, str]) -> Finding:
    """The finding, with its fix in the words of new."""
    name = finding.about[1] if finding.about else ""
    key = overlay.wired.get(finding.pin.key, "") if finding.pin else ""
    key = key or WORDS.get(name, name.removesuffix("-gpios"))
    fix = f"Change {key}={words[key]}" if key in words else ""
    if key == "wiring" and "quad-protocol" in finding.fix:
        fix += " to wiring=quad-protocol"
    elif key == "backlight" and not fix:
        fix = "Add pwm=, backlight-enable= or backlight=, unless the light is always on"
    elif key in WORDS.values() and name != "power-supply" and not fix:
        fix = f"Add {key}="
    if finding.rival:
        fix += f"{', or add' if fix else 'Add'} disable={finding.rival.short_name}"
    return finding._replace(fix=f"{fix}.") if fix else finding


def run_new(board: Board, arguments: list[str]) -> int:
    compatible, words = find_compatible("".join(arguments[:1])), read_words(arguments[1:])
    board.use_boot_file_if_any()
    replaced: frozenset[str] = frozenset()
    while True:
        overlay = Overlay(board.assemble(replaced), words, board.options.force)
        try:
            place = add_panel(overlay, compatible)
            break
        except Replaces as other:
            replaced |= {str(other)}
            board.warnings.append(f'{other} has a panel there; run "drm-panels disable {other}" '
                                  "first, unless this overlay gets its name")
    head = "drm-panels new " + " ".join(arguments), f"{compatible.split(',')[1]} {place}"
    text = overlay.text(*head, as_dtsi=False).encode(errors="surrogateescape")
    compiled = Tree(compile_text(board, text, Path(NAME), NAME))
    findings = try_overlay(board, NAME, compiled, [], replaced)
    board.warnings += overlay.warnings
    require_no_fault(board, [in_words(finding, overlay, words) for finding in findings])
    print(overlay.text(*head, as_dtsi=board.options.dtsi))
    return 0
