/* The sweep as a picture: cycles across, lines down. */
#ifndef MONITOR_BEAM_CHART_H
#define MONITOR_BEAM_CHART_H

#include "monitor/beam/sweep.h"
#include "monitor/views/raster.h"

enum { RGB_BEAM = 0xFFFFFF, RGB_MISS = 0xFF4D4D, RGB_TARGET = 0x4ADE80 };

/* A part of the frame, and the pixels that it is spread over. */
typedef struct {
    int first_line, lines, first_cycle, cycles;
    Area area;
    unsigned hidden; /* a bit for each MarkKind */
} Plot;

static inline int plot_x(const Plot *plot, int cycle)
{
    return plot->area.x + (cycle - plot->first_cycle) * plot->area.width / plot->cycles;
}

static inline int plot_y(const Plot *plot, int line)
{
    return plot->area.y + (line - plot->first_line) * plot->area.height / plot->lines;
}

/* How many lines or cycles apart an axis has its labels, if they are to be `spacing` pixels apart or more. */
int plot_label_step(int count, int pixels, int spacing);

Rgb mark_colour(MarkKind kind);
/* Of a line's figure for the bytes fetched. */
Rgb fetch_colour(const Sweep *sweep, int line);

/* The picture, the marks and the beam, with no text. */
void beam_chart_draw(Raster *raster, const Sweep *sweep, const Plot *plot);
/* With a title, axes, the bytes fetched, the misses and a legend. It chooses the plot's area. */
bool beam_chart_save(const Sweep *sweep, Plot plot, const char *path, Error *error);

#endif
