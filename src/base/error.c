#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool error_set(Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return false;
}

bool error_name(Error *error, const char *name)
{
    Error cause = *error;
    /* A very long name is cut, so that the cause always shows. */
    return error_set(error, "%.512s: %.500s", name, cause.text);
}
