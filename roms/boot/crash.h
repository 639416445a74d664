/* Ending a program that cannot go on, and saying why. */
#ifndef BOOT_CRASH_H
#define BOOT_CRASH_H

#include "include/system.h"

/* The handler of every exception that nobody wants. It fills the proc_ variables and calls crash_report(). */
void crash_entry(void);
_Noreturn void crash_report(void);

/* A message is put together in a buffer; each of these returns its new end. */
char *append_text(char *end, const char *text);
char *append_number(char *end, uint32_t value, unsigned base, unsigned least_digits);

/* Shows the message on the ST, under that many bombs, and on the host. */
_Noreturn void stop_program(const char *message, unsigned bombs);

#endif
