#include "line_a/blit.h"

#include "include/library.h"
#include "line_a/line_a.h"

enum { STRIP_WORDS = 41, RASTER_WITH_PATTERN = 0x10 };

/* Source words, moved to where they line up with the destination's. */
static void fetch(uint16_t *strip, const uint8_t *from, int step, unsigned shift, unsigned count)
{
    uint16_t *end = strip + count;
    if (!shift) {
        for (; strip < end; from += step)
            *strip++ = *(const uint16_t *)from;
        return;
    }
    uint16_t previous = *(const uint16_t *)from;
    while (strip < end) {
        from += step;
        uint16_t next = *(const uint16_t *)from;
        *strip++ = previous << shift | next >> (16 - shift);
        previous = next;
    }
}

#define COMBINE(operation, result)                      \
    case operation:                                     \
        for (; strip < end; to += step) {               \
            uint16_t s = *strip++, d = *(uint16_t *)to; \
            *(uint16_t *)to = (result);                 \
            (void)s, (void)d;                           \
        }                                               \
        break

static void combine(uint8_t *to, int step, const uint16_t *strip, unsigned count, unsigned operation)
{
    const uint16_t *end = strip + count;
    switch (operation & 15) {
        COMBINE(0, 0);
        COMBINE(1, s & d);
        COMBINE(2, s & ~d);
        COMBINE(3, s);
        COMBINE(4, ~s & d);
        COMBINE(6, s ^ d);
        COMBINE(7, s | d);
        COMBINE(8, ~(s | d));
        COMBINE(9, ~(s ^ d));
        COMBINE(10, ~d);
        COMBINE(11, s | ~d);
        COMBINE(12, ~s);
        COMBINE(13, ~s | d);
        COMBINE(14, ~(s & d));
        COMBINE(15, 0xFFFF);
    default: break;
    }
}

static uint8_t *word_at(const BlitPlace *place, int x, int row)
{
    return place->address + (int16_t)(place->y + row) * place->line_step +
           (int16_t)(x >> 4) * place->word_step;
}

/* The columns from `first` to `last`, which take at most STRIP_WORDS. Each line is read whole before it is
 * written. */
static void blit_strip(const Blit *request, int first, int last, bool upwards)
{
    int left = request->to.x + first, right = request->to.x + last,
        source_x = request->from.x + first - (left & 15);
    int start_row = upwards ? request->height - 1 : 0, direction = upwards ? -1 : 1;
    int from_step = upwards ? -request->from.line_step : request->from.line_step;
    int to_step = upwards ? -request->to.line_step : request->to.line_step;
    unsigned count = (right >> 4) - (left >> 4) + 1;
    int last_offset = (int16_t)(count - 1) * request->to.word_step;
    uint16_t keep_first = ~(0xFFFF >> (left & 15)), keep_last = 0x7FFF >> (right & 15), strip[STRIP_WORDS];
    const uint8_t *from_plane = word_at(&request->from, source_x, start_row), *pattern = request->pattern;
    uint8_t *to_plane = word_at(&request->to, left, start_row);
    for (int plane = 0; plane < request->planes; plane++) {
        unsigned operation =
            request->operations[(request->foreground >> plane & 1) << 1 | (request->background >> plane & 1)];
        const uint8_t *from = from_plane;
        uint8_t *to = to_plane;
        for (int rows = request->height, y = request->to.y + start_row; rows; rows--, y += direction) {
            uint16_t *first_word = (uint16_t *)to, *last_word = (uint16_t *)(to + last_offset);
            uint16_t old_first = *first_word, old_last = *last_word;
            fetch(strip, from, request->from.word_step, source_x & 15, count);
            for (unsigned i = 0; request->pattern && i < count; i++)
                strip[i] &= *(const uint16_t *)(pattern + ((int16_t)y * request->pattern_line_step &
                                                           request->pattern_mask));
            combine(to, request->to.word_step, strip, count, operation);
            *first_word ^= (*first_word ^ old_first) & keep_first;
            *last_word ^= (*last_word ^ old_last) & keep_last;
            from += from_step;
            to += to_step;
        }
        from_plane += request->from.plane_step;
        to_plane += request->to.plane_step;
        if (pattern)
            pattern += request->pattern_plane_step;
    }
}

/* The order is such that source and destination may overlap. */
void blit(const Blit *request)
{
    enum { STRIP_WIDTH = (STRIP_WORDS - 1) * 16 };
    if (request->width <= 0 || request->height <= 0)
        return;
    bool upwards = word_at(&request->to, request->to.x, 0) > word_at(&request->from, request->from.x, 0);
    bool leftwards = request->to.x > request->from.x;
    for (int done = 0; done < request->width; done += STRIP_WIDTH) {
        int size = request->width - done < STRIP_WIDTH ? request->width - done : STRIP_WIDTH;
        int first = leftwards ? request->width - done - size : done;
        blit_strip(request, first, first + size - 1, upwards);
    }
}

BlitPlace blit_screen_place(int x, int y)
{
    return (BlitPlace){ x, y, v_bas_ad, 2 * line_a.planes, line_a.line_bytes, 2 };
}

void blit_set_mode(Blit *request, unsigned mode)
{
    static const uint8_t modes[][4] = { { 0, 12, 3, 15 }, { 4, 4, 7, 7 }, { 6, 6, 6, 6 }, { 1, 1, 13, 13 } };
    if (mode <= MODE_REVERSE_TRANSPARENT) {
        memcpy(request->operations, modes[mode], sizeof *modes);
        return;
    }
    /* An operation's low two bits apply where the source is 1, and its high two where it is 0. */
    unsigned ones = (mode - 4) & 3, zeros = (mode - 4) >> 2 & 3;
    request->operations[0] = zeros << 2 | zeros;
    request->operations[1] = ones << 2 | zeros;
    request->operations[2] = zeros << 2 | ones;
    request->operations[3] = ones << 2 | ones;
}

void blit_clip(Blit *request)
{
    if (!line_a.clipping)
        return;
    BlitPlace *to = &request->to;
    Box box = box_intersection(
        line_a.clip, (Box){ to->x, to->y, (int16_t)to->x + request->width - 1, to->y + request->height - 1 });
    request->from.x += box.left - to->x;
    request->from.y += box.top - to->y;
    to->x = box.left;
    to->y = box.top;
    request->width = box.right - box.left + 1;
    request->height = box.bottom - box.top + 1;
}

/* The VDI's MFDB. With no address it is the screen. */
typedef struct {
    uint8_t *address;
    int16_t width, height, line_words, standard_format, planes;
} Bitmap;

static int planes_of(const Bitmap *bitmap)
{
    return bitmap->address ? bitmap->planes : line_a.planes;
}

static BlitPlace place_in(const Bitmap *bitmap, const int16_t *corners)
{
    int x = corners[0] < corners[2] ? corners[0] : corners[2],
        y = corners[1] < corners[3] ? corners[1] : corners[3];
    if (!bitmap->address)
        return blit_screen_place(x, y);
    return (
        BlitPlace){ x, y, bitmap->address, 2 * bitmap->planes, 2 * bitmap->planes * bitmap->line_words, 2 };
}

static int extent(int a, int b)
{
    return (a < b ? b - a : a - b) + 1;
}

void line_a_copy_raster(void)
{
    const Bitmap *from = *(const Bitmap **)&line_a.control[7], *to = *(const Bitmap **)&line_a.control[9];
    const int16_t *points = line_a.points_in, *integers = line_a.integers_in;
    unsigned mode = integers[0] & ~RASTER_WITH_PATTERN;
    Blit request = {
        .width = extent(points[0], points[2]),
        .height = extent(points[1], points[3]),
        .planes = planes_of(to),
        .operations = { mode },
        .from = place_in(from, points),
        .to = place_in(to, points + 4),
        .pattern = integers[0] & RASTER_WITH_PATTERN ? (const uint8_t *)line_a.pattern : NULL,
        .pattern_line_step = 2,
        .pattern_plane_step = line_a.pattern_has_planes ? 32 : 0,
        .pattern_mask = 2 * line_a.pattern_mask,
    };
    if (line_a.copy_transparent) {
        if (planes_of(from) != 1 || --mode > MODE_REVERSE_TRANSPARENT)
            return;
        request.from.plane_step = 0;
        request.foreground = pen_register(integers[mode == MODE_REVERSE_TRANSPARENT ? 2 : 1]);
        request.background = pen_register(integers[2]);
        blit_set_mode(&request, mode);
    } else if (planes_of(from) != planes_of(to) || mode > 15) {
        return;
    }
    if (!to->address)
        blit_clip(&request);
    blit(&request);
}
