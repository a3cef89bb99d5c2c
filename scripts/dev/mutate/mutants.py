# SPDX-License-Identifier: GPL-2.0-only
"""Write wrong drivers, each one change from the right one. Usage: mutants.py CHECKOUT FOLDER

FOLDER/N.c is the changed file, and a line on standard output says
"N, path, panels, suites, description", with tabs between.
"""

import re
import sys
from pathlib import Path
from typing import Callable, Iterator

Mutants = Iterator[tuple[str, str]]  # description, changed source

EDP, LVDS, CO5300 = "kingtech,huawei", "leadtek", "co5300"
STEP = re.compile(r"""
    ^(?P<indent>\t+)(?:if\ \(.*\)\n\t+)?
    (?P<call>(?:ret\ =\ )?(?:gpiod_set_value_cansleep|panels_supply_(?:en|dis)able|\w+_set_pins
        |panels_seq_wait\w*|edp_wait_for_hpd|lcd_wait_off_time|lcd->ops->power_o\w+
        |co5300_(?:send|send_init|send_controls|assert_reset
        |supplies_on|supplies_off))\([^;]*\));\n(?!\t+else)
    (?:(?P=indent)if\ \((?:ret|err)\)(?:\n.*|\ \{\n(?:(?P=indent)\t.*\n)+.*)\n)?
    (?:(?P=indent)panels_seq_mark\(.*\n)?
""", re.M | re.X)


def replaced(text: str, span: tuple[int, int], new: str) -> str:
    return text[:span[0]] + new + text[span[1]:]


def owner(text: str, at: int) -> str:
    """The function or table that a place is in."""
    return str(re.findall(r"^[a-z].*?(\w+)(?:\(|\[\] =| =)", text[:at], re.M)[-1])


def short(call: str) -> str:
    """A call without what all its kind have in common."""
    call = re.sub(r"ret = |co, &?err,?|&\w+->seq, |&?\w+->", "", call)
    return re.sub(r"\s+", " ", call).replace("( ", "(")


def delays(text: str) -> Mutants:
    rows = r'"([\w+]+)", \w+, \w+, (PANELS_MS\([^)]*\)|1),'
    for match in re.finditer(rows + r"|\.(t\d_us) = (PANELS_MS\(\d+\))", text):
        name, group = (match[1], 2) if match[1] else (match[3], 4)
        cut = "0" if match[group] == "1" else f"{match[group]} - 1000"
        yield (f"{owner(text, match.start())}: {name} cut",
               replaced(text, match.span(group), cut))


def commands(text: str) -> Mutants:
    for match in re.finditer(r"(?<=\t)co5300_(send|set_window)\([^;]*\)", text):
        yield (f"{owner(text, match.start())}: {short(match[0])} dropped",
               replaced(text, match.span(), ""))


def figures(text: str) -> Mutants:
    holders = r"PANELS_MODE\([^)]*\)|\.limits = \{.*?\n\t+\},\n(?!\t+\.[hv]total)|_mm = \d+"
    for holder in re.finditer(holders, text, re.S):
        code = re.sub(r"/\*.*?\*/", lambda comment: " " * len(comment[0]), holder[0])
        for number in re.finditer(r"\b[1-9]\d*\b", code):
            span = holder.start() + number.start(), holder.start() + number.end()
            yield (f"{owner(text, span[0])}: {number[0]} moved",
                   replaced(text, span, str(int(number[0]) + 1)))


def swaps(text: str) -> Mutants:
    steps = [step for step in STEP.finditer(text)
             if owner(text, step.start()) != "co5300_send_init"]
    for first, second in zip(steps, steps[1:]):
        between = text[first.end():second.start()]
        other_block = re.search(r"^(\t?\}|\t(case|default))", between, re.M)
        if not other_block and first["indent"] == second["indent"]:
            yield (f"{owner(text, first.start())}: {short(first['call'])} swapped with "
                   f"{short(second['call'])}",
                   replaced(text, (first.start(), second.end()), second[0] + between + first[0]))


def edit(what: str, pattern: str, new: str) -> Callable[[str], Mutants]:
    def matches(text: str) -> Mutants:
        for match in re.finditer(pattern, text):
            yield (f"{owner(text, match.start())}: {what}",
                   replaced(text, match.span(), match.expand(new)))

    return matches


# The suites are tried in this order, until one fails.
SEQUENCE = "power lifecycle takeover start faults"
PLAN: list[tuple[str, str, Callable[[str], Mutants], str]] = [
    ("edp/edp-panels.c", EDP, delays, SEQUENCE),
    ("edp/edp-panels.c", EDP, figures, "modes properties"),
    ("edp/edp.c", EDP, swaps, SEQUENCE),
    ("common/lcd.c", f"{EDP},{LVDS}", swaps, SEQUENCE),
    ("lvds/ltk104xgnct17.c", LVDS, delays, SEQUENCE),
    ("lvds/ltk104xgnct17.c", LVDS, figures, "modes"),
    ("lvds/ltk104xgnct17.c", LVDS, swaps, SEQUENCE),
    ("co5300/core.c", CO5300, delays, "power sleep co5300 faults"),
    ("co5300/core.c", CO5300, commands, "co5300 sleep takeover"),
    ("co5300/core.c", CO5300, swaps, "power sleep co5300 habits takeover faults"),
    ("co5300/command.c", CO5300, commands, "co5300 takeover reset pixels"),
    ("co5300/controls.c", CO5300, commands, "co5300 sleep"),
    ("co5300/of.c", CO5300, figures, "modes"),
    ("co5300/of.c", CO5300, edit("offset moved", r"column = 22", "column = 20"),
     "co5300"),
    ("co5300/command.c", CO5300, edit("offset dropped", r"config->(column|row) \+", ""),
     "co5300"),
    ("co5300/dsi/panel.c", CO5300, commands, "co5300"),
    ("co5300/dsi/panel.c", CO5300, figures, "modes"),
    ("co5300/spi/drv.c", CO5300, commands, "co5300"),
    ("co5300/spi/frame.c", CO5300, edit("starts late", r"round_down\(clip", "round_up(clip"),
     "pixels"),
    ("co5300/spi/frame.c", CO5300, edit("ends early", r"round_up\(clip", "round_down(clip"),
     "pixels"),

    # And a fault of its own kind for each of the other suites.
    ("edp/edp-modes.c", EDP, edit("any refresh", r">= PANELS_MIN_REFRESH", ">= 0"), "edid"),
    ("edp/edp-modes.c", EDP, edit("other sizes", r"native && same_size\(mode, native\)", "native"),
     "fuzz"),
    ("edp/edp.c", EDP, edit("EDID leaked", r"drm_edid_free\(edp->edid\)", ""), "lifecycle"),
    ("edp/edp.c", EDP, edit("leak on failure", r"if \(edp->hpd\)(?=\n\t\tgpiod_put)",
                            "if (edp->hpd && edp->lcd.supply.regulator)"), "allocations"),
    ("co5300/spi/drv.c", CO5300, edit("any rotation", r"degrees % 90 \|\|", ""), "properties"),
    ("common/lcd.c", LVDS, edit("no takeover", r"running = (?=supply_on)", "running = 0 && "),
     "takeover"),
    ("co5300/dsi/panel.c", CO5300, edit("never blocked", r"= !allow", "= false"), "habits"),
    ("co5300/spi/kms.c", CO5300, edit("no copy", r" \|\| .*->import_attach", ""), "import"),
    ("co5300/spi/kms.c", CO5300,
     edit("client's clock", r"if \(crtc_state->enable\) \{", "if (0) {"), "vblank"),
    ("co5300/dsi/panel.c", CO5300,
     edit("no clearing", r"left && ret >= 0", r"0 && left"),
     "habits"),
    ("co5300/spi/kms.c", CO5300, edit("always blocks", r"nonblock && ", "0 && "), "habits"),
    ("quirks/common/lifetime.c", LVDS, edit("any overlay", r"!np \|\| ", ""), "lifecycle"),
    ("lvds/ltk104xgnct17.c", LVDS,
     edit("memory grows", r"panels_lcd_set_pins\(lcd, true\);",
          r"\g<0> if (!devm_kmalloc(lcd->status.dev, 8000, GFP_KERNEL)) return 0;"), "walk"),
    ("co5300/of.c", CO5300, edit("power page", r"== CO5300_PAGE_POWER", "== 1"), "fuzz"),
    ("co5300/controls.c", CO5300,
     edit("no lock", r"guard\(mutex\)\(&co->lock\);(?=\n\tco->bright)", ""),
     "races"),
    ("co5300/spi/kms.c", CO5300, edit("no sync", r"drm_gem_fb_begin_cpu[^;]*", "0"), "import"),
    ("co5300/spi/vblank.c", CO5300, edit("no wait for TE", r"max\(delay, joined\)", "0"),
     "vblank"),
    ("co5300/spi/flush.c", CO5300, edit("halves at once", r"panels_sleep_until\(lower_at\);", ""),
     "pixels"),
    ("co5300/spi/damage.c", CO5300, edit("waste forgotten", r"max\(least, 0\)", "0"), "pixels"),
    ("co5300/spi/damage.c", CO5300,
     edit("seam around all", r"co5300_avoid_seam\(frame, &damage->bounds\);", ""), "pixels"),
    ("co5300/spi/vblank.c", CO5300, edit("60 Hz assumed", r"gap_ns >= ", r"0 && \g<0>"),
     "vblank"),
    ("quirks/spi/spi-priority.c", CO5300, edit("always real-time", r"cpu_ns \* 100", "0"),
     "vblank"),
    ("co5300/spi/flush.c", CO5300, edit("lost frame kept", r"update = ret", "update = 0"),
     "faults"),
    ("co5300/spi/frame.c", CO5300, edit("unchecked", r"if \(!frame->bands\[band\]\)", "if (0)"),
     "allocations"),
    ("co5300/core.c", CO5300, edit("never lingers", r"co->state != CO5300_SLEEP", "1"), "sleep"),
    ("co5300/core.c", CO5300, edit("lingers in suspend", r" \|\| co->suspending", ""), "suspend"),
    ("co5300/core.c", CO5300, edit("no retry", r"= co->retry_ms;", "= INT_MAX;"), "start"),
    ("common/lcd.c", LVDS, edit("any delay counts", r"delay_us >= .*;", "delay_us;"), "start"),
    ("co5300/spi/kms.c", CO5300, edit("old picture kept", r"!\w+->plane_mask", "0"), "kms"),
    ("co5300/command.c", CO5300, edit("no delay", r"\*at\+\+", "0 * *at++"), "co5300"),
    ("co5300/spi/read.c", CO5300, edit("clock trusted", r"ktime_get\(\) < due", "!due"),
     "co5300 habits"),
    ("co5300/spi/flush.c", CO5300, edit("narrow rows", r"chipone,whole-rows", "none"), "pixels"),
    ("quirks/spi/shared-dc.c", CO5300, edit("not shared", r"line->pin.np == ", r"0 && \g<0>"),
     "races"),
    ("co5300/core.c", CO5300, edit("never stays lit", r"keeps_power && ", "0 && "),
     "suspend"),
    ("co5300/core.c", CO5300, edit("no soft reset", r"soft_reset = !co->reset", "soft_reset = 0"),
     "reset"),
    ("co5300/core.c", CO5300, edit("standby without a pin", r"SLEEP && !co->reset", "SLEEP && 0"),
     "reset"),
    ("co5300/command.c", CO5300, edit("TE moves", r"!changes_te", "1 || !changes_te"), "vblank"),
    ("co5300/controls.c", CO5300, edit("no limit", r"clamp\(value, low, high\)", "value"),
     "co5300"),
    ("co5300/spi/vblank.c", CO5300, edit("never quiet", r"frames_left--", "frames_left += 0"),
     "vblank"),
    ("co5300/spi/vblank.c", CO5300, edit("old edge trusted", r" \+ CO5300_OLD_EDGE_NS", ""),
     "vblank"),
    ("co5300/spi/kms.c", CO5300, edit("no gamma", r"source.gamma = gamma", ""), "transform"),
    ("co5300/spi/kms.c", CO5300, edit("rotation unseen", r"before->rotation != ", "0 && "),
     "transform"),
    ("co5300/spi/kms.c", CO5300, edit("follower not told", r"drm_panel_prepare\(.*", ""),
     "follower"),
    ("co5300/spi/kms.c", CO5300, edit("stale cache", r"co5300_gem_sync\(.*", ""), "export"),
    ("common/panel.c", LVDS, edit("no modeset", r"if \(!again\)", "if (0)"), "recovery"),
    ("common/lcd.c", LVDS, edit("console stays dark", r"backlight_enable\(.*", ""), "console"),
    ("co5300/dsi/panel.c", CO5300, edit("no padding", r"config->width % 4", "0"), "unasked"),
]


def main(checkout: Path, folder: Path) -> None:
    number = 0
    for name, panels, mutate, suites in PLAN:
        mutants = list(mutate((checkout / "drivers" / name).read_text()))
        if not mutants:
            sys.exit(f"error: a rule for drivers/{name} and the suites {suites} matches nothing")
        for description, source in mutants:
            number += 1
            (folder / f"{number}.c").write_text(source)
            print(number, f"drivers/{name}", panels, suites, description, sep="\t")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
