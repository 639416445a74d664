#include "shifter/screen.h"

#include <string.h>

static const struct {
    int first_line, first_cycle, width, height;
} layouts[] = {
    /* 29 lines and 48 pixels of border come before a normal colour picture. */
    [SCREEN_50_HZ] = { 34, 39, SCREEN_COLOUR_WIDTH, SCREEN_COLOUR_HEIGHT },
    [SCREEN_60_HZ] = { 5, 35, SCREEN_COLOUR_WIDTH, SCREEN_COLOUR_HEIGHT },
    [SCREEN_MONO] = { 36, 33, SCREEN_MONO_WIDTH, SCREEN_MONO_HEIGHT },
};

enum {
    /* Pixel clocks from the stream to the colour outputs. The mono output has no such stages. */
    OUTPUT_STAGES = 3,
    /* Those stages are shorter in medium resolution, whose picture really lies a little further left. It is
       drawn where the low-resolution one is, colour changes and all. */
    MEDIUM_OFFSET = 2,
    /* A new colour is out half a cycle after its write, which is just too late for one medium pixel. */
    MEDIUM_WRITE_OFFSET = MEDIUM_OFFSET + 1,
    WHITE_LOW = 0xFF,
    WHITE_HIGH = 0x0F,
};

int screen_first_line(ScreenKind kind)
{
    return layouts[kind].first_line;
}

int screen_first_cycle(ScreenKind kind)
{
    return layouts[kind].first_cycle;
}

static int clamp(int x, int limit)
{
    return x < 0 ? 0 : x > limit ? limit : x;
}

static void darken(uint16_t *row, int from, int to)
{
    if (from < to)
        memset(row + from, 0, (size_t)(to - from) * sizeof *row);
}

static void draw_colour(uint16_t *row, const Kernels *kernels, int first_cycle, const ScreenLine *line)
{
    const Shifter *shifter = line->shifter;
    const uint8_t *stream = line->stream - OUTPUT_STAGES;
    int x = 0;
    for (int i = 0; i <= shifter->resolutions.count; i++) {
        Span span = timeline_span(&shifter->resolutions, i, line->length);
        int clocks = shifter_clocks_per_cycle(span.value);
        int end = clamp(2 * (span.to - first_cycle), SCREEN_COLOUR_WIDTH);
        if (span.value >= RESOLUTION_HIGH) {
            darken(row, x, end);
        } else if (x < end) {
            bool medium = span.value == RESOLUTION_MEDIUM;
            Stretch stretch = {
                .x = x,
                .end = end,
                .doubled = !medium,
                .indices = stream + (x / 2 + first_cycle - span.from) * clocks - (medium ? MEDIUM_OFFSET : 0),
                .writes = shifter->colour_writes.changes,
                .write_count = shifter->colour_writes.count,
                .write_offset = (medium ? MEDIUM_WRITE_OFFSET : 0) - 2 * first_cycle,
            };
            kernels->paint(row, &stretch, &shifter->palette);
        }
        stream += (span.to - span.from) * clocks;
        x = end;
    }
    darken(row, x, SCREEN_COLOUR_WIDTH);

    for (int i = 0; i <= line->blank->count; i++) {
        Span span = timeline_span(line->blank, i, line->length);
        if (span.value)
            darken(row, clamp(2 * (span.from - first_cycle), SCREEN_COLOUR_WIDTH),
                   clamp(2 * (span.to - first_cycle), SCREEN_COLOUR_WIDTH));
    }
}

/* The mono output bypasses the palette and BLANK. Bit 0 of colour 0 inverts it. */
static void draw_mono(uint16_t *row, const Kernels *kernels, int first_cycle, const ScreenLine *line)
{
    const Shifter *shifter = line->shifter;
    Palette palette = { 0 };
    int white = !(shifter->colours[0] & 1);
    palette.low[white] = WHITE_LOW;
    palette.high[white] = WHITE_HIGH;

    const uint8_t *stream = line->stream + 1; /* a pixel shows from the clock that brings it, not the next */
    int x = 0;
    for (int i = 0; i <= shifter->resolutions.count; i++) {
        Span span = timeline_span(&shifter->resolutions, i, line->length);
        int end = clamp(4 * (span.to - first_cycle), SCREEN_MONO_WIDTH);
        if (span.value == RESOLUTION_HIGH && x < end)
            kernels->paint(
                row, &(Stretch){ .x = x, .end = end, .indices = stream + x + 4 * (first_cycle - span.from) },
                &palette);
        else
            darken(row, x, end);
        stream += (span.to - span.from) * shifter_clocks_per_cycle(span.value);
        x = end;
    }
    darken(row, x, SCREEN_MONO_WIDTH);
}

void screen_draw(Screen *screen, const Kernels *kernels, ScreenKind kind, int line_number,
                 const ScreenLine *line)
{
    int y = line_number - layouts[kind].first_line;
    if (y < 0 || y >= layouts[kind].height)
        return;
    if (kind == SCREEN_MONO)
        draw_mono(screen->rows[y], kernels, layouts[kind].first_cycle, line);
    else
        draw_colour(screen->rows[y], kernels, layouts[kind].first_cycle, line);
}

void screen_end_frame(Screen *screen, ScreenKind kind, int line_count)
{
    for (int y = clamp(line_count - layouts[kind].first_line, layouts[kind].height); y < layouts[kind].height;
         y++)
        darken(screen->rows[y], 0, layouts[kind].width);
}
