# SPDX-License-Identifier: GPL-2.0-only
"""Change each panel's node on the virtual board at random, and note check's verdict on each.

usage: mutants.py BOARD.dtb FOLDER SEED

FOLDER gets the overlays, and a file "verdicts" with a line for each: its name, the panel to plug,
1 if check finds no fault, and the change. The suite "probe" holds those against the real drivers.
"""
import random
import re
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
sys.path.insert(0, str(TOP / "scripts"))

from drm_panels.checks import check_panels  # noqa: E402
from drm_panels.checks.findings import FAULT, Setting  # noqa: E402
from drm_panels.panels import TIMING, panel_nodes  # noqa: E402
from drm_panels.tree.fdt import Tree  # noqa: E402
from drm_panels.tree.overlay import apply  # noqa: E402

MUTANTS = 200
# Each panel's own timing, and clocks near the ends of its ranges. None of this is read from check.
PANELS = {
    "kingtech": ((152840000, 1920, 80, 54, 196, 1080, 6, 8, 38),
                 (151600000, 154040000, 126350000, 128350000, 121300000, 123220000)),
    "huawei-platform": ((206020000, 2160, 48, 32, 80, 1440, 3, 10, 27), (68700000, 360000000)),
    "leadtek": ((65000000, 1024, 24, 136, 160, 768, 3, 6, 29), (52000000, 71000000)),
    "co5300-dsi": ((13750000, 410, 27, 2, 5, 502, 7, 2, 5),
                   (5000000, 20833333, 31250000, 41666666)),
    "co5300-spi4": ((13750000, 410, 27, 2, 5, 502, 7, 2, 5), (13750000,)),
    "co5300-round": ((13750000, 466, 27, 2, 5, 466, 7, 2, 5), (13750000,)),
}
NUMBERS = {
    "rotation": (0, 45, 90, 180, 270, 360), "width-mm": (0, 1, 33, 200, 216),
    "height-mm": (0, 41, 201),
    "chipone,column-offset": (0, 6, 23, 46, 48, 102, 104, 510, 512),
    "chipone,row-offset": (0, 1, 10, 12, 46, 48),
    "chipone,health-check-ms": (0, 99, 100, 60000, 60001),
    "default-brightness": (0, 255, 256), "max-brightness": (0, 1, 255, 256),
    "dsi-lanes": (0, 1, 2, 3),
    "spi-max-frequency": (0, 25, 99999, 100000, 50000000, 80000000),
    "spi-tx-bus-width": (1, 2, 4, 8),
}
STRINGS = {"data-mapping": ("vesa-24", "jeida-18", "jeida-24", "spwg", "VESA-24", ""),
           "chipone,pixel-format": ("rgb565", "rgb888", "RGB565", "rgb666"),
           "status": ("okay", "ok", "disabled", "on"), "label": ("left",)}
FLAGS = ("no-hpd huawei,dynamic-backlight leadtek,reverse-inverted spi-cpol spi-cpha rotaton "
         "chipone,quad-protocol chipone,whole-rows chipone,allow-power-page").split()
REFERENCES = ("power-supply vci-supply iovcc-supply vbat-supply backlight reset-gpios dc-gpios "
              "te-gpios hpd-gpios bist-gpios dbc-gpios sel68-gpios reverse-gpios").split()
COMMANDS = bytes.fromhex("01 11 29 2a 35 36 3a 51 53 58 63 66 c4 fe fe")
STEPS = (-200, -11, -10, -5, -4, 4, 5, 10, 11, 39, 40, 56, 57, 4000)


def cells(*numbers: int) -> str:
    return f"<{' '.join(map(str, numbers))}>"


def init_sequence(chance: random.Random) -> str:
    data = []
    for _ in range(chance.choice((0, 1, 1, 2, 3, 12))):
        count, delay = chance.choice((0, 1, 1, 1, 1, 2, 32, 33)), chance.random() < 0.3
        data += [chance.choice(COMMANDS), count | 0x80 * delay,
                 *chance.choices((0x00, 0x08, 0x20, 0x40, 0x4f, 0x50), k=count), *[255] * delay]
    return f"chipone,init-sequence = [{bytes(data[:len(data) - (chance.random() < 0.15)]).hex()}];"


def timing(chance: random.Random, panel: str) -> str:
    own, clocks = PANELS[panel]
    values = {name: cells(value) for name, value in zip(TIMING, own)}
    name, usual = chance.choice(list(zip(TIMING, own)))
    kind = chance.randrange(8)
    if kind < 2:
        values["clock-frequency"] = cells(chance.choice(clocks) + chance.choice((-1, 0, 1)))
    elif kind < 5:
        values[name] = cells(max(usual + chance.choice(STEPS), 0))
    elif kind == 5:
        values[name] = chance.choice((cells(0, usual, 1 << 30), cells(usual, usual),
                                      cells(usual, 0, 0)))
    elif kind == 6:
        del values[name]
    else:
        flag = chance.choice(("interlaced", "hsync-active", "de-active"))
        values[flag] = cells(chance.randrange(3))
    return "panel-timing { " + "".join(f"{key} = {value}; " for key, value in values.items()) + "};"


def change(chance: random.Random, panel: str) -> str:
    kind = chance.randrange(12)
    if kind < 4:
        name = chance.choice(list(NUMBERS) if "co5300" in panel or kind == 0 else ["rotation"])
        number = chance.choice(NUMBERS[name])
        value = chance.choice([cells(number)] * 6 + [cells(number, 0), "[]", "[5a]", f'"{number}"'])
        return f"{name} = {value};"
    if kind == 4:
        name = chance.choice(list(STRINGS))
        return f'{name} = "{chance.choice(STRINGS[name])}";'
    if kind == 5:
        return f"{chance.choice(FLAGS)};"
    if kind == 6:
        return f"/delete-property/ {chance.choice([*REFERENCES, 'reg', 'chipone,resolution'])};"
    if kind == 7:
        name = chance.choice(REFERENCES)
        # A supply cannot be a GPIO controller, nor a pin a PWM.
        return f"{name} = {chance.choice(('<9999>', '<&gpio>', '<&pwm 1 1 0>', '[]'))};"
    if kind < 10 and "co5300" in panel:
        sides = chance.choices((0, 2, 368, 410, 448, 450, 466, 467, 480, 482, 512, 514), k=2)
        return init_sequence(chance) if kind == 8 else f"chipone,resolution = {cells(*sides)};"
    if kind == 8:
        delays = chance.choices((0, 1, 200, 200, 520, 2000, 2001), k=chance.choice((5, 6, 6, 6, 7)))
        return f"leadtek,sequence-delays-ms = {cells(*delays)};"
    return timing(chance, panel)


def main(board: Path, folder: Path, seed: str) -> None:
    before, verdicts = Tree(board), []
    for panel in PANELS:
        source = subprocess.check_output(
            ["cpp", "-P", "-nostdinc", "-undef", "-x", "assembler-with-cpp", f"-I{TOP}/dts",
             TOP / f"kunit/board/dts/virtual-{panel}.dtso"], text=True)
        source = re.sub(r"(?<![&\w-])((lvds-|edp-)?panel(@0)? \{)", r"mutant: \1", source, count=1)
        chance, seen = random.Random(seed + panel), {""}
        changes = [""]
        while len(changes) < MUTANTS:
            # A node comes after the properties.
            parts = {change(chance, panel) for _ in range(chance.choice((1, 1, 2)))}
            names = [re.sub("/.*/ ", "", part).split()[0].rstrip(";") for part in parts]
            text = " ".join(sorted(parts, key=lambda part: (part.endswith("};"), part)))
            if text not in seen and len(set(names)) == len(names):
                seen.add(text)
                changes.append(text)
        for number, text in enumerate(changes):
            file = folder / f"{panel}-{number}.dtbo"
            subprocess.run(["dtc", "-q", "-o", file], input=f"{source}&mutant {{ {text} }};",
                           text=True, check=True)
            tree = Tree(board)
            apply(tree, Tree(file), "mutant", [])
            findings = check_panels(panel_nodes(tree), Setting("mutant", before))
            faults = [finding for finding in findings if finding.level == FAULT]
            verdicts.append(f"{file.name} {panel} {int(not faults)} {text}\n")
    (folder / "verdicts").write_text("".join(verdicts))


main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])
