#include "line_a/fill.h"

#include "bios/processor.h"
#include "line_a/line_a.h"
#include "line_a/shapes.h"

enum { MOST_CROSSINGS = 256, MOST_SEEDS = 160 };

/* A run of pixels that is yet to be filled, and the filled run next to it from which it was found. Keeping
   the second is what lets a pattern be used: the pixels themselves cannot say whether they have been filled.
 */
typedef struct {
    int16_t y, left;
    int16_t parent_y, parent_left, parent_right;
} Seed;

static union {
    int16_t crossings[MOST_CROSSINGS];
    Seed seeds[MOST_SEEDS];
} scratch;

/* Where the edges cross the line, in order. An edge has its upper end but not its lower. */
static unsigned find_crossings(int y)
{
    const int16_t *point = line_a.points_in;
    unsigned count = 0;
    for (int edges = line_a.control[1]; edges > 0 && count < MOST_CROSSINGS; edges--, point += 2) {
        if ((y < point[1]) == (y < point[3]))
            continue;
        const int16_t *from = point[0] <= point[2] ? point : point + 2,
                      *to = from == point ? point + 2 : point;
        int x = from[0] + ((2 * (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]) + 1) >> 1);
        unsigned place = count++;
        for (; place && scratch.crossings[place - 1] > x; place--)
            scratch.crossings[place] = scratch.crossings[place - 1];
        scratch.crossings[place] = x;
    }
    return count;
}

void line_a_polygon(void)
{
    int y = line_a.y1;
    unsigned count = find_crossings(y);
    for (unsigned i = 0; i + 1 < count; i += 2) {
        Box span = { scratch.crossings[i], y, scratch.crossings[i + 1], y };
        if (line_a.clipping)
            span = box_intersection(span, line_a.clip);
        if (span.top <= span.bottom)
            fill_span(span.left, span.right, y, current_colour());
    }
}

typedef struct {
    Box limits;
    unsigned colour;
    bool colour_is_inside; /* if not, it is the outline's */
    unsigned seed_count;
} Flood;

static bool is_inside(const Flood *flood, int x, int y)
{
    if (x < flood->limits.left || x > flood->limits.right || y < flood->limits.top ||
        y > flood->limits.bottom)
        return false;
    return (pixel_colour(x, y) == flood->colour) == flood->colour_is_inside;
}

/* The pixels of a word that are inside, limits aside. */
static uint16_t inside_bits(const Flood *flood, int x, int y)
{
    const uint16_t *word = screen_word(x, y);
    uint16_t other = 0;
    for (unsigned plane = 0; plane < line_a.planes; plane++)
        other |= flood->colour >> plane & 1 ? ~word[plane] : word[plane];
    return flood->colour_is_inside ? ~other : other;
}

/* The last pixel inside, going from one that is in steps of 1 or -1. */
static int run_end(const Flood *flood, int x, int y, int step)
{
    int limit = step > 0 ? flood->limits.right : flood->limits.left;
    uint16_t bits = inside_bits(flood, x, y);
    for (; x != limit; x += step) {
        int next = x + step;
        if (next >> 4 != x >> 4)
            bits = inside_bits(flood, next, y);
        if (!(bits & 0x8000 >> (next & 15)))
            break;
    }
    return x;
}

static const Seed *parent_at(const Flood *flood, Seed run, int x, int y)
{
    for (const Seed *seed = scratch.seeds; seed < scratch.seeds + flood->seed_count; seed++)
        if (seed->y == run.y && seed->left == run.left && seed->parent_y == y && seed->parent_left <= x &&
            x <= seed->parent_right)
            return seed;
    return NULL;
}

/* False if the outline is too ragged for the room that there is. */
static bool sow_line(Flood *flood, Seed run, int right, int y)
{
    for (int x = run.left; x <= right; x++) {
        const Seed *known = parent_at(flood, run, x, y);
        if (known) {
            x = known->parent_right;
        } else if (is_inside(flood, x, y)) {
            if (flood->seed_count == MOST_SEEDS)
                return false;
            scratch.seeds[flood->seed_count++] =
                (Seed){ y, run_end(flood, x, y, -1), run.y, run.left, right };
            x = run_end(flood, x, y, 1);
        }
    }
    return true;
}

static void forget_run(Flood *flood, Seed run)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < flood->seed_count; i++)
        if (scratch.seeds[i].y != run.y || scratch.seeds[i].left != run.left)
            scratch.seeds[kept++] = scratch.seeds[i];
    flood->seed_count = kept;
}

void line_a_seed_fill(void)
{
    int x = line_a.points_in[0], y = line_a.points_in[1], pen = line_a.integers_in[0];
    Flood flood = {
        .limits = box_intersection(line_a.clip, (Box){ 0, 0, line_a.width - 1, line_a.height - 1 }),
        .colour = pen < 0 ? pixel_colour(x, y) : pen_register(pen),
        .colour_is_inside = pen < 0,
    };
    if (!is_inside(&flood, x, y))
        return;
    scratch.seeds[flood.seed_count++] = (Seed){ .y = y, .left = run_end(&flood, x, y, -1), .parent_y = y };
    while (flood.seed_count) {
        Seed run = scratch.seeds[0];
        int right = run_end(&flood, run.left, run.y, 1);
        bool room = sow_line(&flood, run, right, run.y - 1) && sow_line(&flood, run, right, run.y + 1);
        forget_run(&flood, run);
        fill_span(run.left, right, run.y, ((const Workstation *)line_a.workstation)->fill_colour);
        if (!room || (line_a.fill_abort && (int16_t)call_plain(line_a.fill_abort)))
            return;
    }
}
