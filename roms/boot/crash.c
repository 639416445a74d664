#include "boot/crash.h"

#include "bios/processor.h"
#include "boot/startup.h"
#include "console/console.h"
#include "include/traps.h"
#include "line_a/variables.h"

enum { BUS_ERROR = 2, ADDRESS_ERROR = 3, FIRST_TRAP = 32, TRAP_COUNT = 16, ACCESS_WAS_READ = 0x10 };
enum { PTERM = 0x4C, BOMB_SIZE = 16, ADDRESS_MASK = 0xFFFFFF };

char *append_text(char *end, const char *text)
{
    while ((*end = *text++))
        end++;
    return end;
}

char *append_number(char *end, uint32_t value, unsigned base, unsigned least_digits)
{
    if (value >= base || least_digits > 1)
        end = append_number(end, value / base, base, least_digits ? least_digits - 1 : 0);
    *end++ = "0123456789ABCDEF"[value % base];
    *end = 0;
    return end;
}

/* Not by trap: the program may have taken that, and the host has been told already. */
static void put(char character)
{
    call_with_words(xconout[DEVICE_CONSOLE], WORDS(DEVICE_CONSOLE, (uint8_t)character));
}

static void put_text(const char *text)
{
    while (*text)
        put(*text++);
}

/* Breaks lines between words. */
static void put_paragraph(const char *text)
{
    while (*text) {
        int length = 0;
        while (text[length] > ' ')
            length++;
        if (line_a.cursor_column && line_a.cursor_column + length >= line_a.last_column)
            put_text("\r\n");
        for (; length; length--)
            put(*text++);
        if (*text)
            put_text(*text++ == '\n' ? "\r\n" : " ");
    }
}

static void draw_bombs(unsigned count)
{
    static const uint16_t bomb[BOMB_SIZE] = {
        0x0024, 0x0188, 0x0253, 0x0400, 0x0E12, 0x3F80, 0x7FC0, 0x6FC0,
        0xDFE0, 0xDFE0, 0xFFE0, 0xFFE0, 0x7FC0, 0x7FC0, 0x3F80, 0x0E00
    };
    for (int height = 0; height <= BOMB_SIZE; height += line_a.cell_height)
        put_text("\r\n");
    unsigned top = line_a.cursor_row * line_a.cell_height - BOMB_SIZE - 2;
    for (unsigned y = 0; y < BOMB_SIZE; y++) {
        uint16_t *word = (uint16_t *)(v_bas_ad + (top + y) * line_a.line_bytes);
        for (unsigned i = 0; i < count * line_a.planes && i < line_a.line_bytes / 2U; i++)
            word[i] = bomb[y];
    }
}

void stop_program(const char *message, unsigned bombs)
{
    char line[400];
    append_text(append_text(append_text(line, "lockstep: "), message), "\n");
    tell_host(line);
    reclaim_machine();
    console_reset_modes();
    put_text("\r\n\33J");
    if (bombs)
        draw_bombs(bombs);
    put_paragraph(message);
    put_text("\r\n");
    if (system_can_go_on())
        GEMDOS(PTERM, -1);
    put_paragraph("Reset the machine to go on.\n");
    halt();
}

static char *append_cause(char *end, unsigned vector)
{
    static const char *const causes[] = {
        [2] = "bus error",           [3] = "address error",         [4] = "illegal instruction",
        [5] = "division by zero",    [6] = "CHK out of bounds",     [7] = "TRAPV overflow",
        [8] = "privilege violation", [9] = "trace with no handler", [10] = "Line-A instruction",
        [11] = "Line-F instruction",
    };
    if (vector >= BUS_ERROR && vector < sizeof causes / sizeof *causes)
        return append_text(end, causes[vector]);
    if (vector >= FIRST_TRAP && vector < FIRST_TRAP + TRAP_COUNT)
        return append_text(append_number(append_text(end, "trap #"), vector - FIRST_TRAP, 10, 1),
                           " with no handler");
    return append_number(append_text(end, "exception "), vector, 10, 1);
}

static char *append_address(char *end, const uint16_t *words)
{
    return append_number(append_text(end, " $"), *(const uint32_t *)words & ADDRESS_MASK, 16, 6);
}

void crash_report(void)
{
    char message[128];
    unsigned vector = proc_enum >> 24;
    char *end = append_cause(append_text(message, "The program crashed: "), vector);
    if (vector == BUS_ERROR || vector == ADDRESS_ERROR) {
        end = append_address(append_text(end, proc_stk[0] & ACCESS_WAS_READ ? " reading" : " writing"),
                             proc_stk + 1);
        end = append_address(append_text(end, ", near"), proc_stk + 5);
    } else {
        end = append_address(append_text(end, " at"), proc_stk + 1);
    }
    append_text(end, ".");
    stop_program(message, vector);
}
