# SPDX-License-Identifier: GPL-2.0-only
"""Say what would keep a panel dark, once an overlay is in a board's tree.

usage: wiring.py BASE.dtb OVERLAY.dtbo [MERGED.dtb]

"drm-panels check" runs this. It adds options that say what else the board boots with.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

import check_host
import check_node
import check_pins
import check_power
from findings import Case, Finding, Findings, Level
from overlay import apply, set_parameter
from sheets import known_panels
from tree import BrokenTree, Tree

REFUSED = 3  # not 1, which Python gives for an exception
CHECKS: list[Callable[[Case], Findings]] = [
    check_pins.check_lines, check_pins.check_clashes, check_pins.check_addresses,
    check_pins.check_hat, check_pins.check_bus_pins,
    check_node.check_phandles, check_node.check_names, check_node.check_description,
    check_node.check_graph, check_node.check_suppliers,
    check_power.check_supplies, check_power.check_backlight,
    check_host.check_host_needs, check_host.check_lvds_format, check_host.check_routes,
    check_host.check_pixel_clock, check_host.check_spi_clock, check_host.check_drivers,
    check_host.check_header,
]
WORDS = {Level.FAULT: "fault", Level.LIKELY_FAULT: "fault", Level.WARNING: "warning",
         Level.UNCHECKED: "not checked"}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(usage="wiring.py BASE.dtb OVERLAY.dtbo [MERGED.dtb]")
    parser.add_argument("base", type=Path)
    parser.add_argument("overlay", type=Path)
    parser.add_argument("merged", type=Path, nargs="?",
                        help="check this tree, and print only faults and warnings")
    parser.add_argument("--parameters", default="", help="a Raspberry Pi's, with commas")
    parser.add_argument("--others", default="", help="a line for each overlay that comes first: "
                        "its file, a tab, and its parameters; with no file, the base's")
    parser.add_argument("--running", type=Path, help="the tree that the board runs now")
    parser.add_argument("--modules", type=Path, help="/lib/modules/RELEASE of the board's kernel")
    parser.add_argument("--before-change", choices=["refuse", "warn"],
                        help="print as drm-panels does before it changes a file")
    return parser.parse_args()


def has_panel(tree: Tree) -> bool:
    known = known_panels()
    return any(name in known for node in tree.root.walk() for name in node.strings("compatible"))


def load_board(base: Path, others: str) -> tuple[Tree, set[str], list[Finding]]:
    """The tree with the other overlays in it, and the names of those that hold a panel."""
    tree, panel_overlays, skipped = Tree(base), set(), []
    for line in filter(None, others.split("\n")):
        file, _, parameters = line.partition("\t")
        name = Path(file).stem
        try:
            if not file:
                for parameter in parameters.split(","):
                    set_parameter(tree, parameter)
                continue
            overlay = Tree(Path(file))
            if has_panel(overlay):
                panel_overlays.add(name)
            apply(tree, overlay, name, parameters.split(","))
        except (BrokenTree, OSError) as error:
            skipped.append(Finding(Level.UNCHECKED, f"the pins of {name or parameters}: {error}"))
    return tree, panel_overlays, skipped


def read_merged(file: Path, before: Tree, name: str) -> Tree:
    merged = Tree(file)
    for node in merged.root.walk():
        old = before.find(node.path)
        if not old or old.props != node.props:
            node.changed_by = name
    return merged


def is_whole(tree: Tree) -> bool:
    """Every board's tree has this. In a part of one, references cannot all be followed."""
    return "#address-cells" in tree.root.props


def findings(args: argparse.Namespace) -> Findings:
    name = args.overlay.stem
    before, panel_overlays, skipped = load_board(args.base, args.others)
    yield from skipped
    if args.merged:
        merged = read_merged(args.merged, before, name)
    else:
        merged = load_board(args.base, args.others)[0]
        apply(merged, Tree(args.overlay), name, args.parameters.split(","))

    sheets = known_panels()
    panels = {node: sheets[compatible] for node in merged.root.walk()
              for compatible in reversed(node.strings("compatible"))
              if compatible in sheets and node.changed_by == name}
    if not panels:
        raise BrokenTree(f"{args.overlay.name} adds none of the panels of drm-panels")

    running = Tree(args.running) if args.running else None
    for panel, sheet in panels.items():
        case = Case(before, panel, sheet, name, panel_overlays, running, args.modules)
        for check in CHECKS:
            try:
                yield from check(case)
            except BrokenTree as error:
                level = Level.LIKELY_FAULT if is_whole(merged) else Level.UNCHECKED
                yield Finding(level, str(error), "Correct that property.")


def report(found: list[Finding]) -> int:
    for finding in found:
        print(f"{WORDS[finding.level]}: {finding.text}")
        if finding.cure and finding.level != Level.UNCHECKED:
            print(f"  -> {finding.cure}")
    faults = sum(WORDS[finding.level] == "fault" for finding in found)
    print(f"Faults found: {faults}." if faults else "No fault found.")
    return 1 if faults else 0


def report_before_change(found: list[Finding], refuse: bool) -> int:
    """Only what is certain stops the change, so that an overlay that works is never refused."""
    certain = [finding for finding in found if refuse and finding.level == Level.FAULT]
    for finding in found:
        if finding not in certain and finding.level != Level.UNCHECKED:
            print(f"drm-panels: warning: {finding.text}. {finding.cure}", file=sys.stderr)
    if certain:
        lines = [f"{finding.text}. {finding.cure}" for finding in certain]
        print("drm-panels: error: " + "\n".join(lines + ["--force overrides this."]),
              file=sys.stderr)
    return REFUSED if certain else 0


def main() -> int:
    args = parse_arguments()
    try:
        found = sorted(dict.fromkeys(findings(args)), key=lambda finding: finding.level.value)
    except (BrokenTree, OSError) as error:
        if args.before_change:
            print(f"The wiring was not checked: {error}.")
            return 0
        print(f"drm-panels: error: {error}", file=sys.stderr)
        return 2

    if args.before_change:
        return report_before_change(found, args.before_change == "refuse")
    if args.merged:
        lines = [finding.text for finding in found if finding.level != Level.UNCHECKED]
        print("".join(line + "\n" for line in lines), end="")
        return 1 if lines else 0
    return report(found)


if __name__ == "__main__":
    sys.exit(main())
