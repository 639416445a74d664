/* Pixels, lines and patterned areas on the logical screen. */
#ifndef LINE_A_SHAPES_H
#define LINE_A_SHAPES_H

#include "line_a/variables.h"

/* The first plane's word. */
static inline uint16_t *screen_word(int x, int y)
{
    return (uint16_t *)(v_bas_ad + (int16_t)y * (int16_t)line_a.line_bytes) +
           (int16_t)(x >> 4) * (int16_t)line_a.planes;
}

unsigned pixel_colour(int x, int y);
/* The colour in COLBIT0 to COLBIT3. */
unsigned current_colour(void);
/* In the current pattern and writing mode, both ends included. */
void fill_span(int left, int right, int y, unsigned colour);

void line_a_put_pixel(void);
unsigned line_a_get_pixel(void);
void line_a_line(void);
void line_a_horizontal_line(void);
void line_a_rectangle(void);

#endif
