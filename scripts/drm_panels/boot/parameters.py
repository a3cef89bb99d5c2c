# SPDX-License-Identifier: GPL-2.0-only
"""The parameters of a Raspberry Pi overlay. parameters.tsv has the values and help of ours."""
from __future__ import annotations

import re
from typing import NamedTuple

from ..files import DATA, Error
from ..tree.fdt import Tree
from ..tree.overlay import FALSE, TRUE
from .raspberrypi import split_parameters

HELP_COLUMNS = (24, 48)


class Row(NamedTuple):
    values: str = ""
    default: str = "-"
    not_with: str = "-"
    help: str = ""


def table_of(name: str) -> dict[str, Row]:
    rows = [line.split("\t") for line in
            (DATA / "dts/raspberrypi/parameters.tsv").read_text().splitlines()]
    kind = next((row[1] for row in rows if row[0] == name), None)
    return {row[1]: Row(*row[2:]) for row in rows if kind in row[0].split(",")}


def help_lines(name: str) -> list[str]:
    """In the form of the Pi's own overlays/README."""
    from textwrap import wrap  # only list needs it

    lines: list[str] = []
    for key, row in table_of(name).items():
        limits = row.values + f", default {row.default}" * (row.default != "-") \
            + f", not with {row.not_with}" * (row.not_with != "-")
        texts = wrap(row.help, HELP_COLUMNS[1], break_on_hyphens=False) + [f"[{limits}]"]
        lines += (f"  {'' if at else key:{HELP_COLUMNS[0]}}{text}" for at, text in enumerate(texts))
    return lines


def number(text: str) -> int | None:
    """None for any other form, as the firmware takes a leading 0 for octal."""
    return int(text, 0) if re.fullmatch(r"0|[1-9][0-9]{0,19}|0x[0-9a-fA-F]+", text) else None


def is_allowed(value: str, allowed: str) -> bool:
    given = number(value)
    if limits := re.fullmatch(r"(\d+)\.\.(\d+)( even)?", allowed):
        return given is not None and int(limits[1]) <= given <= int(limits[2]) and not (
            limits[3] and given % 2)
    return any(value == word or given is not None and given == number(word)
               for word in allowed.split("|"))


def check_value(word: str, allowed: str, override: bytes) -> str:
    """Returns the parameter as it is to be written; nothing for a switch that is off."""
    key, has_value, value = word.partition("=")
    if has_value and not re.fullmatch(r"[A-Za-z0-9_.:+/-]+", value):
        raise Error(f'"{word}": a value is made of letters, digits and - _ . : + /')
    if allowed == "switch":
        if value not in TRUE + FALSE:
            raise Error(f'"{word}": {key} is a switch; give it alone, or leave it out')
        # Most switches act whatever value they are given.
        return key if value in TRUE else ""
    if allowed and not is_allowed(value, allowed):
        raise Error(f'"{word}": {key} takes {allowed}'
                    + ", with no leading 0" * bool(re.match(r"0\d", value)))
    is_number = re.match(rb"[^={\0]*[.;:#]\d+\0", override[4:])
    if not allowed and is_number and number(value) is None and value not in TRUE + FALSE:
        raise Error(f'"{word}": {key} takes a whole number, with no leading 0')
    return word


def check_parameters(name: str, overlay: Tree, words: list[str]) -> list[str]:
    """Returns them as the firmware should be given them."""
    table, known = table_of(name), overlay.section("__overrides__")
    written: dict[str, str] = {}
    for word in split_parameters(",".join(words)):
        key = word.partition("=")[0]
        if key not in known:
            raise Error(f'{name}.dtbo has no parameter "{key}"; it has: '
                        + (", ".join(known) or "none"))
        if key in written:
            raise Error(f"parameter {key} is given twice")
        written[key] = check_value(word, table.get(key, Row()).values, known[key])
    given = {key: word.partition("=")[2] for key, word in written.items() if word}
    unused = set()
    for key in given:
        for other in table.get(key, Row()).not_with.split(" or "):
            if other in given:
                raise Error(f"{key} cannot be given with {other}")
            unused.add(other)
    taken: dict[int | None, str] = {}
    for key in (key for key in table if key.endswith("-gpio") and key not in unused):
        pin = number(given.get(key, table[key].default))
        if taken.setdefault(pin, key) != key and pin is not None:
            raise Error(f"{key} and {taken[pin]} would both be GPIO {pin}")
    return [word for word in written.values() if word]
