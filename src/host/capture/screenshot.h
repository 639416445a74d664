/* The machine's picture as 8-bit RGB, in the one geometry that captures have: 832 x 552 in colour, where each
   line is there twice, and 640 x 400 in monochrome. */
#ifndef HOST_SCREENSHOT_H
#define HOST_SCREENSHOT_H

#include "machine/machine.h"

enum { SCREENSHOT_LARGEST = MACHINE_COLOUR_WIDTH * MACHINE_COLOUR_HEIGHT * 2 * 3 }; /* in bytes */

int screenshot_height(MachinePicture picture);
/* Returns the number of bytes. */
size_t screenshot_to_rgb(MachinePicture picture, uint8_t rgb[SCREENSHOT_LARGEST]);
bool screenshot_save(MachinePicture picture, const char *path, Error *error);
/* Any picture of packed 8-bit RGB, as PNG. */
bool screenshot_save_rgb(const uint8_t *rgb, int width, int height, const char *path, Error *error);

#endif
