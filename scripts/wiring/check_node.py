# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the panel's own node, and of the devices that it needs."""

from __future__ import annotations

from collections.abc import Iterator

from claims import GPIO_PROPERTY
from findings import Case, Finding, Findings, Level
from graph import is_spi_bus
from tree import Node

ACTIVE_LOW = 1
SUPPLIER_CELLS = {"backlight": "", "clocks": "#clock-cells", "ddc-i2c-bus": "", "i2c-parent": "",
                  "pwms": "#pwm-cells"}


def check_phandles(case: Case) -> Findings:
    for phandle, old in case.before.phandles.items():
        node = case.panel.tree.find(old.path)
        if node and old.cell("phandle") == phandle != node.cell("phandle"):
            yield Finding(Level.LIKELY_FAULT, f"{node}: the overlay replaces its phandle",
                          "Refer to it by the tree's own label, and give it no new one.")


def check_names(case: Case) -> Findings:
    """The driver ignores a misspelt name, and may then choose another protocol."""
    known = {"-gpios": [f"{name}-gpios" for name in case.sheet.gpios],
             "-supply": list(case.sheet.millivolts) + ["vbat-supply"] * (case.sheet.link == "DSI")}
    for name in case.panel.props:
        for ending, names in known.items():
            if name.endswith(ending) and name not in names and case.is_new(case.panel, name):
                yield Finding(Level.LIKELY_FAULT, f"{case.panel}: the driver does not read {name}",
                              f"Use one of {', '.join(names)}.")


def check_description(case: Case) -> Findings:
    panel = case.panel
    if not case.host:
        return
    generic = panel.strings("compatible") == ["chipone,co5300"]
    if generic and "chipone,resolution" not in panel.props:
        yield Finding(Level.FAULT, f"{panel}: chipone,co5300 alone does not give the panel's size",
                      "Add chipone,resolution = <WIDTH HEIGHT>.")
    if case.sheet.link == "DSI":
        for _, cells in panel.references("reset-gpios", "#gpio-cells"):
            if not cells[-1] & ACTIVE_LOW:
                yield Finding(Level.WARNING, f"{panel}: reset-gpios is active high",
                              "RESET is active low: set the last cell to 1, unless the board "
                              "inverts that line.")
    timing = panel.child("panel-timing")
    size = case.sheet.timing[1::4]
    if timing and size and (timing.cell("hactive"), timing.cell("vactive")) != size and \
            len(timing.cells("hactive")) == 1:
        yield Finding(Level.FAULT, f"{timing} is not for {size[0]}x{size[1]} pixels",
                      "An overlay cannot delete it, so give it this panel's timing.")


def check_graph(case: Case) -> Findings:
    panel = case.panel
    if len(case.chain) == 1 and not is_spi_bus(panel.parent):
        if panel.parent and panel.parent.parent and not case.host:
            yield Finding(Level.UNCHECKED, f"the kind of bus that {panel.parent} is")
        elif "reg" not in panel.props:
            yield Finding(Level.LIKELY_FAULT, f"{panel}: no port links it to a source",
                          "Link a remote-endpoint to the display controller's, both ways.")
    for device in case.chain[1:]:
        if not device.enabled:
            yield Finding(Level.LIKELY_FAULT, f"{device} feeds the panel but is disabled",
                          'Give it status = "okay".')
    for device in case.chain:
        for end in device.walk():
            for remote, _ in end.references("remote-endpoint"):
                if remote.reference("remote-endpoint") is not end and (
                        case.is_new(end, "remote-endpoint") or device in case.chain[:2]
                        or case.is_new(remote, "remote-endpoint")):
                    yield Finding(Level.LIKELY_FAULT, f"{end}: {remote} does not link back",
                                  "Set remote-endpoint in both.")


def suppliers(device: Node) -> Iterator[tuple[str, Node]]:
    for name in device.props:
        # A clock controller lists every parent that it might use.
        if name == "clocks" and "#clock-cells" in device.props:
            continue
        if name.endswith("-supply"):
            count = ""
        elif GPIO_PROPERTY.fullmatch(name):
            count = "#gpio-cells"
        elif name in SUPPLIER_CELLS:
            count = SUPPLIER_CELLS[name]
        else:
            continue
        for supplier, _ in device.references(name, count):
            yield name, supplier
    if device.parent:
        yield "parent", device.parent


def check_suppliers(case: Case) -> Findings:
    needed = [device for device in case.chain if device is case.panel or device.enabled]
    for device in needed:
        for name, supplier in suppliers(device):
            if supplier.enabled and supplier not in needed:
                needed.append(supplier)
            elif not supplier.enabled:
                # A boot loader may enable a node, so this is not certain.
                yield Finding(Level.LIKELY_FAULT, f"{device}: {name}: {supplier} is disabled",
                              'Give it status = "okay".')
