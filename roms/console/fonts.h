/* The three system fonts: fonts.S. */
#ifndef CONSOLE_FONTS_H
#define CONSOLE_FONTS_H

#include "line_a/variables.h"

extern const Font font_6x6, font_8x8, font_8x16;

#endif
