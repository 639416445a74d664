#include "launcher/parts.h"

char *text_copy(char *to, const char *text)
{
    while ((*to = *text++) != '\0')
        to++;
    return to;
}

char *text_number(char *to, uint32_t number, int width, char filler)
{
    char digits[10];
    int count = 0;
    do
        digits[count++] = (char)('0' + number % 10);
    while ((number /= 10) != 0);
    while (width-- > count)
        *to++ = filler;
    while (count > 0)
        *to++ = digits[--count];
    *to = '\0';
    return to;
}

bool text_ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), end_length = strlen(end);
    return length >= end_length && memcmp(text + length - end_length, end, end_length) == 0;
}

char *text_last_name(const char *path)
{
    const char *name = path;
    for (; *path; path++)
        if (*path == '\\')
            name = path + 1;
    return (char *)name;
}
