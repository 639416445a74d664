"""Pictures as colour numbers, and their conversion to the ST's bit planes."""
from collections.abc import Iterable

Point = tuple[int, int]

PLANE_DIGITS = [bytes(b"01"[number >> plane & 1] for number in range(256)) for plane in range(4)]


class Canvas:
    def __init__(self, width: int, height: int, colour: int = 0) -> None:
        self.width, self.height = width, height
        self.rows = [bytearray([colour]) * width for _ in range(height)]

    def plot(self, x: int, y: int, colour: int) -> None:
        if 0 <= x < self.width and 0 <= y < self.height:
            self.rows[y][x] = colour

    def stamp(self, points: Iterable[Point], left: int, top: int, colour: int) -> None:
        for x, y in points:
            self.plot(left + x, top + y, colour)

    def stamp_centred(self, points: set[Point], centre: int, top: int, colour: int) -> None:
        self.stamp(points, centre - max(x for x, _ in points) // 2, top, colour)

    def screen_memory(self, planes: int = 4, line_bytes: int = 0) -> bytes:
        """For every 16 pixels, one word of each plane. Lines are padded to line_bytes."""
        lines = []
        for row in self.rows:
            bits = [int(row.translate(digits), 2).to_bytes(self.width // 8, "big")
                    for digits in PLANE_DIGITS[:planes]]
            line = b"".join(plane[at:at + 2] for at in range(0, self.width // 8, 2) for plane in bits)
            lines.append(line.ljust(line_bytes, b"\0"))
        return b"".join(lines)


def chequer(x: int, y: int) -> int:
    return (x ^ y) & 1
