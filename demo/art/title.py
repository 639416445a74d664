"""What shows while the disk loads, and what a monochrome monitor shows instead of the demo."""
from . import font, logo
from .bundle import Bundle, words
from .canvas import Canvas
from .colour import gradient, st_colour

BAR_TOP = 136
MONO_LINES = ("THIS DEMO PLAYS TRICKS WITH COLOUR,", "AND THIS MONITOR HAS NONE.", "",
              "PLUG IN THE COLOUR MONITOR TO SEE IT.", "MEANWHILE, ENJOY THE MUSIC!")
BAYER = ((0, 8, 2, 10), (12, 4, 14, 6), (3, 11, 1, 9), (15, 7, 13, 5))


def title() -> Bundle:
    canvas = Canvas(320, 200)
    logo.draw_logo(canvas, 160, 60, 0.75)
    canvas.stamp_centred(font.lettering("LOADING", 1, 1, 6), 160, 122, 1)
    canvas.stamp(((x, y) for x in range(128) for y in range(2)), 96, BAR_TOP, 2)
    bundle = Bundle("title")
    bundle.define(BAR_TOP=BAR_TOP)
    bundle.add("title_screen", canvas.screen_memory())
    bundle.add("title_palette", words([0x000, 0x456, 0x113, 0x736, 0x247, 0x247, 0x000, 0x113] +
                                      [st_colour(colour) for colour in logo.bevel_colours(0)]))
    return bundle


def notice() -> Bundle:
    top, scale = 70, 1.5
    canvas = Canvas(640, 400)
    logo.draw_logo(canvas, 320, top, scale)
    bevel = [colour[1] for colour in logo.bevel_colours(0)]
    for y, row in enumerate(canvas.rows):
        face = gradient(logo.CHROME, (y - top) / (logo.HEIGHT * scale))[1]
        greys = [0, 0, 0, 0, face, face, 0, 0.13, *bevel]
        row[:] = bytes(greys[colour] * 16 > BAYER[y & 3][x & 3] + 0.5 for x, colour in enumerate(row))
    for number, line in enumerate(MONO_LINES):
        if line:
            canvas.stamp_centred(font.lettering(line, 2, 2, 3), 320, 210 + 24 * number, 1)
    bundle = Bundle("notice")
    bundle.add("notice_screen", canvas.screen_memory(planes=1))
    return bundle
