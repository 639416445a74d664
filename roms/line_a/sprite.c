#include "line_a/sprite.h"

#include "line_a/shapes.h"

enum { SIZE = 16, SAVED = 0x01, TWO_WORDS = 0x02 };

static void save(SpriteBackground *background, bool restoring)
{
    unsigned count = background->status & TWO_WORDS ? 2 * line_a.planes : line_a.planes;
    uint16_t *kept = background->words;
    uint8_t *line = (uint8_t *)background->address;
    for (int row = background->rows; row > 0; row--, line += line_a.line_bytes) {
        uint16_t *word = (uint16_t *)line, *end = word + count;
        if (restoring) {
            while (word < end)
                *word++ = *kept++;
        } else {
            while (word < end)
                *kept++ = *word++;
        }
    }
}

/* In the XOR format, the image inverts the screen where there is no mask. */
static inline void draw_word(uint16_t *word, const Sprite *sprite, uint16_t mask, uint16_t image)
{
    uint16_t inverted = sprite->format < 0 ? image & ~mask : 0, front = image & ~inverted,
             back = mask & ~image;
    uint16_t keep = ~(front | back), foreground = sprite->foreground, background = sprite->background;
    for (uint16_t plane = line_a.planes; plane; plane--, word++, foreground >>= 1, background >>= 1)
        *word = ((*word & keep) | (foreground & 1 ? front : 0) | (background & 1 ? back : 0)) ^ inverted;
}

void sprite_draw(int x, int y, const Sprite *sprite, SpriteBackground *background)
{
    x -= sprite->hot_x;
    y -= sprite->hot_y;
    int first_row = y < 0 ? -y : 0, end_row = y + SIZE > line_a.height ? line_a.height - y : SIZE;
    bool has_left = x >= 0 && x<line_a.width, has_right = x> - SIZE && (x | 15) + 1 < line_a.width;
    background->status = 0;
    if (first_row >= end_row || (!has_left && !has_right))
        return;
    background->rows = end_row - first_row;
    background->address = screen_word(has_left ? x : 0, y + first_row);
    background->status = has_left && has_right ? SAVED | TWO_WORDS : SAVED;
    save(background, false);
    uint8_t *line = (uint8_t *)screen_word(x, y + first_row);
    unsigned shift = SIZE - (x & 15);
    for (int row = first_row; row < end_row; row++, line += line_a.line_bytes) {
        uint32_t mask = (uint32_t)sprite->rows[row].mask << shift,
                 image = (uint32_t)sprite->rows[row].image << shift;
        if (has_left)
            draw_word((uint16_t *)line, sprite, mask >> 16, image >> 16);
        if (has_right && (uint16_t)(mask | image))
            draw_word((uint16_t *)line + line_a.planes, sprite, mask, image);
    }
}

void sprite_undraw(SpriteBackground *background)
{
    if (background->status & SAVED)
        save(background, true);
    background->status &= ~SAVED;
}
