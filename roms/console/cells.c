#include "console/cells.h"

#include "include/library.h"
#include "line_a/variables.h"

static uint8_t *row_address(uint16_t row)
{
    return v_bas_ad + (uint32_t)row * line_a.row_bytes + line_a.first_cell_offset;
}

/* A cell is one byte of each plane's word. */
uint8_t *cell_address(unsigned column, unsigned row)
{
    return row_address(row) + (uint32_t)(uint16_t)(column & ~1) * line_a.planes + (column & 1);
}

static void fill_plane(uint8_t *byte, uint8_t value)
{
    unsigned step = line_a.line_bytes;
    for (uint16_t lines = line_a.cell_height; lines; lines--, byte += step)
        *byte = value;
}

static void draw_plane(uint8_t *byte, const uint8_t *glyph, uint8_t inversion)
{
    unsigned step = line_a.line_bytes, glyph_step = line_a.font_form_bytes;
    for (uint16_t lines = line_a.cell_height; lines; lines--, byte += step, glyph += glyph_step)
        *byte = *glyph ^ inversion;
}

bool cell_draw(uint8_t *cell, unsigned character, unsigned ink, unsigned paper)
{
    if (character < line_a.font_first || character > line_a.font_last)
        return false;
    const uint8_t *glyph = line_a.font_data + line_a.font_offsets[character - line_a.font_first] / 8;
    for (unsigned plane = line_a.planes; plane; plane--, cell += 2, ink >>= 1, paper >>= 1) {
        uint8_t background = paper & 1 ? 0xFF : 0;
        if ((ink ^ paper) & 1)
            draw_plane(cell, glyph, background);
        else
            fill_plane(cell, background);
    }
    return true;
}

void cell_invert(uint8_t *cell)
{
    for (unsigned line = line_a.cell_height; line; line--, cell += line_a.line_bytes)
        for (unsigned plane = 0; plane < line_a.planes; plane++)
            cell[2 * plane] ^= 0xFF;
}

void cells_erase(unsigned row, unsigned first_column, unsigned last_column)
{
    for (unsigned column = first_column; column <= last_column; column++) {
        uint8_t *cell = cell_address(column, row);
        for (unsigned plane = 0; plane < line_a.planes; plane++)
            fill_plane(cell + 2 * plane, line_a.paper >> plane & 1 ? 0xFF : 0);
    }
}

void cells_erase_rows(int first, int last)
{
    if (first > last)
        return;
    uint8_t *start = row_address(first);
    size_t size = row_address(last + 1) - start;
    unsigned text_bytes = (line_a.last_column + 1) * line_a.planes, all_planes = (1 << line_a.planes) - 1;
    unsigned paper = line_a.paper & all_planes;
    if (text_bytes == line_a.line_bytes && (paper == 0 || paper == all_planes)) {
        memset(start, paper ? 0xFF : 0, size);
        return;
    }
    cells_erase(first, 0, line_a.last_column);
    for (uint8_t *line = start + line_a.row_bytes; line < start + size; line += line_a.line_bytes)
        memcpy(line, start, text_bytes);
}

void cells_scroll_up(int row)
{
    memmove(row_address(row), row_address(row + 1), (line_a.last_row - row) * line_a.row_bytes);
    cells_erase_rows(line_a.last_row, line_a.last_row);
}

void cells_scroll_down(int row)
{
    memmove(row_address(row + 1), row_address(row), (line_a.last_row - row) * line_a.row_bytes);
    cells_erase_rows(row, row);
}
