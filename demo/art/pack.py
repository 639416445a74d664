"""The packer that goes with unpack.S, which describes the format."""

SHORTEST_MATCH = 3
FARTHEST = 0x7FFF
LONGEST = 0x7FFF
CANDIDATES = 12


def common_length(data: bytes, earlier: int, here: int) -> int:
    limit = min(LONGEST, len(data) - here)
    length = 0
    for step in (256, 16, 1):
        while (length + step <= limit and
               data.startswith(data[here + length:here + length + step], earlier + length)):
            length += step
    return length


def best_match(data: bytes, here: int) -> tuple[int, int]:
    """Length and distance. Each search asks for a nearest match that is longer than the last."""
    length, distance = SHORTEST_MATCH - 1, 0
    for _ in range(CANDIDATES):
        if here + length >= len(data):
            break
        earlier = data.rfind(data[here:here + length + 1], max(0, here - FARTHEST), here + length)
        if earlier < 0:
            break
        length, distance = common_length(data, earlier, here), here - earlier
    worthwhile = length >= SHORTEST_MATCH + (distance >= 0x80)
    return (length, distance) if worthwhile else (0, 0)


def number(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else (0x8000 | value).to_bytes(2, "big")


def sequence(literals: bytes, length: int, distance: int) -> bytes:
    counts = len(literals), length - SHORTEST_MATCH
    literal_count, match_count = (number(count) if count >= 15 else b"" for count in counts)
    token = min(counts[0], 15) << 4 | min(counts[1], 15)
    return bytes([token]) + literal_count + literals + number(distance) + match_count


def pack(data: bytes) -> bytes:
    packed = bytearray()
    start = here = 0
    while here < len(data):
        length, distance = best_match(data, here)
        if length == 0 or (length < 32 and best_match(data, here + 1)[0] > length + 1):
            here += 1
            continue
        packed += sequence(data[start:here], length, distance)
        start = here = here + length
    return bytes(packed + sequence(data[start:], SHORTEST_MATCH, 0))
