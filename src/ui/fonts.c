#include "ui/fonts.h"

#include <math.h>

#include "host/utf8.h"

extern const unsigned char embedded_font_regular[], embedded_font_bold[], embedded_font_mono[];
extern const size_t embedded_font_regular_size, embedded_font_bold_size, embedded_font_mono_size;

static const struct {
    const unsigned char *bytes;
    const size_t *size;
    int points;
} styles[FONT_COUNT] = {
    [FONT_BODY] = { embedded_font_regular, &embedded_font_regular_size, 14 },
    [FONT_SMALL] = { embedded_font_regular, &embedded_font_regular_size, 12 },
    [FONT_STRONG] = { embedded_font_bold, &embedded_font_bold_size, 14 },
    [FONT_HEADING] = { embedded_font_bold, &embedded_font_bold_size, 18 },
    [FONT_TITLE] = { embedded_font_bold, &embedded_font_bold_size, 38 },
    [FONT_MONO] = { embedded_font_mono, &embedded_font_mono_size, 12 },
};

static const char *const fallback_paths[FONT_FALLBACK_COUNT] = {
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
};

bool fonts_open(Fonts *fonts)
{
    if (TTF_Init() != 0)
        return false;
    for (Font font = 0; font < FONT_COUNT; font++) {
        SDL_RWops *bytes = SDL_RWFromConstMem(styles[font].bytes, (int)*styles[font].size);
        fonts->faces[font] = TTF_OpenFontRW(bytes, SDL_TRUE, styles[font].points);
        if (!fonts->faces[font])
            return false;
        /* Light hinting keeps the letters' shapes, and placing them between pixels keeps their spacing even.
         */
        TTF_SetFontHinting(fonts->faces[font],
                           font == FONT_MONO ? TTF_HINTING_LIGHT : TTF_HINTING_LIGHT_SUBPIXEL);
    }
    return true;
}

void fonts_close(Fonts *fonts)
{
    for (Font font = 0; font < FONT_COUNT; font++)
        TTF_CloseFont(fonts->faces[font]);
    for (int i = 0; i < FONT_FALLBACK_COUNT; i++)
        TTF_CloseFont(fonts->fallbacks[i]);
    TTF_Quit();
}

int fonts_points(Font font)
{
    return styles[font].points;
}

static void set_size(const Fonts *fonts, TTF_Font *face, Font font)
{
    TTF_SetFontSize(face, (int)lroundf((float)styles[font].points * fonts->scale));
}

void fonts_set_scale(Fonts *fonts, float scale)
{
    fonts->scale = scale;
    for (Font font = 0; font < FONT_COUNT; font++)
        set_size(fonts, fonts->faces[font], font);
}

static int count_missing(TTF_Font *face, const char *text)
{
    int missing = 0;
    while (*text)
        missing += !TTF_GlyphIsProvided32(face, utf8_take(&text));
    return missing;
}

TTF_Font *fonts_for_text(Fonts *fonts, Font font, const char *text)
{
    TTF_Font *best = fonts->faces[font];
    if (count_missing(best, text) == 0)
        return best;
    for (int i = 0; i < FONT_FALLBACK_COUNT; i++) {
        if (!fonts->fallbacks_sought)
            fonts->fallbacks[i] = TTF_OpenFont(fallback_paths[i], styles[font].points);
        if (fonts->fallbacks[i] && count_missing(fonts->fallbacks[i], text) < count_missing(best, text)) {
            best = fonts->fallbacks[i];
            set_size(fonts, best, font);
        }
    }
    fonts->fallbacks_sought = true;
    return best;
}
