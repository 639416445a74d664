"""Jagged peaks, each with a lit and a shaded face."""
from collections.abc import Iterator
from typing import NamedTuple

from .maths import noise


class Peak(NamedTuple):
    x: int
    height: int
    slope: float


def peak_pixels(peak: Peak) -> Iterator[tuple[int, int, bool, float]]:
    """For each pixel: x, height above the foot, whether it is on the right face, depth below the crest."""
    reach = int(peak.height / peak.slope) + 8
    ridge = [peak.x + down * (0.45 * noise(down / 7, peak.x) + 0.2 * noise(down / 2.5, peak.x + 1))
             for down in range(peak.height + 8)]
    for x in range(peak.x - reach, peak.x + reach):
        away = abs(x - peak.x)
        roughness = min(1, away / 10) * (3.5 * noise(x / 9, peak.height) + 1.2 * noise(x / 3, peak.x))
        crest = peak.height - away * peak.slope + roughness
        for up in range(int(crest)):
            yield x, up, x > ridge[max(0, peak.height - up)], crest - up
