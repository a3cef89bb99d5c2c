# SPDX-License-Identifier: GPL-2.0-only
"""A panel's supplies and backlight, held against its datasheet."""
from __future__ import annotations

from math import ceil

from ..panels import Range
from ..tree.fdt import GROUP, Node
from .findings import FAULT, UNCHECKED, WARNING, Case, Finding, Findings

# Below this, what a tree calls a backlight's supply is an enable line.
LEAST_LED_MILLIVOLTS = 4000
PWM_CHANNELS = {"fsl,imx27-pwm|rockchip,.*-pwm|ti,am3352-ecap": 1,
                "brcm,bcm2835-pwm|ti,am3352-ehrpwm": 2, "st,stm32-pwm": 4}


def millivolts_of(supply: Node | None) -> list[int]:
    """The least and the most, if the tree gives them."""
    bounds = [supply.cell(f"regulator-{bound}-microvolt") for bound in ("min", "max") if supply]
    return [microvolts // 1000 for microvolts in bounds if microvolts]


def check_voltage(device: Node, name: str, limits: Range) -> Findings:
    for millivolts in millivolts_of(device.reference(name)):
        if not limits[0] <= millivolts <= limits[1]:
            yield Finding(WARNING, f"{device}: {name} is {millivolts} mV, outside {limits[0]} to "
                          f"{limits[1]}", "Measure it, and feed the panel within that range.",
                          (device, name))


def is_switched(supply: Node) -> bool:
    return bool(supply.props.keys() & {"gpio", "gpios"}) and supply.is_a("regulator-fixed") \
        and "regulator-always-on" not in supply.props


def has_rise_time(supply: Node) -> bool:
    return bool(supply.cell("startup-delay-us") or supply.cell("regulator-enable-ramp-delay"))


def is_regulator(node: Node) -> bool:
    return any(name.startswith("regulator-") for name in node.props) or node.is_a("regulator-.*") \
        or bool(node.parent and "regulators" in node.parent.name)


def is_other_provider(node: Node) -> bool:
    return bool(node.props.keys() & {"gpio-controller", "#pwm-cells", "remote-endpoint"})


def check_supplies(case: Case) -> Findings:
    for name in case.panel.binding["properties"]:
        supply = case.node.reference(name)
        if not supply or not name.endswith("-supply"):
            continue
        if not is_regulator(supply):
            certain = is_other_provider(supply) or supply.is_a(".*-backlight")
            yield case.finding(FAULT if certain else WARNING, name,
                               f"{name}: {supply} is no regulator", "Name the panel's regulator.")
        if name in case.panel.millivolts:
            yield from check_voltage(case.node, name, case.panel.millivolts[name])
        if is_switched(supply) and not has_rise_time(supply):
            yield Finding(WARNING, f"{supply}: a switched supply has no rise time",
                          "Add startup-delay-us; the panel's intervals count from its end.")


def levels_of(light: Node) -> list[int]:
    """The table, and the first level that pwm-backlight puts into each of its steps."""
    levels, steps = light.cells("brightness-levels"), light.cell("num-interpolated-steps") or 1
    return levels + [low + max((high - low) // steps, 1)
                     for low, high in zip(levels, levels[1:]) if high > low]


def check_pwm(case: Case, light: Node) -> Findings:
    about = (light, "pwms")
    if not light.cell("pwms"):
        yield Finding(FAULT, f"{light} has no pwms", "Name the PWM, its channel and its period.")
    for pwm, cells in light.references("pwms", "#pwm-cells")[:1]:
        channels = next((count for kind, count in PWM_CHANNELS.items() if pwm.is_a(kind)), 0)
        if len(cells) > 1 and 0 < channels <= cells[0]:
            yield Finding(FAULT, f"{light}: {pwm.short_name} has no channel {cells[0]}",
                          "Count its channels from 0.", about)
        if len(cells) > 1 and not cells[1]:
            yield Finding(FAULT, f"{light}: the PWM's period is 0", "Give it in pwms, in ns.")
        elif len(cells) > 1 and (hz := case.panel.pwm_hz) and not hz[0] <= 1e9 / cells[1] <= hz[1]:
            yield Finding(WARNING, f"{light}: the PWM is {1e9 / cells[1]:.0f} Hz, outside {hz[0]} "
                          f"to {hz[1]}", "Change the period in pwms, which is in ns.")
        # Any of these may hold the pin's group. An enable pin's group alone does not count.
        muxed = any(not claim.as_gpio for claim in case.claims.in_groups(light))
        on_soc = any("reg" in node.props for node in pwm.lineage()) and not pwm.is_a(".*pca9685.*")
        if on_soc and case.is_new(pwm, "status") and not pwm.cells(GROUP) and not muxed:
            yield Finding(WARNING, f"{pwm}: no pin is muxed to it", "Add pinctrl-0.", (pwm, GROUP))


def check_levels(case: Case, light: Node) -> Findings:
    table, steps = light.cells("brightness-levels"), light.cell("num-interpolated-steps") or 1
    place = ceil(light.cell("default-brightness-level") / steps)
    if table and "default-brightness-level" not in light.props:
        yield Finding(FAULT, f"{light} has brightness-levels but no default-brightness-level",
                      "Add the index of a level that is not 0.")
    elif table and (place >= len(table) or not any(table[:place + 1])):
        yield Finding(WARNING, f"{light}: the default brightness is dark or past the table",
                      "Set default-brightness-level to the index of a level that is not 0.")
    # Without a table, pwm-backlight makes one that starts near 0.
    least = 100 * min(filter(None, levels_of(light))) / max(table) if any(table) else 0
    if least <= case.panel.duty_above_percent > 0:
        yield Finding(WARNING, f"{light}: the least duty is {least:.0f}%, not above "
                      f"{case.panel.duty_above_percent}%",
                      "Set brightness-levels to match, and num-interpolated-steps to 0.")


def check_backlight(case: Case) -> Findings:
    light = case.node.reference("backlight")
    if case.panel.link == "DSI":
        return
    if "backlight" not in case.node.props:
        yield case.finding(WARNING, "backlight", "it names no backlight, so the driver cannot "
                           "switch the light", "Add one, unless the light is always on.")
    elif light and (is_other_provider(light) or light.is_a("regulator-.*")):
        yield case.finding(FAULT, "backlight", f"backlight: {light} is no backlight",
                           "Name a node such as a pwm-backlight.")
    elif light:
        volts = millivolts_of(light.reference("power-supply"))
        if case.panel.led_millivolts and min(volts, default=0) >= LEAST_LED_MILLIVOLTS:
            yield from check_voltage(light, "power-supply", case.panel.led_millivolts)
        if light.is_a("pwm-backlight"):
            yield from check_levels(case, light)
            yield from check_pwm(case, light)
        elif not light.is_a("gpio-backlight"):
            yield Finding(UNCHECKED, f"the levels of {light}, which is no pwm-backlight")
