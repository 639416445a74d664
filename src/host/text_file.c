#include "host/text_file.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with(const uint8_t *bytes, size_t size, const char *mark)
{
    return size >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

static char *from_utf16(const uint8_t *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if ((intptr_t)converter == -1)
        return NULL;
    size_t room = 2 * size;
    char *text = calloc(room + 1, 1), *end = text, *from = (char *)bytes;
    if (text && iconv(converter, &from, &size, &end, &room) == (size_t)-1) {
        free(text);
        text = NULL;
    }
    iconv_close(converter);
    return text;
}

char *text_decode(const uint8_t *bytes, size_t size)
{
    if (starts_with(bytes, size, "\xFF\xFE") || starts_with(bytes, size, "\xFE\xFF"))
        return from_utf16(bytes, size);
    size_t mark = starts_with(bytes, size, "\xEF\xBB\xBF") ? 3 : 0;
    return memchr(bytes, 0, size) ? NULL : strndup((const char *)bytes + mark, size - mark);
}

char *text_file_read(const char *path, size_t limit, Error *error)
{
    size_t size;
    uint8_t *bytes = file_read(path, limit, &size, error);
    char *text = bytes ? text_decode(bytes, size) : NULL;
    if (bytes && !text)
        error_set(error, "%s: not a text file in UTF-8 or UTF-16", path);
    free(bytes);
    return text;
}
