#include "line_a/shapes.h"

enum { PATTERN_PLANE_WORDS = 16, MOST_PLANES = 4 };

/* Every writing mode comes down to clearing some bits and then flipping some. */
typedef struct {
    uint16_t clear, flip;
} Paint;

static inline Paint paint_for(uint16_t pattern, bool colour_bit)
{
    switch (line_a.mode) {
    case MODE_REPLACE: return (Paint){ 0xFFFF, colour_bit ? pattern : 0 };
    case MODE_XOR: return (Paint){ 0, pattern };
    case MODE_TRANSPARENT: return (Paint){ pattern, colour_bit ? pattern : 0 };
    default: return (Paint){ ~pattern, colour_bit ? ~pattern : 0 };
    }
}

static inline void apply(uint16_t *word, Paint paint, uint16_t mask)
{
    *word = (*word & ~(paint.clear & mask)) ^ (paint.flip & mask);
}

unsigned current_colour(void)
{
    const int16_t *bits = line_a.colour_bits;
    return (bits[0] != 0) | (bits[1] != 0) << 1 | (bits[2] != 0) << 2 | (bits[3] != 0) << 3;
}

unsigned pixel_colour(int x, int y)
{
    const uint16_t *first = screen_word(x, y), *word = first + line_a.planes;
    uint16_t bit = 0x8000 >> (x & 15);
    unsigned colour = 0;
    while (word > first)
        colour = colour << 1 | ((*--word & bit) != 0);
    return colour;
}

unsigned line_a_get_pixel(void)
{
    return pixel_colour(line_a.points_in[0], line_a.points_in[1]);
}

void line_a_put_pixel(void)
{
    int x = line_a.points_in[0];
    uint16_t *word = screen_word(x, line_a.points_in[1]), bit = 0x8000 >> (x & 15),
             colour = line_a.integers_in[0];
    for (uint16_t plane = line_a.planes; plane; plane--, word++, colour >>= 1)
        *word = colour & 1 ? *word | bit : *word & ~bit;
}

static void paint_span(int left, int right, int y, unsigned colour, const uint16_t *pattern,
                       unsigned pattern_step)
{
    uint16_t *first = screen_word(left, y), *last = screen_word(right, y);
    uint16_t first_mask = 0xFFFF >> (left & 15), last_mask = 0xFFFF8000 >> (right & 15);
    unsigned planes = line_a.planes;
    for (unsigned plane = planes; plane; plane--, first++, last++, colour >>= 1, pattern += pattern_step) {
        Paint paint = paint_for(*pattern, colour & 1);
        if (first == last) {
            apply(first, paint, first_mask & last_mask);
            continue;
        }
        apply(first, paint, first_mask);
        apply(last, paint, last_mask);
        uint16_t keep = ~paint.clear, flip = paint.flip;
        if (keep) {
            for (uint16_t *word = first + planes; word < last; word += planes)
                *word = (*word & keep) ^ flip;
        } else {
            for (uint16_t *word = first + planes; word < last; word += planes)
                *word = flip;
        }
    }
}

void fill_span(int left, int right, int y, unsigned colour)
{
    if (left <= right)
        paint_span(left, right, y, colour, line_a.pattern + (y & line_a.pattern_mask),
                   line_a.pattern_has_planes ? PATTERN_PLANE_WORDS : 0);
}

void line_a_horizontal_line(void)
{
    int a = line_a.x1, b = line_a.x2;
    fill_span(a < b ? a : b, a < b ? b : a, line_a.y1, current_colour());
}

void line_a_rectangle(void)
{
    Box box = { line_a.x1, line_a.y1, line_a.x2, line_a.y2 };
    if (line_a.clipping)
        box = box_intersection(box, line_a.clip);
    unsigned colour = current_colour();
    for (int y = box.top; y <= box.bottom; y++)
        fill_span(box.left, box.right, y, colour);
}

static inline uint16_t rotate_left(uint16_t bits, unsigned count)
{
    return bits << count | bits >> (16 - count);
}

typedef struct {
    uint16_t *start;
    uint16_t first_bit;
    int16_t count, major, minor; /* pixels, and the distances along the longer and the shorter axis */
    int16_t down, right;         /* in bytes */
    bool steep;
} Path;

static void trace_plane(const Path *path, unsigned plane, Paint paint)
{
    uint8_t *place = (uint8_t *)(path->start + plane);
    uint16_t bit = path->first_bit;
    int16_t rise = 2 * path->minor, fall = 2 * path->major, error = -path->major, down = path->down;
    bool steep = path->steep;
    for (int16_t left = path->count; left > 0; left--) {
        uint16_t *word = (uint16_t *)place;
        paint = (Paint){ rotate_left(paint.clear, 1), rotate_left(paint.flip, 1) };
        if (paint.clear & 1)
            *word &= ~bit;
        if (paint.flip & 1)
            *word ^= bit;
        error += rise;
        bool both = error >= 0;
        if (both)
            error -= fall;
        if (both || steep)
            place += down;
        if ((both || !steep) && !(bit >>= 1)) {
            bit = 0x8000;
            place += path->right;
        }
    }
}

/* Always from left to right, so that a line is the same from either end. In XOR mode, all but the last line
   of a series leave their end to the next. */
void line_a_line(void)
{
    bool backwards = line_a.x2 < line_a.x1;
    int x = backwards ? line_a.x2 : line_a.x1, y = backwards ? line_a.y2 : line_a.y1;
    int across = (backwards ? line_a.x1 : line_a.x2) - x, rise = (backwards ? line_a.y1 : line_a.y2) - y;
    int height = rise < 0 ? -rise : rise;
    Path path = {
        .start = screen_word(x, y),
        .first_bit = 0x8000 >> (x & 15),
        .major = height > across ? height : across,
        .minor = height > across ? across : height,
        .down = rise < 0 ? -line_a.line_bytes : line_a.line_bytes,
        .right = 2 * line_a.planes,
        .steep = height > across,
    };
    unsigned colour = current_colour();
    bool open = line_a.mode == MODE_XOR && !line_a.last_line && path.major;
    if (!rise) { /* its dashes line up with the screen's words */
        paint_span(x + (open && backwards), x + across - (open && !backwards), y, colour, &line_a.line_style,
                   0);
        return;
    }
    path.count = path.major + !open;
    for (unsigned plane = 0; plane < line_a.planes && plane < MOST_PLANES; plane++)
        trace_plane(&path, plane, paint_for(line_a.line_style, colour >> plane & 1));
    line_a.line_style = rotate_left(line_a.line_style, path.count & 15);
}
