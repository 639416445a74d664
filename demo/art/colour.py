"""Colours are mixed as real numbers, and only then rounded to what the Shifter can show."""
from .maths import clamp

Colour = tuple[float, float, float]  # red, green and blue, from 0 to 1

# Where to round up, for the two colours of a chequered area on even and on odd lines.
DITHER = ((0.125, 0.625), (0.375, 0.875))


def rgb(code: int) -> Colour:
    """From 0xRRGGBB."""
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255


def mix(first: Colour, second: Colour, amount: float) -> Colour:
    amount = clamp(amount)
    red, green, blue = (a + (b - a) * amount for a, b in zip(first, second))
    return red, green, blue


def gradient(stops: dict[float, int], position: float) -> Colour:
    """The colour at a position, between stops that are given in ascending order."""
    places = list(stops)
    for low, high in zip(places, places[1:]):
        if position < high:
            return mix(rgb(stops[low]), rgb(stops[high]), (position - low) / (high - low))
    return rgb(stops[places[-1]])


def st_colour(colour: Colour, threshold: float = 0.5) -> int:
    """A palette word with three bits for each gun."""
    red, green, blue = (int(gun * 7 + threshold) for gun in colour)
    return red << 8 | green << 4 | blue


def ste_colour(colour: Colour, threshold: float = 0.5) -> int:
    """A palette word with four bits for each gun. The STE's extra bit, the least in worth, stands highest."""
    levels = [int(gun * 15 + threshold) for gun in colour]
    red, green, blue = (level >> 1 | (level & 1) << 3 for level in levels)
    return red << 8 | green << 4 | blue


def st_pair(colour: Colour, y: int) -> list[int]:
    """Two palette words that make the colour when chequered."""
    return [st_colour(colour, threshold) for threshold in DITHER[y & 1]]
