# SPDX-License-Identifier: GPL-2.0-only
"""Say what a person would see of the test card. Usage: read-card.py PICTURE.ppm DEGREES-MOUNTED"""

import sys

Colour = tuple[int, ...]

with open(sys.argv[1], "rb") as file:
    WIDTH, HEIGHT = map(int, file.readline().split()[1:3])
    PIXELS = file.read()


def pixel(x: int, y: int) -> Colour:
    at = 3 * (y * WIDTH + x)
    return tuple(PIXELS[at:at + 3])


def line(degrees: int, height: float, start: float, end: float) -> list[Colour]:
    """Across the picture, on a panel that is turned counter-clockwise; in fractions of it."""
    across, down = (HEIGHT, WIDTH) if degrees % 180 else (WIDTH, HEIGHT)
    y = int(height * down)
    return [pixel(*{0: (x, y), 90: (WIDTH - 1 - y, x), 180: (WIDTH - 1 - x, HEIGHT - 1 - y),
                    270: (y, HEIGHT - 1 - x)}[degrees])
            for x in range(int(start * across), int(end * across))]


def patches(degrees: int) -> str:
    colours = [line(degrees, 0.26, at, at + 0.02)[0] for at in (0.3, 0.5, 0.7)]
    return "".join("RGB"[c.index(max(c))] if sorted(c)[1] < max(c) / 4 else "-" for c in colours)


def sights(mounted: int) -> list[str]:
    turn = next(turn for turn in range(0, 360, 90) if patches(turn) in ("RGB", "BGR"))
    ramp = [colour[1] for colour in line(turn, 0.55, 0.115, 0.885)]
    falls = sum(after < before for before, after in zip(ramp, ramp[1:]))
    edges = {"on the left": pixel(0, HEIGHT // 2), "on the right": pixel(WIDTH - 1, HEIGHT // 2),
             "at the top": pixel(WIDTH // 2, 0), "at the bottom": pixel(WIDTH // 2, HEIGHT - 1)}
    tests = {
        "TOP on a side": (turn - mounted) % 180 == 90,
        "TOP at the bottom": (turn - mounted) % 360 == 180,
        "R blue and B red": patches(turn) == "BGR",
        "all dark": max(ramp) < 100,
        "the ramp four times over": falls == 3,
        "fine stripes in the ramp": falls > 30,
        "a ragged ramp": falls not in (0, 3) and falls <= 30,
        "a faint line": len(set(line(turn, 0.78, 0.2, 0.8))) > 1,
        **{f"a green stripe {side}": colour == (0, 255, 0) for side, colour in edges.items()},
    }
    return [sight for sight, is_seen in tests.items() if is_seen]


print(", ".join(sights(int(sys.argv[2]))) or "right")
