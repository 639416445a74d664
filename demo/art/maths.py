"""Curves and chance that do not depend on the host's libraries."""
import math


def sine(turns: float) -> float:
    """The sine of an angle in whole turns, by Taylor's series."""
    angle = (turns - math.floor(turns + 0.5)) * math.tau
    term = total = angle
    for n in range(2, 20, 2):
        term *= -angle * angle / (n * (n + 1))
        total += term
    return total


def cosine(turns: float) -> float:
    return sine(turns + 0.25)


def clamp(value: float) -> float:
    return max(0.0, min(1.0, value))


def chance(*keys: int) -> float:
    """A number from 0 up to 1 that looks random, and is always the same for the same keys."""
    state = 0x9E3779B9
    for key in keys:
        state = (state ^ key) * 0x85EBCA6B & 0xFFFFFFFF
        state = (state ^ state >> 13) * 0xC2B2AE35 & 0xFFFFFFFF
        state ^= state >> 16
    return state / (1 << 32)


def noise(position: float, seed: int) -> float:
    """Wanders between -1 and 1, changing course at each whole position."""
    cell = math.floor(position)
    here, there = chance(seed, cell), chance(seed, cell + 1)
    return 2 * (here + (there - here) * (position - cell)) - 1


def nearest_on_segment(x: float, y: float, start: tuple[float, float], end: tuple[float, float]) -> float:
    """The distance from a point to a segment."""
    run, rise = end[0] - start[0], end[1] - start[1]
    x, y = x - start[0], y - start[1]
    along = clamp((x * run + y * rise) / (run * run + rise * rise or 1))
    x, y = x - along * run, y - along * rise
    return math.sqrt(x * x + y * y)
