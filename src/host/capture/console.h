/* Turns what goes through the ST's VT52 console into plain text. */
#ifndef HOST_CONSOLE_H
#define HOST_CONSOLE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Starts as all zeroes. */
typedef struct {
    bool escaped;
    int arguments_left;
} Console;

/* Escape sequences and control characters are left out, except for tabs and line feeds. */
void console_put(Console *console, uint8_t character, FILE *stream);

#endif
