# SPDX-License-Identifier: GPL-2.0-only
"""Print an overlay for a panel on a board. "drm-panels new" runs this.

usage: new.py TREE.dtb FORCE [PANEL [NAME=VALUE...]]

FORCE is empty, or any word for --force.
"""

from __future__ import annotations

import sys
from pathlib import Path

from new_replace import panel_nodes, replace_panel
from new_spi import add_spi_panel, spi_buses
from sheets import known_panels
from source import Lines, Overlay, Refusal, quoted, refuse
from tree import BrokenTree, Tree

CO5300 = "chipone,co5300"
CO5300_SIDE = 512
CO5300_PIXELS = 480 * 480
KEYS = ("bus pins cs reset dc te enable wiring speed size offset format rotation supply disable "
        "replace hpd bist dbc sel68 reverse").split()


def read_words(arguments: list[str]) -> dict[str, str]:
    words: dict[str, str] = {}
    for argument in arguments:
        key, _, value = argument.partition("=")
        if key not in KEYS or not value:
            refuse(f"{argument}: give NAME=VALUE, where NAME is one of: {' '.join(KEYS)}")
        if key in words:
            refuse(f"{key}= is given twice")
        words[key] = value
    return words


def describe_co5300(overlay: Overlay, compatible: str) -> Lines:
    lines = []
    size = overlay.numbers("size", r"\d+x\d+", "WIDTHxHEIGHT, such as 466x466")
    offset = overlay.numbers("offset", r"\d+(,\d+)?", "COLUMN or COLUMN,ROW")
    if compatible == CO5300 and not size:
        refuse("add size=WIDTHxHEIGHT and offset=COLUMN[,ROW]. Known panels:", [
            "size=466x466 offset=6", "size=460x460 offset=10", "size=368x448 offset=16"])
    if compatible != CO5300 and size:
        refuse("size= is for the panel co5300; this one is always 410x502")
    width, height = size or (410, 502)
    odd = any(number % 2 for number in size + offset)
    ends = [side + start for side, start in zip((width, height), offset + [0, 0])]
    if odd or max(ends) > CO5300_SIDE or not 0 < width * height <= CO5300_PIXELS:
        refuse(f"size and offset must be even, end within {CO5300_SIDE}, and give at most "
               f"{CO5300_PIXELS} pixels")
    if size:
        lines.append(f"chipone,resolution = <{width} {height}>;")
    lines += [f"chipone,{axis}-offset = <{start}>;"
              for axis, start in zip(("column", "row"), offset)]
    if bits := overlay.numbers("format", "rgb(565|888)", "rgb565 or rgb888"):
        lines.append(f'chipone,pixel-format = "rgb{bits[0]}";')
    return lines


def make_overlay(tree: Tree, force: bool, arguments: list[str]) -> str:
    sheets = known_panels()
    compatibles = {compatible.split(",")[1]: compatible for compatible in sheets}
    name = arguments[0].lower().split(",")[-1] if arguments else ""
    if name not in compatibles:
        refuse("name the panel, as in: drm-panels new PANEL", (
            f"{short:15}{sheets[full].link.replace('DSI', 'SPI or DSI')}"
            + (", other glass on this controller" if full == CO5300 else f", {full}")
            for short, full in compatibles.items()))
    compatible, sheet = compatibles[name], sheets[compatibles[name]]
    overlay = Overlay(tree, read_words(arguments[1:]), force)

    on_co5300 = sheet.link == "DSI"
    names = dict.fromkeys([compatible] + [CO5300] * on_co5300)
    lines = [f"compatible = {', '.join(map(quoted, names))};"]
    if on_co5300:
        lines += describe_co5300(overlay, compatible)
    lines += [f"rotation = <{degrees}>;" for degrees in
              overlay.numbers("rotation", "0|90|180|270", "0, 90, 180 or 270")]

    if "replace" in overlay.words and "bus" not in overlay.words:
        place = replace_panel(overlay, lines, sheet)
    elif "bus" in overlay.words and "replace" not in overlay.words and on_co5300:
        place = add_spi_panel(overlay, lines)
    elif places := spi_buses(overlay) * on_co5300 + panel_nodes(overlay):
        refuse("say where the panel is, with one of these:", places)
    else:
        refuse("this board's tree has no panel to replace; see overlay.md in the manual for how "
               "to link one by hand")
    for key in overlay.words:
        refuse(f"{key}= does not apply to this panel, or to where it is")
    return overlay.text("drm-panels new " + " ".join(arguments), f"{name} {place}")


def main() -> int:
    try:
        print(make_overlay(Tree(Path(sys.argv[1])), bool(sys.argv[2]), sys.argv[3:]))
    except (Refusal, BrokenTree, OSError) as error:
        print(f"drm-panels: error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
