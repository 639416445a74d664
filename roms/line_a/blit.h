/* Copying rectangles of bits, with the 16 logical operations. */
#ifndef LINE_A_BLIT_H
#define LINE_A_BLIT_H

#include "line_a/variables.h"

/* A corner in a bitmap. The steps are in bytes. */
typedef struct {
    uint16_t x;
    int16_t y;
    uint8_t *address;
    int16_t word_step, line_step, plane_step;
} BlitPlace;

/* What a6 points to for $A007. */
typedef struct {
    int16_t width, height, planes;
    uint16_t foreground, background;
    uint8_t operations[4]; /* by a plane's foreground bit and background bit */
    BlitPlace from, to;
    const uint8_t *pattern; /* ANDed with the source, unless NULL */
    int16_t pattern_line_step, pattern_plane_step, pattern_mask;
} Blit;

void blit(const Blit *request);
BlitPlace blit_screen_place(int x, int y);
/* Sets the operations that paint a one-plane source in a writing mode, or from mode 4 on with operation mode
 * - 4. */
void blit_set_mode(Blit *request, unsigned mode);
/* Cuts the destination down to the clipping box, if that is in use. */
void blit_clip(Blit *request);

void line_a_copy_raster(void);

#endif
