/* The names that stand for a value in expressions. */
#ifndef MONITOR_VARIABLES_H
#define MONITOR_VARIABLES_H

#include "monitor/monitor.h"

/* The number of the register, as in edits.h, or -1. */
int variables_find_register(const char *name);
/* Registers, flags, the beam, the stopwatch and the running program's segments. */
bool variables_find(const Monitor *monitor, const char *name, int64_t *value);

/* Calls `visit` with every name that an expression may use, symbols and hardware registers too. */
void variables_visit(const Monitor *monitor, void (*visit)(void *context, const char *name), void *context);

#endif
