/* The VT52, by what it leaves on the screen. */
#include "check.h"

static LineA *variables;
static uint8_t *screen;

static void print(const char *text)
{
    while (*text)
        Bconout(DEVICE_CONSOLE, (uint8_t)*text++);
}

static bool cell_is(int column, int row, uint8_t character, unsigned ink, unsigned paper)
{
    const uint8_t *cell =
        screen + row * variables->row_bytes + column / 2 * 2 * variables->planes + column % 2;
    for (unsigned line = 0; line < variables->cell_height; line++) {
        uint8_t glyph = variables->font_data[line * 256 + character];
        for (unsigned plane = 0; plane < variables->planes; plane++)
            if (cell[line * variables->line_bytes + 2 * plane] !=
                (uint8_t)((ink >> plane & 1 ? glyph : 0) | (paper >> plane & 1 ? ~glyph : 0)))
                return false;
    }
    return true;
}

/* Rows are separated by slashes. */
static bool shows(const char *text)
{
    for (int row = 0, column = 0; *text; text++, column++) {
        if (*text == '/') {
            row++;
            column = -1;
        } else if (!cell_is(column, row, *text, 15, 0)) {
            return false;
        }
    }
    return true;
}

static bool cursor_after(const char *text, int column, int row)
{
    print(text);
    return variables->cursor_column == column && variables->cursor_row == row;
}

static bool leaves(const char *command, const char *text)
{
    print("\33Eabc\r\ndef\r\nghi\33Y!!");
    print(command);
    return shows(text);
}

static void check_movement(void)
{
    int last = variables->last_column;
    CHECK(cursor_after("\33E\33A\33D\b", 0, 0));
    CHECK(cursor_after("\33B\33C\33C", 2, 1));
    CHECK(cursor_after("\t\t\b", 15, 1));
    CHECK(cursor_after("\n\v\f\33j\r", 0, 4));
    CHECK(cursor_after("\33k", 15, 4));
    CHECK(cursor_after("\33Y%*", 10, 5));
    CHECK(cursor_after("\33Y~~\33B\33C", last, 24));
    CHECK(cursor_after("\33w\33Y ~ab", last, 0));
    CHECK(cell_is(last, 0, 'b', 15, 0));
    CHECK(cursor_after("\33vcd", 1, 1));
    CHECK(cursor_after("\33H\33?\1", 0, 0));
}

static void check_editing(void)
{
    CHECK(leaves("", "abc /def /ghi /    "));
    CHECK(leaves("\33J", "abc/d  /   "));
    CHECK(leaves("\33K", "abc/d  /ghi"));
    CHECK(leaves("\33d", "   /  f/ghi"));
    CHECK(leaves("\33o", "abc/  f/ghi"));
    CHECK(leaves("\33lx", "abc/x  /ghi"));
    CHECK(leaves("\33Lx", "abc/x  /def/ghi"));
    CHECK(leaves("\33Mx", "abc/xhi/   "));
    CHECK(leaves("\33I\33Ix", " x /abc/def"));
    CHECK(leaves("\33Y8 \n", "def/ghi/   "));
}

static void check_looks(void)
{
    print("\33E\33pa\33q\33b%\33c*\x8E\33K\33b/\33c ");
    Bconout(DEVICE_RAW_CONSOLE, '\r');
    CHECK(cell_is(0, 0, 'a', 0, 15));
    CHECK(cell_is(1, 0, 0x8E, 5, 10));
    CHECK(cell_is(2, 0, '\r', 15, 0));
    CHECK(cell_is(variables->last_column, 0, ' ', 0, 10));
    print("\33c!\33E\33c ");
    CHECK(cell_is(5, 24, ' ', 0, 1));

    print("\33Ex\b\33e");
    CHECK(cell_is(0, 0, 'x', 0, 15));
    wait_frames(40);
    CHECK(cell_is(0, 0, 'x', 15, 0));
    print("\33C");
    Cursconf(3, 0);
    wait_frames(40);
    CHECK(shows("x"));
    if (!(Supexec(is_emutos) & 0xFF)) /* where a steady cursor does not show */
        CHECK(cell_is(1, 0, ' ', 0, 15));
    Cursconf(0, 0);
    CHECK(shows("x "));
}

void test(void)
{
    variables = line_a_variables();
    screen = Logbase();
    call_line_a(10, &(Registers){ 0 });
    print("\33f");
    check_movement();
    check_editing();
    check_looks();
}
