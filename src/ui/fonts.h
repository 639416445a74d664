/* The fonts that the program carries, and the host's for scripts that those lack. */
#ifndef UI_FONTS_H
#define UI_FONTS_H

#include <SDL_ttf.h>

#include "ui/canvas.h"

enum { FONT_FALLBACK_COUNT = 4 };

typedef struct {
    TTF_Font *faces[FONT_COUNT];
    TTF_Font *fallbacks[FONT_FALLBACK_COUNT];
    bool fallbacks_sought;
    float scale;
} Fonts;

bool fonts_open(Fonts *fonts);
void fonts_close(Fonts *fonts);
void fonts_set_scale(Fonts *fonts, float scale);
int fonts_points(Font font);
/* Valid until the next call. */
TTF_Font *fonts_for_text(Fonts *fonts, Font font, const char *text);

#endif
