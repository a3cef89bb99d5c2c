# SPDX-License-Identifier: GPL-2.0-only
"""What a check is given, and what it reports."""
from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..graph import Hop, pixel_path
from ..hosts import Host, device_of, host_row, is_spi_bus
from ..panels import Panel
from ..tree.claims import Claims
from ..tree.fdt import Node, Tree
from ..tree.pins import Pin

FAULT = "fault"  # it is certain that the panel, or another device, cannot work
WARNING = "warning"  # it is less sure, or something outside the tree may make up for it
UNCHECKED = "not checked"
LEVELS = (FAULT, WARNING, UNCHECKED)
ENABLE_IT = 'Give it status = "okay".'


class Finding(NamedTuple):
    level: str
    text: str
    fix: str = ""
    about: tuple[Node, str] | None = None  # the node and the property to change
    rival: Node | None = None  # the device that is in the way
    pin: Pin | None = None  # the one that is wrong
    cause: str = ""  # doctor's name for it, if it spoils the picture of a panel that has bound

    def __str__(self) -> str:
        return f"{self.text}. {self.fix}" if self.fix else self.text


Findings = Iterator[Finding]


class Setting(NamedTuple):
    """What a board's tree is checked with."""

    overlay: str = ""  # the name of the one that is checked
    before: Tree | None = None  # with the other overlays, but not that one
    panel_overlays: frozenset[str] = frozenset()  # others that hold a panel of ours
    complete: bool = True  # false if the effect of another overlay is not known
    running: Tree | None = None
    modules: Path | None = None  # of the kernel that the board boots


class Case:
    """One panel in a board's tree."""

    def __init__(self, node: Node, panel: Panel, setting: Setting) -> None:
        self.node = node
        self.tree = node.tree
        self.panel = panel
        self.setting = setting
        self.on_spi = is_spi_bus(node.parent)
        # An overlay that could not be applied here may be the one that enables a node.
        self.if_disabled = FAULT if setting.complete else WARNING

    @cached_property
    def path(self) -> list[Hop]:
        return pixel_path(self.node)

    @cached_property
    def host(self) -> Node | None:
        """The device that sends the panel its pixels."""
        return device_of(self.path[0].node) if self.path else None

    @cached_property
    def row(self) -> Host:
        return host_row(self.path[0].node) if self.path else Host("")

    @cached_property
    def claims(self) -> Claims:
        return Claims(self.tree)

    def old(self, node: Node) -> Node | None:
        """The node as it was before the overlay."""
        old = self.setting.before and self.setting.before.find(node.path)
        return old if old and old.path == node.path else None

    def is_inherited(self, node: Node, name: str) -> bool:
        """Was this property there before? An overlay cannot delete it."""
        old = self.old(node)
        return bool(old and old.props.get(name) == node.props.get(name))

    def is_new(self, node: Node, name: str) -> bool:
        """Has the overlay set this property, or enabled its node?"""
        if not self.setting.before:
            return False
        old = self.old(node)
        return not (old and old.enabled and self.is_inherited(node, name))

    def finding(self, level: str, name: str, text: str, fix: str) -> Finding:
        """One about a property of the panel's node."""
        return Finding(level, f"{self.node}: {text}", fix, (self.node, name))
