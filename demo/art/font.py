"""A font of pen strokes, which can be drawn at any size and weight."""
import math

from .canvas import Point
from .maths import nearest_on_segment

# Each stroke is a chain of points "xy" on a grid that is six units high.
STROKES = {
    "A": "06 01 10 30 41 46, 04 44",
    "B": "03 33 42 41 30 00 06 36 45 44 33",
    "C": "41 30 10 01 05 16 36 45",
    "D": "00 30 41 45 36 06 00",
    "E": "40 00 06 46, 03 33",
    "F": "40 00 06, 03 33",
    "G": "40 10 01 05 16 36 45 43 23",
    "H": "00 06, 40 46, 03 43",
    "I": "00 06",
    "J": "40 45 36 16 05",
    "K": "00 06, 40 41 23 03, 23 45 46",
    "L": "00 06 46",
    "M": "06 00 33 60 66",
    "N": "06 00, 01 45, 40 46",
    "O": "10 30 41 45 36 16 05 01 10",
    "P": "06 00 30 41 43 34 04",
    "Q": "10 30 41 44 26 16 05 01 10, 24 46",
    "R": "06 00 30 41 42 33 03, 33 44 46",
    "S": "40 10 01 02 13 33 44 45 36 06",
    "T": "00 40, 20 26",
    "U": "00 05 16 36 45 40",
    "V": "00 04 26 44 40",
    "W": "00 06 33 66 60",
    "X": "00 01 45 46, 40 41 05 06",
    "Y": "00 01 23 41 40, 23 26",
    "Z": "00 40 41 05 06 46",
    "0": "10 30 41 45 36 16 05 01 10",
    "1": "02 20 26",
    "2": "00 30 41 42 33 13 04 06 46",
    "3": "00 30 41 42 33 13, 33 44 45 36 06",
    "4": "00 03 14 44, 40 46",
    "5": "40 00 03 33 44 45 36 06",
    "6": "30 10 01 05 16 36 45 44 33 03",
    "7": "00 40 41 23 26",
    "8": "13 02 01 10 30 41 42 33 13 04 05 16 36 45 44 33",
    "9": "43 13 02 01 10 30 41 45 36 16",
    ".": "06 06",
    ",": "15 06",
    ":": "02 02, 05 05",
    "!": "00 03, 06 06",
    "'": "00 01",
    "-": "03 33",
    " ": "",
}
HEIGHT = 6
SPACE_WIDTH = 2


def segments(character: str, unit: float) -> list[tuple[tuple[float, float], tuple[float, float]]]:
    chains = [[(int(point[0]) * unit, int(point[1]) * unit) for point in stroke.split()]
              for stroke in STROKES[character].split(",")]
    return [segment for chain in chains for segment in zip(chain, chain[1:])]


def glyph(character: str, unit: float, pen: float) -> tuple[set[Point], int]:
    """The pixels that a round pen of that diameter covers, and their width."""
    lines = segments(character, unit)
    reach = max((x for line in lines for x, _ in line), default=SPACE_WIDTH * unit)
    width, height, inset = math.ceil(reach + pen), math.ceil(HEIGHT * unit + pen), pen / 2 - 0.5
    points = {(x, y) for y in range(height) for x in range(width)
              if any(nearest_on_segment(x - inset, y - inset, *line) <= pen / 2 for line in lines)}
    return points, width


def lettering(text: str, unit: float, pen: float, gap: int) -> set[Point]:
    glyphs = {character: glyph(character, unit, pen) for character in set(text)}
    points: set[Point] = set()
    left = 0
    for character in text:
        shape, width = glyphs[character]
        points |= {(left + x, y) for x, y in shape}
        left += width + gap
    return points


def grown(points: set[Point]) -> set[Point]:
    """One pixel fatter all round."""
    return {(x + dx, y + dy) for x, y in points for dx, dy in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))}
