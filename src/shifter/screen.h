/* What a monitor shows of the Shifter's output. */
#ifndef SHIFTER_SCREEN_H
#define SHIFTER_SCREEN_H

#include "shifter/kernels.h"

enum {
    SCREEN_COLOUR_WIDTH = 832,
    SCREEN_COLOUR_HEIGHT = 276,
    SCREEN_MONO_WIDTH = 640,
    SCREEN_MONO_HEIGHT = 400,
    SCREEN_STRIDE = SCREEN_COLOUR_WIDTH + PAINT_OVERRUN,
};

/* Each has a normal picture in the same place, as a monitor adjusted to it would. */
typedef enum { SCREEN_50_HZ, SCREEN_60_HZ, SCREEN_MONO } ScreenKind;

typedef struct {
    _Alignas(64) uint16_t rows[SCREEN_MONO_HEIGHT][SCREEN_STRIDE];
} Screen;

typedef struct {
    const Shifter *shifter;
    const uint8_t *stream;
    const Timeline *blank;
    int length; /* in cycles; it starts four before the GLUE's cycle 0 */
} ScreenLine;

/* The line of the frame that row 0 shows, and the cycle of the line at which column 0 appears. */
int screen_first_line(ScreenKind kind);
int screen_first_cycle(ScreenKind kind);

void screen_draw(Screen *screen, const Kernels *kernels, ScreenKind kind, int line_number,
                 const ScreenLine *line);
/* Darkens the rows that a frame of this many lines did not reach. */
void screen_end_frame(Screen *screen, ScreenKind kind, int line_count);

#endif
