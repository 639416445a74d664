/* Reads back a picture that the program has written. */
#ifndef TESTS_SUPPORT_PNG_FILE_H
#define TESTS_SUPPORT_PNG_FILE_H

#include <png.h>

#include "monitor/views/raster.h"
#include "support/suite.h"

/* For raster_free(). */
static inline Raster png_file_read(const char *path)
{
    png_image image = { .version = PNG_IMAGE_VERSION };
    ck_assert_msg(png_image_begin_read_from_file(&image, path), "%s: %s", path, image.message);
    image.format = PNG_FORMAT_RGB;
    Raster raster;
    Error error;
    ck_assert(raster_create(&raster, (int)image.width, (int)image.height, &error));
    ck_assert(png_image_finish_read(&image, NULL, raster.bytes, 0, NULL));
    return raster;
}

static inline int png_file_count(const Raster *raster, Area area, Rgb colour)
{
    int count = 0;
    for (int y = area.y; y < area.y + area.height; y++)
        for (int x = area.x; x < area.x + area.width; x++)
            count += raster_get(raster, x, y) == colour;
    return count;
}

#endif
