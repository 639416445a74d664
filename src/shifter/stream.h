/* From a line's words to its stream of colour indices.

   step.c is the definition: it runs the chip one master clock at a time. When the rows are copied depends on
   the line's timing alone, and programs use few timings, so step.c also writes down what it did as a plan.
   The next line with the same timing follows the plan in bulk (stream.c). */
#ifndef SHIFTER_STREAM_H
#define SHIFTER_STREAM_H

#include "shifter/kernels.h"
#include "shifter/shifter.h"

enum {
    SEQUENCER_REST = 4,
    STREAM_LONGEST = 4 * SHIFTER_LONGEST_LINE,
    STREAM_SLACK = 128, /* the bulk path writes whole rows, and the kernels whole vectors */
    PLAN_MOVES = 24,
    SHAPE_CHANGES = 14,
    PLAN_SETS = 64,
    PLAN_WAYS = 2,
};

/* Pixel p is what the output row showed just before pixel clock p. The trail comes before pixel 0. */
typedef struct {
    uint8_t bytes[SHIFTER_TRAIL + STREAM_LONGEST + STREAM_SLACK];
} Stream;

static inline uint8_t *stream_pixels(Stream *stream)
{
    return stream->bytes + SHIFTER_TRAIL;
}

/* Shift out `pixels`; then make `copies` copies, from `word` on, each but the last shifted out whole. */
typedef struct {
    uint16_t pixels;
    uint8_t resolution, word, copies;
} Move;

typedef struct {
    Move moves[PLAN_MOVES];
    int move_count; /* above PLAN_MOVES if they did not fit */
    int pixel_count;
    int first_pixel, end_pixel; /* the part of the stream that comes from this line's words */
    Sequencer end;
} Plan;

/* Everything that a plan depends on. */
typedef struct {
    Sequencer start;
    bool scrolling;
    uint16_t length;
    uint8_t enabled, resolution;
    uint16_t enable_changes, resolution_changes;
    Change changes[SHAPE_CHANGES];
} Shape;

/* Working memory and remembered plans: not state. */
typedef struct {
    const Kernels *kernels;
    bool always_step;
    Stream stream, scrolled;
    struct {
        Shape shape;
        Plan plan;
    } known[PLAN_SETS][PLAN_WAYS];
} Streamer;

/* Runs the Shifter through a line of `length` cycles. Returns pixel 0 of its stream, after the STE's scroll.
 */
const uint8_t *stream_line(Streamer *streamer, Shifter *shifter, const Timeline *enable, int length);

void stream_step_by_step(Shifter *shifter, const Timeline *enable, int length, uint8_t *pixels, Plan *plan);

/* ---- What both paths share ---- */

static inline bool shifter_is_scrolling(const Shifter *shifter)
{
    return shifter->scrolls.initial || shifter->scrolls.count;
}

/* High resolution shifts in bit 0 of colour 0, which makes the border black whether or not it inverts. */
static inline bool shifter_fill_bit(const Shifter *shifter)
{
    return shifter->palette.low[0] >> 1 & 1;
}

static inline int row_pixels(Resolution resolution)
{
    return 16 << resolution;
}

#endif
