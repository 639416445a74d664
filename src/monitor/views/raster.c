#include "monitor/views/raster.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "host/capture/screenshot.h"

extern const unsigned char embedded_rom_st[];
extern const size_t embedded_rom_st_size;

bool raster_create(Raster *raster, int width, int height, Error *error)
{
    *raster = (Raster){ malloc((size_t)3 * width * height), width, height, { 0, 0, width, height } };
    if (!raster->bytes)
        return error_set(error, "out of memory");
    raster_fill(raster, raster->clip, RGB_BACKGROUND);
    return true;
}

void raster_free(Raster *raster)
{
    free(raster->bytes);
    *raster = (Raster){ 0 };
}

bool raster_finish(Raster *raster, const char *path, Error *error)
{
    bool saved = screenshot_save_rgb(raster->bytes, raster->width, raster->height, path, error);
    raster_free(raster);
    return saved;
}

void raster_tint(Raster *raster, Area area, Rgb colour, int opacity)
{
    Area clip = raster->clip;
    for (int y = area.y > clip.y ? area.y : clip.y; y < area.y + area.height && y < clip.y + clip.height; y++)
        for (int x = area.x > clip.x ? area.x : clip.x; x < area.x + area.width && x < clip.x + clip.width;
             x++)
            raster_put(raster, x, y,
                       opacity == RASTER_OPAQUE ? colour
                                                : rgb_mix(raster_get(raster, x, y), colour, opacity));
}

void raster_fill(Raster *raster, Area area, Rgb colour)
{
    raster_tint(raster, area, colour, RASTER_OPAQUE);
}

void raster_outline(Raster *raster, Area area, Rgb colour)
{
    raster_fill(raster, (Area){ area.x, area.y, area.width, 1 }, colour);
    raster_fill(raster, (Area){ area.x, area.y + area.height - 1, area.width, 1 }, colour);
    raster_fill(raster, (Area){ area.x, area.y, 1, area.height }, colour);
    raster_fill(raster, (Area){ area.x + area.width - 1, area.y, 1, area.height }, colour);
}

/* Found by the name in its GEM header. The form has the first row of all 256 letters, then the second. */
static const uint8_t *font_form(void)
{
    enum { NAME = 4, FORM_POINTER = 76, ROM_BASE = 8 };
    static const char name[] = "8x16 system font";
    const uint8_t *rom = embedded_rom_st;
    for (size_t header = 0; header + FORM_POINTER + 4 <= embedded_rom_st_size; header += 2)
        if (memcmp(rom + header + NAME, name, sizeof name) == 0)
            return rom + (load_be32(rom + header + FORM_POINTER) - load_be32(rom + ROM_BASE));
    return NULL;
}

int raster_text(Raster *raster, int x, int y, Rgb colour, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const uint8_t *form = font_form();
    for (const char *letter = text; form && *letter; letter++, x += RASTER_LETTER_WIDTH)
        for (int row = 0; row < RASTER_LETTER_HEIGHT; row++)
            for (int column = 0; column < RASTER_LETTER_WIDTH; column++)
                if (form[256 * row + (uint8_t)*letter] << column & 0x80)
                    raster_fill(raster, (Area){ x + column, y + row, 1, 1 }, colour);
    return x;
}
