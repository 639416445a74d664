/* Bytes that grow. Running out of memory is remembered, so that a writer need check only once, at its end. */
#ifndef MEDIA_BUFFER_H
#define MEDIA_BUFFER_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
    bool failed;
} Buffer;

/* Adds zeros if `bytes` is NULL. */
void buffer_add(Buffer *buffer, const void *bytes, size_t count);
void buffer_add_byte(Buffer *buffer, uint8_t value);
void buffer_add_be16(Buffer *buffer, uint16_t value);
void buffer_add_be32(Buffer *buffer, uint32_t value);
void buffer_add_be64(Buffer *buffer, uint64_t value);
/* False, with the buffer freed, if anything could not be added. */
bool buffer_check(Buffer *buffer, Error *error);
void buffer_free(Buffer *buffer);

/* Whether `count` bytes at `offset` lie within `size`, whatever a file claims for either. */
static inline bool fits_within(uint64_t offset, uint64_t count, uint64_t size)
{
    return offset <= size && count <= size - offset;
}

#endif
