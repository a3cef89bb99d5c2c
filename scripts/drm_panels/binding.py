# SPDX-License-Identifier: GPL-2.0-only
"""The panels' bindings, which say what a node may hold, and a node's values held against them.

Only the parts of YAML and of JSON Schema that these bindings use are known, so that a board needs
no library for either. The tests compare both with the real ones.
"""
from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from .files import DATA
from .tree.fdt import first_string, strings_in, unpack

Schema = dict[str, Any]
Values = dict[str, Any]  # a property's bytes, or a child node's Values
FOLDER = DATA / "Documentation/devicetree/bindings/display/panel"


class Violation(NamedTuple):
    name: str  # of the property
    keyword: str  # of the rule; "false" where the binding leaves the property out
    text: str


def read_scalar(text: str) -> Any:
    if text.startswith("["):
        return [read_scalar(item.strip()) for item in text[1:-1].split(", ")]
    if text.isdecimal():
        return int(text)
    return {"true": True, "false": False}.get(text, text.strip('"'))


def read_block(lines: list[tuple[int, str]]) -> Any:
    """Take a list or a mapping off the front of `lines`, which are indents and texts."""
    indent, first = lines[0]
    if first.startswith("- "):
        items = []
        while lines and lines[0][0] == indent:
            lines[0] = (indent + 2, lines[0][1][2:])
            items.append(read_block(lines))
        return items
    if not re.match(r"\S+:( |$)", first):
        return read_scalar(lines.pop(0)[1])
    mapping = {}
    while lines and lines[0][0] == indent:
        key, _, value = (lines.pop(0)[1] + " ").partition(": ")
        if key in ("description", "examples"):
            while lines and lines[0][0] > indent:
                del lines[0]
        else:
            mapping[key] = read_scalar(value.strip()) if value.strip() else read_block(lines)
    return mapping


@lru_cache(maxsize=None)
def bindings() -> dict[str, Schema]:
    """By the name of the file, without descriptions and examples."""
    return {file.stem: read_block([(len(line) - len(line.lstrip()), line.strip())
                                   for line in file.read_text().splitlines()
                                   if not re.match(r"\s*(#|$)|%|---|\.\.\.", line)])
            for file in sorted(FOLDER.glob("*.yaml"))}


def values_under(schema: Any, keywords: tuple[str, ...]) -> Iterator[Any]:
    """What these keywords list, at any depth."""
    if isinstance(schema, dict):
        for keyword, value in schema.items():
            if keyword in keywords:
                yield from value if isinstance(value, list) else [value]
            else:
                yield from values_under(value, keywords)
    elif isinstance(schema, list):
        for item in schema:
            yield from values_under(item, keywords)


def judge_number(rule: Schema, number: int) -> Iterator[tuple[str, str]]:
    choices = rule.get("enum") or [rule.get("const", number)]
    if number not in choices:
        yield "enum", f"{number} is not {' or '.join(map(str, choices))}"
    if number < rule.get("minimum", 0):
        yield "minimum", f"{number} is below {rule['minimum']}"
    if number > rule.get("maximum", number):
        yield "maximum", f"{number} is above {rule['maximum']}"
    if number % rule.get("multipleOf", 1):
        yield "multipleOf", f"{number} must be " + (
            "even" if rule["multipleOf"] == 2 else f"a multiple of {rule['multipleOf']}")
    if "anyOf" in rule and all(any(judge_number(part, number)) for part in rule["anyOf"]):
        ranges = ", ".join(f"{part['minimum']} to {part['maximum']}" for part in rule["anyOf"])
        yield "anyOf", f"{number} is outside {ranges}"


def judge_value(rule: Schema, value: bytes) -> Iterator[tuple[str, str]]:
    """The keyword and the text of each rule that it breaks. The rule shows the value's type."""
    if "contains" in rule:
        if rule["contains"]["const"] not in strings_in(value):
            yield "contains", f"it lacks {rule['contains']['const']}"
    elif isinstance((choices := rule.get("enum") or [rule.get("const")])[0], str):
        if (word := first_string(value)) not in choices:
            yield "enum", f'"{word}" is not {" or ".join(choices)}'
    elif rule.get("$ref", "").endswith("uint8-array"):
        if len(value) > rule["maxItems"]:
            yield "maxItems", f"{len(value)} bytes is more than {rule['maxItems']}"
    elif rule.keys() & {"items", "enum", "const", "minimum", "maximum", "anyOf"}:
        items = rule.get("items", [rule])
        if len(value) != 4 * len(items):
            yield "items", f"it must be {len(items)} cell{'s' * (len(items) > 1)}"
        else:
            for item, number in zip(items, unpack(value)):
                yield from judge_number(item, number)


def judge(schema: Schema, values: Values) -> Iterator[Violation]:
    for name in schema.get("required", ()):
        if name not in values:
            yield Violation(name, "required", f"{name} is missing")
    for name, needed in schema.get("dependencies", {}).items():
        if name in values and needed[0] not in values:
            yield Violation(name, "dependencies", f"{name} needs {needed[0]}")
    for name, rule in schema.get("properties", {}).items():
        if name not in values or rule is True:
            continue
        if rule is False:
            yield Violation(name, "false", f"the driver does not read {name}")
        elif isinstance(values[name], dict):
            yield from (Violation(name, broken.keyword, f"{name}: {broken.text}")
                        for broken in judge(rule, values[name]))
        else:
            yield from (Violation(name, keyword, f"{name}: {text}")
                        for keyword, text in judge_value(rule, values[name]))
    if "not" in schema and not any(judge(schema["not"], values)):
        names = [name for name in values_under(schema["not"], ("required",)) if name in values]
        yield Violation(names[0], "not", f"this panel cannot have {' with '.join(names)}")
    if "anyOf" in schema and all(any(judge(part, values)) for part in schema["anyOf"]):
        yield from judge(schema["anyOf"][0], values)
    for part in schema.get("allOf", ()):
        yield from judge(part, values)
    if "if" in schema:
        branch = "else" if any(judge(schema["if"], values)) else "then"
        yield from judge(schema.get(branch, {}), values)
