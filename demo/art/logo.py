"""The logo: chrome letters with bevelled edges.

A bevel's colour number says only which way it faces. Changing eight palette entries then moves the light.
"""
import math
from collections.abc import Iterator

from .canvas import Canvas, Point, chequer
from .colour import Colour, gradient
from .font import grown
from .maths import cosine, nearest_on_segment, sine

FACE, OUTLINE, SIDE, BEVEL = 4, 6, 7, 8  # colour numbers; the face has two, the bevel eight
HEIGHT, GAP, SLANT, BEVEL_WIDTH, DEPTH = 52, 4, 0.25, 2.6, 8

# Outlines run clockwise and holes the other way, so the metal is always on the right.
LETTERS = (
    "0,0 14,0 14,39 36,39 36,52 9,52 0,43",
    "9,0 33,0 42,9 42,43 33,52 9,52 0,43 0,9 / 14,13 14,39 28,39 28,13",
    "9,0 39,0 39,13 14,13 14,39 39,39 39,52 9,52 0,43 0,9",
    "0,0 14,0 14,17 27,0 44,0 24,26 44,52 27,52 14,35 14,52 0,52",
    "9,0 40,0 40,13 14,13 14,20 32,20 41,29 41,43 32,52 0,52 0,39 27,39 27,32 9,32 0,23 0,9",
    "0,0 42,0 42,13 28,13 28,52 14,52 14,13 0,13",
    "9,0 38,0 38,13 14,13 14,20 33,20 33,32 14,32 14,39 38,39 38,52 9,52 0,43 0,9",
    "0,0 33,0 42,9 42,27 33,36 14,36 14,52 0,52 / 14,13 14,23 28,23 28,13",
)

# Polished metal shows the sky above its horizon and the ground below.
CHROME = {0: 0x1030B0, 0.22: 0x3890FF, 0.42: 0xB8F0FF, 0.51: 0xFFFFFF, 0.53: 0x280848, 0.62: 0x701878,
          0.78: 0xF05090, 0.92: 0xFFD0A0, 1: 0xFFFFE0}
BEVEL_LIGHT = {-1: 0xE048B0, -0.55: 0x602890, -0.1: 0x3050B8, 0.4: 0x80C8FF, 0.85: 0xFFFFFF}

Edge = tuple[tuple[float, float], tuple[float, float]]


def edges(letter: str) -> list[Edge]:
    rings = [[(float(x), float(y)) for x, y in (corner.split(",") for corner in ring.split())]
             for ring in letter.split("/")]
    return [edge for ring in rings for edge in zip(ring, ring[1:] + ring[:1])]


def facing(edge: Edge) -> int:
    """Which way the edge looks, in eighths of a turn clockwise from the right."""
    (x0, y0), (x1, y1) = edge
    return max(range(8), key=lambda eighth: (y1 - y0) * cosine(eighth / 8) - (x1 - x0) * sine(eighth / 8))


def letter_pixels(outline: list[Edge], left: float, scale: float) -> Iterator[tuple[Point, int]]:
    facings = [facing(edge) for edge in outline]
    for row in range(round(HEIGHT * scale)):
        y = (row + 0.5) / scale
        shift = left + (HEIGHT - y) * SLANT
        crossings = sorted(x0 + (x1 - x0) * (y - y0) / (y1 - y0)
                           for (x0, y0), (x1, y1) in outline if (y0 < y) != (y1 < y))
        for start, end in zip(crossings[::2], crossings[1::2]):
            for column in range(math.ceil((start + shift) * scale), math.ceil((end + shift) * scale)):
                x = column / scale - shift
                distance, way = min(zip((nearest_on_segment(x, y, *edge) for edge in outline), facings))
                yield (column, row), BEVEL + way if distance < BEVEL_WIDTH else FACE + chequer(column, row)


def draw_logo(canvas: Canvas, centre: int, top: int, scale: float) -> None:
    pixels: dict[Point, int] = {}
    left = 0.0
    for outline in map(edges, LETTERS):
        pixels.update(letter_pixels(outline, left, scale))
        left += max(x for (x, _), _ in outline) + GAP
    middle = max(x for x, _ in pixels) // 2 + 1
    origin = (centre - middle) & ~1

    outlined = grown(set(pixels))
    sides = {(round(x + (middle - x) * step / 250), y + step)
             for x, y in outlined for step in range(round(DEPTH * scale))}
    canvas.stamp(grown(sides), origin, top, OUTLINE)
    canvas.stamp(sides, origin, top, SIDE)
    canvas.stamp(outlined, origin, top, OUTLINE)
    for (x, y), colour in pixels.items():
        canvas.plot(origin + x, top + y, colour)


def bevel_colours(light: float) -> list[Colour]:
    """With the light that many turns clockwise from the upper left."""
    return [gradient(BEVEL_LIGHT, cosine(way / 8 - 0.68 - light)) for way in range(8)]
