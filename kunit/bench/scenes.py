# SPDX-License-Identifier: GPL-2.0-only
"""Draw the benchmark's interfaces, frame by frame, for guest/bench-drawing.py.

Usage: scenes.py FOLDER

Each scene becomes SCENE-BACKGROUND.pickle, a list with this for each frame: its
pixels in XRGB8888, compressed; the box around what has changed; and the fewest
pixels that can be sent for it without a seam.
"""

import math
import pickle
import random
import sys
import zlib
from pathlib import Path
from typing import Any

from PIL import Image, ImageChops, ImageDraw, ImageFont  # type: ignore

WIDTH, HEIGHT = SIZE = 410, 502
FRAMES = 60  # after the first
ACCENT = "#ff8000"
INK = {"black": "white", "white": "black"}
SANS, LARGE, MONO = (ImageFont.truetype(name, size) for name, size in
                     (("DejaVuSans.ttf", 24), ("DejaVuSans.ttf", 48), ("DejaVuSansMono.ttf", 14)))
WORDS = "alarm battery display heart music network sleep steps timer update volume weather".split()


def watch(picture: Any, ink: str, frame: int) -> None:
    """A ring that fills, and a hand that sweeps once round the dial."""
    draw = ImageDraw.Draw(picture)
    x, y = WIDTH // 2, HEIGHT // 2
    degrees = frame * 359 / FRAMES - 90

    def at(radius: float, angle: float) -> tuple[float, float]:
        return (x + radius * math.cos(math.radians(angle)),
                y + radius * math.sin(math.radians(angle)))

    ring = (x - 200, y - 200, x + 200, y + 200)
    draw.ellipse(ring, outline="grey", width=10)
    draw.arc(ring, -90, degrees, fill=ACCENT, width=10)
    for hour in range(12):
        draw.line((at(165, hour * 30), at(182, hour * 30)), fill=ink, width=4)
    draw.text((x, y + 80), "10:09", font=LARGE, fill=ink, anchor="mm")
    draw.line((at(-20, degrees), at(160, degrees)), fill=ACCENT, width=3)


def scrolling_list(picture: Any, ink: str, frame: int) -> None:
    """Rows of an icon and a label move up by 6 pixels."""
    draw = ImageDraw.Draw(picture)
    for row in range(15):
        top = row * 64 - frame * 6
        draw.ellipse((24, top + 10, 68, top + 54), fill=ACCENT)
        draw.text((88, top + 18), f"{WORDS[row % 12].title()} {WORDS[row * 5 % 7]}", font=SANS,
                  fill=ink)
        draw.text((372, top + 18), ">", font=SANS, fill="grey")


def focus(picture: Any, ink: str, frame: int) -> None:
    """A frame of 2 pixels glides over a menu."""
    draw = ImageDraw.Draw(picture)
    for index, word in enumerate(WORDS):
        draw.text((110 + index % 2 * 190, 60 + index // 2 * 76), word.title(), font=SANS, fill=ink,
                  anchor="mm")
    left, top = 25 + frame * 3, 20 + frame * 6
    draw.rounded_rectangle((left, top, left + 170, top + 80), 12, outline=ACCENT, width=2)


def console(picture: Any, ink: str, frame: int) -> None:
    """A log scrolls by one line."""
    draw = ImageDraw.Draw(picture)
    for row in range(HEIGHT // 16):
        line = random.Random(frame + row)
        words = " ".join(line.choices(WORDS, k=1 + int(line.random() * 6)))
        draw.text((0, row * 16), f"[{frame + row:4}] {words}", font=MONO, fill=ink)


def fade(picture: Any, ink: str, frame: int) -> None:
    """A picture that fills the screen fades in."""
    ramp = Image.linear_gradient("L")
    photo = Image.merge("RGB", (ramp, Image.radial_gradient("L"), ramp.rotate(90))).resize(SIZE)
    picture.paste(Image.blend(picture, photo, (frame + FRAMES / 4) / (FRAMES + FRAMES / 4)))


SCENES = {"watch": watch, "list": scrolling_list, "focus": focus, "console": console, "fade": fade}

# The colours that RGB565 keeps, so that the panel's picture can be known by its CRC.
RGB565 = [(value >> 8 - bits << 8 - bits) | value >> bits for bits in (5, 6, 5)
          for value in range(256)]


def cells(picture: Any) -> list[bytes]:
    """For each row of cells of 2x2 pixels: 1 where one is not black, and else 0."""
    lit = picture.point(lambda value: 255 * bool(value)).convert("L").reduce(2)
    flat = lit.point(lambda value: int(bool(value))).tobytes()
    return [flat[start:start + WIDTH // 2] for start in range(0, len(flat), WIDTH // 2)]


def fewest_pixels(picture: Any, difference: Any) -> int:
    """A changed cell needs all those back to two black ones, or to the left edge."""
    count = 0
    for lit, changed in zip(cells(picture), cells(difference)):
        end = len(changed)
        while (last := changed.rfind(1, 0, end)) >= 0:
            end = max((lit + b"\0").rfind(b"\0\0", 0, last + 2), 0)
            count += last + 1 - end
    return 4 * count


def even_box(difference: Any) -> tuple[int, ...]:
    """panel-mipi-dbi sends the box as it is, and an odd one garbles the picture."""
    left, top, right, bottom = difference.getbbox()
    return left - left % 2, top - top % 2, right + right % 2, bottom + bottom % 2


def render(scene: str, background: str) -> list[tuple[bytes, tuple[int, ...], int]]:
    frames = []
    before = Image.new("RGB", SIZE, background)
    for frame in range(FRAMES + 1):
        picture = Image.new("RGB", SIZE, background)
        SCENES[scene](picture, INK[background], frame)
        picture = picture.point(RGB565)
        difference = ImageChops.difference(picture, before)
        frames.append((zlib.compress(picture.tobytes("raw", "BGRX"), 1), even_box(difference),
                       fewest_pixels(picture, difference)))
        before = picture
    return frames


if __name__ == "__main__":
    for name in SCENES:
        for colour in INK:
            Path(sys.argv[1], f"{name}-{colour}.pickle").write_bytes(
                pickle.dumps(render(name, colour)))
