# SPDX-License-Identifier: GPL-2.0-only
"""Turn what "make run" recorded into a picture, an animation and figures.

Usage: summary.py FOLDER DEGREES WIRING

kunit/board/guest/record.py describes the folder. The panel is mounted at DEGREES.
"""

import io
import signal
import sys
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image  # type: ignore

import report

ANIMATION_SIDE = 640
LAST_FRAME_MS = 1000
SHORTEST_SPAN = 0.5  # seconds; a rate over less than this says little
NOT_EXECUTABLE, NOT_FOUND, KILLED = 126, 127, 128  # the shell's exit statuses
UNSENT = ("drew into its DRM buffer without a page flip or drmModeDirtyFB(). An SPI panel gets "
          "a new picture only after one of those")


class Sample(NamedTuple):
    seconds: float
    changes: float
    updates: float
    flips: float
    torn: float
    bus_ns: float


def between(first: Sample, last: Sample) -> Sample:
    return Sample(*(end - start for start, end in zip(first, last)))


def load(file: Path, degrees: int) -> Any:
    return Image.open(io.BytesIO(zlib.decompress(file.read_bytes()))).rotate(degrees, expand=True)


def small(picture: Any) -> Any:
    picture.thumbnail((ANIMATION_SIDE, ANIMATION_SIDE))
    return picture.quantize(method=Image.FASTOCTREE)


def save_pictures(folder: Path, degrees: int) -> None:
    last = load(folder / "frames/last", degrees)
    last.save(folder / "picture.png")

    times = sorted(int(file.name) for file in folder.glob("frames/[0-9]*"))
    frames = [small(load(folder / f"frames/{ms}", degrees)) for ms in times] or [small(last)]
    # A GIF counts in steps of 10 ms.
    lengths = [round(end, -1) - round(start, -1) for start, end in zip(times, times[1:])]
    frames[0].save(folder / "animation.gif", save_all=True, append_images=frames[1:], loop=0,
                   duration=lengths + [LAST_FRAME_MS] if lengths else LAST_FRAME_MS)


def failure(folder: Path, drew: bool) -> str:
    """What went wrong with the program, if anything."""
    ending = (folder / "ending").read_text()
    status = int(ending or 0)
    if status < 0 or KILLED < status < KILLED + signal.NSIG:
        cause = f"crashed: {signal.strsignal(abs(status) % KILLED)}"
    elif status in (NOT_EXECUTABLE, NOT_FOUND):
        cause = "could not be started. It and its libraries must be built for this PC"
    elif status:
        cause = f"failed with status {status}"
    elif not drew and (folder / "unsent").exists():
        cause = UNSENT
    elif not drew:
        cause = (f"{'ended, and' if ending else 'was stopped, and'} never drew anything but black. "
                 "The panel is /dev/fb0 and /dev/dri/card0")
    else:
        return ""

    lines = (folder / "program.log").read_text(errors="replace").strip().splitlines()
    said = f'. Its last line was "{lines[-1][:200]}"; see {folder}/program.log' if lines else ""
    return f"the program {cause}{said}"


def print_figures(samples: list[Sample]) -> None:
    """Rates count from the first picture, so that the program's start does not lower them."""
    drawing = [sample for sample in samples if sample.changes] or samples[-1:]
    spans = [between(*pair) for pair in zip(drawing, drawing[1:])]
    whole = between(drawing[0], drawing[-1])
    spans = [span for span in spans if span.seconds >= SHORTEST_SPAN] or [whole]
    on_spi = samples[-1].bus_ns > 0

    def rates(field: str, scale: float = 1, unit: str = "") -> str:
        if whole.seconds < SHORTEST_SPAN:
            return "not measured: the program drew for less than half a second"
        mean, *others = (getattr(span, field) * scale / span.seconds for span in [whole, *spans])
        return f"{mean:.1f}{unit} (by second: {min(others):.1f} to {max(others):.1f}{unit})"

    print(f"ran for:           {samples[-1].seconds:.1f} s")
    if on_spi:
        print(f"updates a second:  {rates('updates')}")
        print(f"bus load:          {rates('bus_ns', 100 / 1e9, '%')}")
        total = between(samples[0], samples[-1])
        print(f"torn frames:       {total.torn:.0f} of {total.updates:.0f}")
        return

    if whole.flips >= whole.changes:
        print(f"updates a second:  {rates('flips')}")
    else:
        print(f"updates a second:  {rates('changes')}; without page flips, at most 30 are seen")
    print("bus load:          constant: this link carries every frame whole")
    print("torn frames:       not judged: that depends on the board's display controller")


def main(folder: Path, degrees: int, wiring: str) -> int:
    drew = (folder / "frames/last").exists()
    final = report.read(folder / "final.tsv")
    if drew:
        save_pictures(folder, degrees)
        if wiring:
            print(f"wiring:            {wiring}")
        rows = (folder / "samples.tsv").read_text().splitlines()
        print_figures([Sample(*map(float, row.split("\t"))) for row in rows])
        print(f"broken rules:      {final.violations}")
        print("".join(f"  {text}\n" for _, text in final.faults), end="")
        print(f"picture.png and animation.gif are in {folder}", flush=True)
        if (folder / "unsent").exists():
            print(f"warning: the program {UNSENT}", file=sys.stderr)
    if error := failure(folder, drew):
        print(f"error: {error}", file=sys.stderr)
    return int(bool(error or final.violations))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]))
