# SPDX-License-Identifier: GPL-2.0-only
"""drm-panels check"""
from __future__ import annotations

from ..board import Board
from ..checks.findings import FAULT, LEVELS, WARNING, Finding
from ..files import Error
from ..source import fits, load_overlay, locate
from ..trial import named_paths, parameters_for, try_overlay


def last_line(findings: list[Finding]) -> str:
    faults, warnings, unchecked = (sum(finding.level == level for finding in findings)
                                   for level in LEVELS)
    return (f"Faults found: {faults}." if faults else "No fault found.") + \
        f" Warnings: {warnings}. Not checked: {unchecked}."


def run_check(board: Board, words: list[str]) -> int:
    if not words:
        raise Error('check needs an overlay: a name from "drm-panels list", or a .dtso or .dtbo '
                    "file")
    name, file = locate(board, words[0])
    overlay = load_overlay(board, name, file)
    board.use_boot_file_if_any()
    findings = try_overlay(board, name, overlay, parameters_for(board, name, overlay, words[1:]))
    if named_paths(overlay):
        print('note: it names nodes by path, so it can only be used with "drm-panels merge".')
    if not fits(overlay, board.compatibles):
        findings.append(Finding(
            WARNING, f"its compatible does not name this board, {''.join(board.compatibles[:1])}",
            "Put that in the compatible at the overlay's root, or enable it with --force."))
    for finding in sorted(findings, key=lambda finding: LEVELS.index(finding.level)):
        print(f"{finding.level}: {finding.text}" + f"\n  -> {finding.fix}" * bool(finding.fix))
    print(last_line(findings))
    return int(any(finding.level == FAULT for finding in findings))
