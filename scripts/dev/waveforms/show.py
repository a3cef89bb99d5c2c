# SPDX-License-Identifier: GPL-2.0-only
"""Turn what the demo left in a folder into pictures and a table. Usage: show.py FOLDER"""

import sys
from pathlib import Path

from PIL import Image  # type: ignore

import diagram
import report
import vcd


def main(folder: Path) -> int:
    for photograph in folder.glob("*.ppm"):
        Image.open(photograph).save(photograph.with_suffix(".png"))
        photograph.unlink()

    whole = report.read(folder / "final.tsv")
    vcd.write(whole, folder.name, folder / "signals.vcd")
    trace = report.read(folder / "trace.tsv")
    for too_fine in "byte", "cs_n", "dc":
        trace.signals.pop(too_fine, None)
    diagram.draw(trace, folder.name, folder / "timing.png")

    print(f"{'interval':38} {'least/ms':>9} {'most/ms':>9}  datasheet/ms")
    for row in whole.intervals:
        print(f"{row.symbol:8} {row.meaning:29} {row.least / 1e6:9.2f} {row.most / 1e6:9.2f}  "
              f"{row.limits():13} {'ok' if row.kept() else 'BROKEN'}")
    if whole.violations:
        print(f"{whole.violations} rule(s) broken; the first: {whole.first_violation}")
    return int(whole.violations > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
