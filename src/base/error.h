/* Why something was refused, in words for the user. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

#include "base/compiler.h"

typedef struct {
    char text[1024];
} Error;

/* Both return false, so that a failing function can end with `return error_set(...)`. */
bool error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);
/* Puts "name: " in front. Parsers give the cause; whoever opened the file adds its name. */
bool error_name(Error *error, const char *name);

#endif
