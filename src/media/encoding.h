/* Text from other systems. */
#ifndef MEDIA_ENCODING_H
#define MEDIA_ENCODING_H

#include "media/buffer.h"

/* Replaces `text` with the bytes in UTF-8, and a zero that its size does not count. `encoding` is as iconv
   names it. False if they are not valid in it. */
bool encoding_to_utf8(Buffer *text, const char *encoding, const uint8_t *bytes, size_t size);

#endif
