#include "monitor/language/values.h"

#include <string.h>

static bool take_one(Arguments *arguments, Values *values)
{
    uint8_t *next = values->bytes + values->count;
    size_t room = sizeof values->bytes - values->count;
    unsigned size = arguments->size ? arguments->size : 1;
    if (room <= size)
        return error_set(arguments->error, "the values must come to less than %zu bytes",
                         sizeof values->bytes);
    if (arguments_are_left(arguments) && *arguments->rest == '"') {
        if (!arguments_text(arguments, "the text", (char *)next, room))
            return false;
        values->count += strlen((char *)next);
        return true;
    }
    int64_t value, limit = (int64_t)1 << 8 * size;
    if (!arguments_number(arguments,
                          size == 1   ? "a byte VALUE"
                          : size == 2 ? "a word VALUE"
                                      : "a long VALUE",
                          -limit / 2, limit - 1, &value))
        return false;
    while (size-- > 0)
        values->bytes[values->count++] = (uint8_t)(value >> 8 * size);
    return true;
}

bool values_take(Arguments *arguments, Values *values)
{
    values->count = 0;
    do {
        if (!take_one(arguments, values))
            return false;
    } while (values->count == 0 || arguments_are_left(arguments));
    return true;
}
