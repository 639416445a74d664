"""The overscan part's scenery, colours and scroller. overscan.S says how they are used."""
from . import font, logo
from .bundle import Bundle, words
from .canvas import Canvas, chequer
from .colour import gradient, mix, rgb, st_colour, st_pair
from .maths import chance, clamp, sine
from .mountains import Peak, peak_pixels
from .tune import BEAT_FRAMES

WIDTH, HEIGHT, LINE_BYTES = 448, 275, 230
CENTRE = 212  # a line starts 52 pixels before the normal 320, and its end is out of sight
HORIZON = 178
MOTTO_TOP, LOGO_TOP, LOGO_SCALE = 14, 32, 1.04
SUN_Y, SUN_RADIUS = 144, 66
MOUNTAIN_TOP = 110
SCROLLER_ROWS, SCROLLER_TOP, BOUNCE_HEIGHT = 32, 198, 28

# Colour numbers above the horizon. Above the sun, its two are stars; below the logo, its four are rock.
SKY, SUN, ROCK_SHADE, ROCK_LIT, ROCK_RIM, ROCK_FAR = 0, 2, 4, 5, 6, 7

SKY_COLOURS = {0: 0x000000, 0.12: 0x040428, 0.36: 0x240C60, 0.58: 0x681880, 0.76: 0xC82880,
               0.9: 0xFF5860, 1: 0xFFA050}
SUN_COLOURS = {0: 0xFFFFB0, 0.25: 0xFFF040, 0.55: 0xFFB020, 0.8: 0xFF6048, 1: 0xFF2890}
GROUND_COLOURS = {0: 0xFF70A0, 0.04: 0x902088, 0.16: 0x480868, 0.45: 0x200048, 1: 0x000024}
GRID_COLOURS = {0: 0xFF90B0, 0.15: 0xFF48D8, 0.5: 0xB060FF, 1: 0x30E0FF}
SCROLLER_COLOURS = {0: 0xFFFFFF, 0.25: 0xFFFF70, 0.55: 0xFFB020, 0.8: 0xFF5030, 1: 0xD01870}
ROCK_COLOURS = ({0.3: 0x100028, 1: 0x300850}, {0.2: 0x9030A0, 1: 0x501070}, {0.2: 0xFFB0D0, 1: 0xFF50A0},
                {0.1: 0x481070, 1: 0xC03080})
FAR_PEAKS = (Peak(62, 58, 0.8), Peak(128, 34, 0.7), Peak(300, 36, 0.7), Peak(392, 62, 0.75))
NEAR_PEAKS = (Peak(14, 56, 0.9), Peak(350, 47, 0.85), Peak(96, 38, 0.75), Peak(420, 40, 0.8),
              Peak(150, 15, 0.5), Peak(284, 17, 0.5))

MESSAGE = ("WELCOME TO LOCKSTEP!    LOOK, NO BORDERS!    "
           "AN ATARI ST SHOWS 320 BY 200 PIXELS IN 16 COLOURS, INSIDE A WIDE FRAME... "
           "UNLESS ITS 68000 FLIPS TWO REGISTERS AT JUST THE RIGHT CYCLES, ON EVERY LINE.   "
           "SPACE SKIPS AHEAD.   NEXT: SPECTRUM 512" + " " * 26)


def draw_sky(canvas: Canvas) -> None:
    for y in range(HORIZON):
        for x in range(WIDTH):
            dx, dy = x + 0.5 - CENTRE, y + 0.5 - SUN_Y
            canvas.plot(x, y, (SUN if dx * dx + dy * dy < SUN_RADIUS * SUN_RADIUS else SKY) + chequer(x, y))
    for star in range(130):
        x, y = int(chance(star, 1) * WIDTH), 2 + int(chance(star, 2) * (SUN_Y - SUN_RADIUS - 3))
        if abs(x - CENTRE) > 130 or not MOTTO_TOP - 3 < y < MOTTO_TOP + 10:
            canvas.plot(x, y, SUN + star % 2)


def draw_mountains(canvas: Canvas) -> None:
    for peak in FAR_PEAKS:
        for x, up, _, _ in peak_pixels(peak):
            canvas.plot(x, HORIZON - 1 - up, ROCK_FAR)
    for peak in NEAR_PEAKS:
        for x, up, on_right, depth in peak_pixels(peak):
            lit = on_right == (peak.x < CENTRE)
            canvas.plot(x, HORIZON - 1 - up, ROCK_SHADE if not lit else ROCK_RIM if depth < 2.2 else ROCK_LIT)


def nearness(y: float) -> float:
    """The scale of the ground at a line: the inverse of its distance."""
    return y - HORIZON + 7


def covered(start: float, end: float, width: float) -> float:
    """How much of an interval lies on stripes of that width, one at each whole number."""
    def before(position: float) -> float:
        whole, part = divmod(position + width / 2, 1)
        return whole * width + min(part, width)
    return (before(end) - before(start)) / (end - start)


def draw_ground(canvas: Canvas) -> None:
    """The lines that run to the horizon, smoothed with colours 0 to 3. Those across are colour changes."""
    for y in range(HORIZON, HEIGHT):
        spacing = nearness(y) * 0.8
        for x in range(WIDTH):
            across = (x + 0.5 - CENTRE) / spacing
            blur = (1 + abs(across) * 0.8) / spacing / 2
            cover = covered(across - blur, across + blur, 0.03 + 0.9 / spacing)
            canvas.plot(x, y, int(cover * 3 + 0.5))


def sky_line(y: int, phase: float) -> list[int]:
    sky = gradient(SKY_COLOURS, y / HORIZON)
    down = (y - SUN_Y + SUN_RADIUS) / (HORIZON - SUN_Y + SUN_RADIUS)
    if down < 0:
        glow = 0.7 + 0.3 * sine(phase + chance(y))
        stars = mix(sky, rgb(0xFFFFFF), glow), mix(sky, rgb(0x6070C0), 0.7)
        return st_pair(sky, y) + [st_colour(star) for star in stars]
    slat = covered(y / 9 - phase, (y + 1) / 9 - phase, clamp((down - 0.28) * 0.65))
    return st_pair(sky, y) + st_pair(mix(gradient(SUN_COLOURS, down), mix(sky, rgb(0x901878), 0.55), slat), y)


def ground_line(y: int, phase: float) -> list[int]:
    down = (y - HORIZON) / (HEIGHT - HORIZON)
    cover = covered(330 / nearness(y + 1) + phase, 330 / nearness(y) + phase, 0.09)
    ground, grid = gradient(GROUND_COLOURS, down), gradient(GRID_COLOURS, down)
    return [st_colour(mix(ground, grid, max(level / 3, cover * 1.3))) for level in range(4)]


def foreground_line(y: int) -> list[int]:
    """Colours 4 to 7 above the horizon."""
    if y < LOGO_TOP - 2:
        return [st_colour(gradient({0: 0xFFFFFF, 8: 0x50B0FF}, y - MOTTO_TOP)), 0, 0, 0]
    if y < MOUNTAIN_TOP:
        down = (y - LOGO_TOP) / (logo.HEIGHT * LOGO_SCALE)
        side = gradient({0: 0x102070, 0.95: 0x402090, 1.02: 0x6828A0, 1.15: 0x200848}, down)
        return st_pair(gradient(logo.CHROME, down), y) + [0x001, st_colour(side)]
    haze = (y - MOUNTAIN_TOP) / (HORIZON - MOUNTAIN_TOP)
    return [st_colour(gradient(stops, haze), (0.35, 0.65)[y & 1]) for stops in ROCK_COLOURS]


def glyph_slices(character: str) -> list[bytes]:
    """A letter in upright slices four pixels wide: for each row, a byte for plane 2 and one for plane 3."""
    face, width = font.glyph(character, 3.5, 6)
    canvas = Canvas((width + 6) // 4 * 4, SCROLLER_ROWS)
    for shadow in range(3):
        canvas.stamp(font.grown(face), 1 + shadow // 2, 1 + shadow, 2)
    canvas.stamp(face, 1, 1, 3)
    canvas.stamp({(x, y) for x, y in face if (x - 1, y) in face and (x, y - 1) in face}, 1, 1, 1)
    return [bytes(sum((row[left + x] >> plane & 1) << 3 - x for x in range(4))
                  for row in canvas.rows for plane in (0, 1))
            for left in range(0, canvas.width, 4)]


def add_scroller(bundle: Bundle) -> None:
    glyphs = {character: glyph_slices(character) for character in sorted(set(MESSAGE))}
    slices = list(dict.fromkeys(piece for glyph in glyphs.values() for piece in glyph))
    bundle.add("slices", b"".join(slices))
    pieces = [piece for letter in MESSAGE for piece in glyphs[letter]]
    bundle.add("message", words(slices.index(piece) * len(piece) for piece in pieces))

    frames = 2 * BEAT_FRAMES
    heights = [sine(frame / frames / 2) for frame in range(frames)]
    bundle.add("bounce", words(round(BOUNCE_HEIGHT * (1 - height)) for height in heights))
    rows = range(HORIZON - SCROLLER_TOP - BOUNCE_HEIGHT, HEIGHT - SCROLLER_TOP + 1)
    colours = [st_colour(gradient(SCROLLER_COLOURS, row / 28)) for row in rows]
    bundle.add("scroller_colours", words(colour for colour in colours for _ in range(4)))


def sunset() -> Bundle:
    canvas = Canvas(WIDTH, HEIGHT)
    draw_sky(canvas)
    draw_mountains(canvas)
    draw_ground(canvas)
    logo.draw_logo(canvas, CENTRE, LOGO_TOP, LOGO_SCALE)
    canvas.stamp_centred(font.lettering("EVERY CYCLE IN ITS PLACE", 1, 1, 6), CENTRE, MOTTO_TOP, logo.FACE)

    bundle = Bundle("sunset")
    bundle.define(HORIZON=HORIZON, SCROLLER_ROWS=SCROLLER_ROWS, SCROLLER_TOP=SCROLLER_TOP,
                  BOUNCE_HEIGHT=BOUNCE_HEIGHT)
    bundle.add("screen", bytes(160) + canvas.screen_memory(line_bytes=LINE_BYTES))
    background = [(sky_line if y < HORIZON else ground_line)(y, frame / BEAT_FRAMES)
                  for frame in range(BEAT_FRAMES) for y in range(HEIGHT)]
    bundle.add("background_colours", b"".join(map(words, background)))
    bundle.add("foreground_colours", b"".join(words(foreground_line(y)) for y in range(HORIZON + 1)))
    frames = 8 * BEAT_FRAMES
    bundle.add("bevel_colours", words(st_colour(colour) for frame in range(frames)
                                      for colour in logo.bevel_colours(frame / frames)))
    add_scroller(bundle)
    return bundle
