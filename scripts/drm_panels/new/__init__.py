# SPDX-License-Identifier: GPL-2.0-only
"""Writing an overlay for a panel on a board, from the user's NAME=VALUE words."""
from __future__ import annotations

from ..panels import CO5300, Panel, known_panels
from .output import add_to_output, describe_outputs
from .overlay import Lines, Overlay, quoted, refuse
from .replace import panel_places, replace_panel
from .spi import add_spi_panel, spi_buses

KEYS = ("bus output replace pins cs reset dc te enable wiring speed size offset format rotation "
        "supply power pwm backlight backlight-enable disable hpd bist dbc sel68 reverse").split()
# The first column of other makers' panels, by their size.
KNOWN_OFFSETS = {(466, 466): 6, (460, 460): 10, (368, 448): 16}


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


def find_compatible(word: str) -> str:
    for compatible in known_panels():
        if compatible.split(",")[1] == word.lower().split(",")[-1]:
            return compatible
    refuse("name the panel, as in: drm-panels new PANEL", (
        f"{compatible.split(',')[1]:15}{panel.link.replace('DSI', 'SPI or DSI')}, "
        + ("another panel on this controller" if compatible == CO5300 else compatible)
        for compatible, panel in known_panels().items()))


def describe_co5300(overlay: Overlay, panel: Panel, size: list[int]) -> Lines:
    offset = overlay.numbers("offset", r"\d{1,4}(,\d{1,4})?", "COLUMN or COLUMN,ROW")
    if not panel.timing and not size:
        refuse("add size=WIDTHxHEIGHT, and offset=COLUMN[,ROW] unless it is one of these:", (
            f"size={width}x{height}  (offset={column})"
            for (width, height), column in KNOWN_OFFSETS.items()))
    if panel.timing and size:
        refuse("size= is for the panel co5300; this one is always 410x502")
    if size and not offset:
        offset = [column for known, column in KNOWN_OFFSETS.items() if list(known) == size]
    return [f"chipone,resolution = <{size[0]} {size[1]}>;" for _ in size[:1]] + [
        f"chipone,{axis}-offset = <{start}>;" for axis, start in zip(("column", "row"), offset)]


def add_panel(overlay: Overlay, compatible: str) -> str:
    """Returns where it is."""
    panel = known_panels()[compatible]
    on_co5300 = panel.link == "DSI"
    names = dict.fromkeys([compatible] + [CO5300] * on_co5300)
    lines, size, bits = [f"compatible = {', '.join(map(quoted, names))};"], [], []
    if on_co5300:
        size = overlay.numbers("size", r"[1-9]\d{0,3}x[1-9]\d{0,3}",
                               "WIDTHxHEIGHT, such as 466x466")
        bits = overlay.numbers("format", "rgb(565|888)", "rgb565 or rgb888")
        lines += describe_co5300(overlay, panel, size)
        lines += (f'chipone,pixel-format = "rgb{number}";' for number in bits)
    size = size or list(panel.timing[1::4])
    lines += (f"rotation = <{degrees}>;" for degrees in
              overlay.numbers("rotation", r"\d{1,4}", "0, 90, 180 or 270"))

    where = overlay.words.keys() & {"bus", "output", "replace"}
    if where == {"replace"}:
        place = replace_panel(overlay, panel, lines, size)
    elif where == {"output"}:
        place = add_to_output(overlay, panel, lines)
    elif where == {"bus"} and on_co5300:
        pixel_bytes = 3 if bits == [888] else 2
        place = add_spi_panel(overlay, panel, lines, size[0] * size[1] * pixel_bytes)
    elif places := panel_places(overlay, panel) + describe_outputs(overlay, panel.link) + \
            spi_buses(overlay) * on_co5300:
        refuse("say where the panel is, with one of these:", places)
    else:
        refuse(f"this SoC's tree has no {panel.link} output that drm-panels knows, and no panel to "
               "replace. For a bridge chip, see overlay.md in the manual.")
    for key in overlay.words:
        refuse(f"{key}= does not apply to this panel, or to where it is")
    return place
