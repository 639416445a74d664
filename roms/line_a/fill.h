/* Filling polygons, and areas from a seed. */
#ifndef LINE_A_FILL_H
#define LINE_A_FILL_H

#include "line_a/variables.h"

/* As much of what CUR_WORK points to as is documented for the seed fill. */
typedef struct {
    int16_t reserved[15];
    int16_t fill_colour;
} Workstation;

void line_a_polygon(void);
void line_a_seed_fill(void);

#endif
