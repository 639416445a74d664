/* Memory as the Shifter would show it. */
#ifndef MONITOR_BITPLANES_H
#define MONITOR_BITPLANES_H

#include "machine/machine.h"
#include "monitor/views/raster.h"

enum { BITPLANES_GROUP = 16, BITPLANES_MOST = 4, BITPLANES_ALL = -1, BITPLANES_LARGEST = 2048 };

/* Rows of groups; a group is a word of each plane. */
typedef struct {
    uint32_t address;
    int width, height; /* in pixels; the width is a whole number of groups */
    int planes;
    int row_bytes; /* from one row to the next */
} Bitplanes;

Bitplanes bitplanes_of_screen(const Machine *machine);

static inline int bitplanes_packed_row(const Bitplanes *layout)
{
    return layout->width / BITPLANES_GROUP * 2 * layout->planes;
}

/* Of the group's first word. */
uint32_t bitplanes_address(const Bitplanes *layout, int x, int y);
unsigned bitplanes_index(const Machine *machine, const Bitplanes *layout, int x, int y);

/* One plane in white on black, or BITPLANES_ALL in the present colours. Each pixel becomes `scale` square. */
void bitplanes_draw(Raster *raster, int left, int top, int scale, const Machine *machine,
                    const Bitplanes *layout, int plane);

#endif
