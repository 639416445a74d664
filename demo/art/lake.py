"""The STE part's scenery, orbs and drum samples. ste.S says how they are used."""
import math

from . import font
from .bundle import Bundle, words
from .canvas import Canvas
from .colour import Colour, gradient, mix, rgb, ste_colour
from .maths import chance, clamp, cosine, noise, sine
from .mountains import Peak, peak_pixels

PERIOD = 512  # the panorama repeats after this many pixels
WIDTH = PERIOD + 352
STARS_END, SHORE, WATER_END, LINES = 30, 122, 179, 199
LAYER_STARS, LAYER_LAND, LAYER_CAPTION = range(3)
RIPPLE_FRAMES, RIPPLE_SIZES = 64, 8
ORB_SIZE, PATH_STEPS = 16, 512
SAMPLE_RATE = 12517

SKY, STAR, ROCK_SHADE, ROCK_LIT, SNOW, HILL, PINE, ORB = range(1, 9)  # colour numbers; orbs have eight
SCENERY_COLOURS: tuple[dict[float, int], ...] = (
    {0: 0x040828, 0.3: 0x103070, 0.55: 0x2878A8, 0.75: 0x90C8C0, 0.92: 0xFFD8A0},
    {0: 0xFFFFE8, 0.25: 0xE8F0FF, 0.26: 0xA8B8E8, 1: 0x90A8D8},
    {0.3: 0x283070, 1: 0x5878A8},
    {0.3: 0x8860A0, 1: 0xA898B8},
    {0.3: 0xFFF0E8, 0.8: 0xFFB0A8},
    {0.7: 0x184060, 1: 0x306078},
    {0.7: 0x041820, 1: 0x082830},
)
ORB_COLOURS = {0: 0x400818, 0.3: 0xC02810, 0.6: 0xFF9018, 0.85: 0xFFE060, 1: 0xFFFFFF}
PEAKS = (Peak(150, 58, 0.8), Peak(330, 62, 0.9), Peak(470, 55, 0.75), Peak(70, 80, 0.95), Peak(250, 72, 0.85),
         Peak(405, 84, 1.0))
CAPTION = "THE STE: 4096 COLOURS, HARDWARE SCROLLING ON EVERY LINE, BLITTER OBJECTS AND SAMPLED DRUMS"


def draw_night(canvas: Canvas) -> None:
    for star in range(70):
        canvas.plot(int(chance(star, 3) * PERIOD), int(chance(star, 4) * STARS_END), STAR)
    disc = {(x, y) for x in range(-11, 12) for y in range(-11, 12) if x * x + y * y < 110}
    canvas.stamp(disc, 270, 16, STAR)
    canvas.stamp(disc, 265, 13, SKY)


def draw_land(canvas: Canvas) -> None:
    for peak in PEAKS:
        for x, up, lit, _ in peak_pixels(peak):
            snowy = up > 47 + 7 * noise(x / 4, 5) + 3 * noise(x / 1.5, 6)
            colour = (SNOW if lit else STAR) if snowy else ROCK_LIT if lit else ROCK_SHADE
            canvas.plot(x % PERIOD, SHORE - 1 - up, colour)
    for x in range(PERIOD):
        height = 15 + 6 * sine(3 * x / PERIOD) + 3 * sine(7 * x / PERIOD + 0.3)
        canvas.stamp(((0, -up) for up in range(int(height))), x, SHORE - 1, HILL)
        canvas.stamp(((0, 0), (0, -1)), x, SHORE - 1, PINE)
    for tree in range(110):
        x = int(chance(tree, 7) * PERIOD)
        height = 6 + 20 * chance(tree, 8) * clamp(0.6 + sine(2 * x / PERIOD))
        for down in range(int(height)):
            spread = int(down * 0.2 + down % 3 * 0.45)
            for across in range(x - spread, x + spread + 1):
                canvas.plot(across % PERIOD, SHORE - int(height) + down, PINE)


def panorama() -> Canvas:
    canvas = Canvas(WIDTH, SHORE, SKY)
    draw_night(canvas)
    draw_land(canvas)
    for row in canvas.rows:
        row[PERIOD:] = row[:WIDTH - PERIOD]
    return canvas


def caption() -> Canvas:
    letters = font.lettering(CAPTION, 2, 2, 3)
    canvas = Canvas((max(x for x, _ in letters) + 2 * 352) // 16 * 16, LINES - WATER_END, SKY)
    canvas.stamp(letters, 328, 3, STAR)
    return canvas


def palette(row: int) -> list[Colour]:
    return ([gradient(stops, row / SHORE) for stops in SCENERY_COLOURS] +
            [gradient(ORB_COLOURS, shade / 7) for shade in range(8)])


def line_record(y: int, caption_width: int) -> bytes:
    """The line's layer, its row's offset in that layer, its place in the ripples, and its 16 colours."""
    deep = rgb(0x041030)
    layer, offset, ripple = LAYER_LAND, y * WIDTH // 2, 0
    if y < SHORE:
        layer, colours = LAYER_STARS if y < STARS_END else LAYER_LAND, palette(y)
    elif y < WATER_END:
        down = (y - SHORE) / (WATER_END - SHORE)
        row = SHORE - 1 - int(down * (SHORE - STARS_END))
        offset = row * WIDTH // 2
        colours = [mix(colour, deep, 0.25 + 0.7 * down * down) for colour in palette(row)]
        size = 1 + int(down * (RIPPLE_SIZES - 1))
        ripple = size * 2 * RIPPLE_FRAMES + int(520 * math.sqrt(down)) % RIPPLE_FRAMES
    else:
        layer, offset = LAYER_CAPTION, (y - WATER_END) * caption_width // 2
        colours = [deep, gradient({3: 0xFFFFFF, 9: 0xFFE070, 17: 0xF06020}, y - WATER_END)] + [deep] * 13
    threshold = 0.5 if y >= WATER_END else (0.3, 0.7)[y & 1]
    registers = [0] + [ste_colour(colour, threshold) for colour in colours]
    return words([layer * 8, offset >> 16, offset, ripple * 2] + registers)


def orb() -> bytes:
    """Planes 0 to 3, one after another. Plane 3 is set all over the orb, so it is the mask too."""
    canvas = Canvas(ORB_SIZE, ORB_SIZE)
    for row in range(ORB_SIZE):
        for column in range(ORB_SIZE):
            x, y = (column - 7.5) / 8, (row - 7.5) / 8
            if x * x + y * y < 1:
                light = clamp(0.4 * x - 0.5 * y + 0.768 * math.sqrt(1 - x * x - y * y))
                canvas.plot(column, row, ORB + min(7, int(light * 5.6 + max(0, light - 0.9) * 24)))
    memory = canvas.screen_memory()
    return b"".join(memory[row * 8 + plane * 2:][:2] for plane in range(4) for row in range(ORB_SIZE))


def path() -> bytes:
    middle, reach = (STARS_END + SHORE - ORB_SIZE) / 2, (SHORE - STARS_END - ORB_SIZE) / 2
    turns = [step / PATH_STEPS for step in range(PATH_STEPS)]
    return words(round(value) for turn in turns
                 for value in (152 + 140 * sine(2 * turn), middle + reach * cosine(5 * turn)))


def drum(seconds: float, start_hertz: float, end_hertz: float, body: float, rattle: float) -> bytes:
    """A falling tone and a hiss that die away together, as signed bytes."""
    count = int(seconds * SAMPLE_RATE) & ~1
    samples, phase, hertz = bytearray(), 0.0, start_hertz
    for index in range(count):
        left = 1 - index / count
        phase += hertz / SAMPLE_RATE
        hertz += (end_hertz - hertz) * 0.004
        level = body * left * sine(phase) + rattle * left * left * (chance(index) - chance(index + 1))
        samples.append(round(127 * max(-1, min(1, level))) & 0xFF)
    return bytes(samples)


def lake() -> Bundle:
    strip = caption()
    bundle = Bundle("lake")
    bundle.define(PERIOD=PERIOD, PANORAMA_LINE=WIDTH // 2, LAKE_LINES=LINES, RIPPLE_FRAMES=RIPPLE_FRAMES,
                  ORB_SIZE=ORB_SIZE, PATH_STEPS=PATH_STEPS, CAPTION_TRAVEL=strip.width - 336)
    bundle.add("panorama", panorama().screen_memory())
    bundle.add("caption", strip.screen_memory())
    bundle.add("line_records", b"".join(line_record(y, strip.width) for y in range(LINES)))
    bundle.add("ripples", words(RIPPLE_SIZES + round(size * 0.7 * sine(frame / RIPPLE_FRAMES))
                                for size in range(RIPPLE_SIZES) for frame in range(2 * RIPPLE_FRAMES)))
    bundle.define(RIPPLE_REST=RIPPLE_SIZES)
    bundle.add("orb", orb())
    bundle.add("path", path())
    bundle.add("kick", drum(0.2, 190, 48, 1.3, 0.04))
    bundle.add("snare", drum(0.2, 260, 175, 0.45, 1.0))
    bundle.add("hat", drum(0.05, 0, 0, 0, 0.45))
    return bundle
