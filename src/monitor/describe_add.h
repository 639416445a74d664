/* For putting a Description together. */
#ifndef MONITOR_DESCRIBE_ADD_H
#define MONITOR_DESCRIBE_ADD_H

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "monitor/describe.h"

/* What does not fit is left out. */
PRINTF_LIKE(2) static inline void describe_add(Description *description, const char *format, ...)
{
    size_t used = strlen(description->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(description->text + used, sizeof description->text - used, format, arguments);
    va_end(arguments);
}

#endif
