#include "line_a/text.h"

#include "line_a/blit.h"

enum {
    THICK = 0x01,
    LIGHT = 0x02,
    SKEWED = 0x04,
    OUTLINED = 0x10,
    EFFECTS = THICK | LIGHT | SKEWED | OUTLINED
};
enum { QUARTER_TURN = 900, LARGEST = 160, ROW_WORDS = 16, DOUBLING = 0xFFFF };

/* A character with its effects. Each effect is a function from a pixel to the pixels of the effect before it,
   so nothing needs a buffer. */
typedef struct {
    uint8_t columns[LARGEST], rows[LARGEST]; /* in the form, for each scaled one */
    uint8_t lean[LARGEST];                   /* how far each row is moved right */
    int scaled_width, scaled_height, thickening, thick_width;
    int width, height; /* of the finished character, upright */
    int advance;
} Glyph;

/* A carry out of the accumulator repeats a pixel when enlarging; when reducing, only then is it kept. */
static int scale(uint8_t *map, int size, uint16_t *accumulator)
{
    int count = 0;
    for (int i = 0; i < size && count < LARGEST - 1; i++) {
        if (!line_a.scaling || line_a.enlarging || line_a.scale_step == DOUBLING)
            map[count++] = i;
        if (!line_a.scaling)
            continue;
        *accumulator += line_a.scale_step;
        if (*accumulator < line_a.scale_step || line_a.scale_step == DOUBLING)
            map[count++] = i;
    }
    if (!count)
        map[count++] = 0;
    return count;
}

static void measure(Glyph *glyph)
{
    uint16_t half = 0x7FFF, skewing = line_a.style & SKEWED ? line_a.skewing_mask : 0;
    glyph->scaled_width = scale(glyph->columns, line_a.text_width, &line_a.scale_remainder);
    glyph->scaled_height = scale(glyph->rows, line_a.text_height, &half);
    glyph->thickening = line_a.style & THICK ? line_a.thickening : 0;
    glyph->thick_width = glyph->scaled_width + (line_a.monospaced ? 0 : glyph->thickening);
    int lean = 0;
    for (int y = glyph->scaled_height - 1; y >= 0; y--) {
        glyph->lean[y] = lean;
        lean += skewing & 1;
        skewing = skewing << 1 | skewing >> 15;
    }
    int border = line_a.style & OUTLINED ? 2 : 0;
    glyph->advance = glyph->thick_width + border;
    glyph->width = glyph->advance + glyph->lean[0];
    glyph->height = glyph->scaled_height + border;
}

static bool thick_pixel(const Glyph *glyph, int x, int y)
{
    if (x >= glyph->thick_width)
        return false;
    const uint8_t *row = line_a.form + (int16_t)(line_a.source_y + glyph->rows[y]) * line_a.form_bytes;
    for (int from = x < glyph->scaled_width ? x : glyph->scaled_width - 1;
         from >= 0 && from >= x - glyph->thickening; from--) {
        unsigned column = (uint16_t)line_a.source_x + glyph->columns[from];
        if (row[column >> 3] & 0x80 >> (column & 7))
            return true;
    }
    return false;
}

static bool skewed_pixel(const Glyph *glyph, int x, int y)
{
    return y >= 0 && y < glyph->scaled_height && thick_pixel(glyph, x - glyph->lean[y], y);
}

static bool outlined_pixel(const Glyph *glyph, int x, int y)
{
    if (!(line_a.style & OUTLINED))
        return skewed_pixel(glyph, x, y);
    if (skewed_pixel(glyph, x - 1, y - 1))
        return false;
    for (int near_y = y - 2; near_y <= y; near_y++)
        for (int near_x = x - 2; near_x <= x; near_x++)
            if (skewed_pixel(glyph, near_x, near_y))
                return true;
    return false;
}

static bool turned_pixel(const Glyph *glyph, unsigned quarters, int x, int y)
{
    switch (quarters) {
    case 1: return outlined_pixel(glyph, glyph->width - 1 - y, x);
    case 2: return outlined_pixel(glyph, glyph->width - 1 - x, glyph->height - 1 - y);
    case 3: return outlined_pixel(glyph, y, glyph->height - 1 - x);
    default: return outlined_pixel(glyph, x, y);
    }
}

static void paint(BlitPlace from, int x, int y, int width, int height)
{
    Blit request = {
        .width = width,
        .height = height,
        .planes = line_a.planes,
        .foreground = line_a.text_colour,
        .background = line_a.text_background,
        .from = from,
        .to = blit_screen_place(x, y),
    };
    blit_set_mode(&request, line_a.mode);
    blit_clip(&request);
    blit(&request);
}

static void draw_with_effects(void)
{
    Glyph glyph;
    measure(&glyph);
    unsigned quarters = line_a.rotation / QUARTER_TURN & 3;
    int width = quarters & 1 ? glyph.height : glyph.width, height = quarters & 1 ? glyph.width : glyph.height;
    if (quarters == 1)
        line_a.text_y -= glyph.advance;
    else if (quarters == 2)
        line_a.text_x -= glyph.advance;
    uint16_t lightening = line_a.style & LIGHT ? line_a.lightening_mask : 0xFFFF;
    for (int y = 0; y < height; y++) {
        lightening = lightening << 1 | lightening >> 15;
        /* An upright row covers only its own part of a leaning cell, and so spares its neighbours. */
        bool leaning = !quarters && !(line_a.style & OUTLINED);
        int left = leaning ? glyph.lean[y] : 0, size = leaning ? glyph.advance : width;
        uint16_t row[ROW_WORDS + 1] = { 0 };
        if (size > ROW_WORDS * 16)
            size = ROW_WORDS * 16;
        for (int x = 0; x < size; x++)
            if (turned_pixel(&glyph, quarters, left + x, y))
                row[x >> 4] |= 0x8000 >> (x & 15) & lightening;
        paint((BlitPlace){ .address = (uint8_t *)row, .word_step = 2 }, line_a.text_x + left,
              line_a.text_y + y, size, 1);
    }
    if (quarters == 0)
        line_a.text_x += glyph.advance;
    else if (quarters == 3)
        line_a.text_y += glyph.advance;
}

void line_a_text(void)
{
    if (line_a.text_width <= 0 || line_a.text_height <= 0)
        return;
    if (line_a.style & EFFECTS || line_a.scaling || line_a.rotation) {
        draw_with_effects();
        return;
    }
    BlitPlace from = { line_a.source_x, line_a.source_y, (uint8_t *)line_a.form, 2, line_a.form_bytes, 0 };
    paint(from, line_a.text_x, line_a.text_y, line_a.text_width, line_a.text_height);
    line_a.text_x += line_a.text_width;
}
