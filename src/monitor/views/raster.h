/* A picture in memory, with enough drawing for a chart. */
#ifndef MONITOR_RASTER_H
#define MONITOR_RASTER_H

#include <stdint.h>

#include "base/error.h"

typedef uint32_t Rgb; /* 0xRRGGBB */

enum { RGB_BACKGROUND = 0x121419, RGB_LINE = 0x4A5060, RGB_TEXT = 0xE9EBF0, RGB_DIM = 0x9BA2B0 };

typedef struct {
    int x, y, width, height;
} Area;

typedef struct {
    uint8_t *bytes; /* packed red, green, blue */
    int width, height;
    Area clip; /* nothing is drawn outside it; it must lie within the picture */
} Raster;

enum { RASTER_LETTER_WIDTH = 8, RASTER_LETTER_HEIGHT = 16, RASTER_OPAQUE = 256 };

/* Filled with RGB_BACKGROUND. */
bool raster_create(Raster *raster, int width, int height, Error *error);
void raster_free(Raster *raster);
/* Writes it as PNG, and frees it. */
bool raster_finish(Raster *raster, const char *path, Error *error);

void raster_fill(Raster *raster, Area area, Rgb colour);
void raster_tint(Raster *raster, Area area, Rgb colour, int opacity);
void raster_outline(Raster *raster, Area area, Rgb colour);
/* ASCII, in the built-in ROM's font. Returns the x at which it ends. */
int raster_text(Raster *raster, int x, int y, Rgb colour, const char *format, ...) PRINTF_LIKE(5);

/* The pixel must lie within the picture. */
static inline void raster_put(Raster *raster, int x, int y, Rgb colour)
{
    uint8_t *pixel = raster->bytes + 3 * ((size_t)y * raster->width + x);
    pixel[0] = (uint8_t)(colour >> 16);
    pixel[1] = (uint8_t)(colour >> 8);
    pixel[2] = (uint8_t)colour;
}

static inline Rgb raster_get(const Raster *raster, int x, int y)
{
    const uint8_t *pixel = raster->bytes + 3 * ((size_t)y * raster->width + x);
    return (Rgb)pixel[0] << 16 | (Rgb)pixel[1] << 8 | pixel[2];
}

static inline Rgb rgb_mix(Rgb under, Rgb over, int opacity)
{
    uint32_t rest = RASTER_OPAQUE - (uint32_t)opacity;
    return (((under & 0xFF00FF) * rest + (over & 0xFF00FF) * opacity) >> 8 & 0xFF00FF) |
           (((under & 0x00FF00) * rest + (over & 0x00FF00) * opacity) >> 8 & 0x00FF00);
}

/* From $0RGB in order of brightness. */
static inline Rgb rgb_of_levels(unsigned levels)
{
    return ((levels & 0xF00) << 8 | (levels & 0x0F0) << 4 | (levels & 0x00F)) * 17;
}

/* From a colour register, in which the STE's extra bit is the top one of each gun. */
static inline Rgb rgb_of_register(unsigned value)
{
    return rgb_of_levels((value & 0x777) << 1 | (value & 0x888) >> 3);
}

#endif
