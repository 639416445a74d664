/* The console's character cells, in the logical screen. */
#ifndef CONSOLE_CELLS_H
#define CONSOLE_CELLS_H

#include "include/system.h"

uint8_t *cell_address(unsigned column, unsigned row);
/* False if the font lacks the character. */
bool cell_draw(uint8_t *cell, unsigned character, unsigned ink, unsigned paper);
void cell_invert(uint8_t *cell);
/* Both ends are included. */
void cells_erase(unsigned row, unsigned first_column, unsigned last_column);
void cells_erase_rows(int first, int last);
/* These move the rows from that one down, and erase the row that is left over. */
void cells_scroll_up(int row);
void cells_scroll_down(int row);

#endif
