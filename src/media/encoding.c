#include "media/encoding.h"

#include <iconv.h>

bool encoding_to_utf8(Buffer *text, const char *encoding, const uint8_t *bytes, size_t size)
{
    enum { GROWTH = 3 };
    text->size = 0;
    buffer_add(text, NULL, GROWTH * size + 1);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *from = (char *)bytes, *to = (char *)text->bytes;
    size_t room = GROWTH * size;
    bool converted = !text->failed && iconv(converter, &from, &size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (converted)
        text->size = (size_t)(to - (char *)text->bytes);
    return converted;
}
