/* The Atari character set. Its lower half is taken as ASCII. */
#ifndef MEDIA_CHARSET_H
#define MEDIA_CHARSET_H

#include <stdint.h>

uint32_t charset_to_unicode(uint8_t character);
/* -1 if the ST has no such character. */
int charset_from_unicode(uint32_t code);

#endif
