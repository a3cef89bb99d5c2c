# SPDX-License-Identifier: GPL-2.0-only
"""What a check is given, and what it reports."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from pathlib import Path

from claims import Claims
from graph import host_of, pipeline
from sheets import Range, Sheet
from tree import Node, Tree


class Level(Enum):
    FAULT = 1  # the panel, or another device, cannot work
    LIKELY_FAULT = 2  # it works only if something outside the tree makes up for it
    WARNING = 3
    UNCHECKED = 4


@dataclass(frozen=True)
class Finding:
    level: Level
    text: str
    cure: str = ""


Findings = Iterator[Finding]


@dataclass
class Case:
    """One panel in a board's tree."""

    before: Tree  # with the other overlays, but not the one that is checked
    panel: Node
    sheet: Sheet
    overlay: str
    panel_overlays: set[str] = field(default_factory=set)  # others, which the user may disable next
    running: Tree | None = None
    modules: Path | None = None  # of the kernel that the board boots

    @cached_property
    def chain(self) -> list[Node]:
        return pipeline(self.panel)

    @cached_property
    def host(self) -> Node | None:
        return host_of(self.panel)

    @cached_property
    def claims(self) -> Claims:
        return Claims(self.panel.tree)

    def is_new(self, node: Node, name: str) -> bool:
        """Has the overlay set this property, or enabled its node?"""
        old = self.before.find(node.path)
        return not old or not old.enabled or old.props.get(name) != node.props.get(name)


def outside(level: Level, what: str, value: float, limits: Range | None, unit: str,
            cure: str) -> Findings:
    if limits and not limits[0] <= value <= limits[1]:
        yield Finding(level, f"{what} is {value:.0f} {unit}, outside {limits[0]} to {limits[1]}",
                      cure)
