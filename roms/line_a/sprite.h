/* Sprites of 16 by 16 pixels, which keep what they cover. */
#ifndef LINE_A_SPRITE_H
#define LINE_A_SPRITE_H

#include "line_a/variables.h"

void sprite_draw(int x, int y, const Sprite *sprite, SpriteBackground *background);
void sprite_undraw(SpriteBackground *background);

#endif
