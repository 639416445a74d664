#include "media/buffer.h"

#include <stdlib.h>
#include <string.h>

void buffer_add(Buffer *buffer, const void *bytes, size_t count)
{
    if (buffer->failed || count == 0)
        return;
    if (count > buffer->capacity - buffer->size) {
        size_t capacity = buffer->size + (count > buffer->size ? count : buffer->size);
        uint8_t *grown = realloc(buffer->bytes, capacity);
        if (!grown) {
            buffer->failed = true;
            return;
        }
        buffer->bytes = grown;
        buffer->capacity = capacity;
    }
    if (bytes)
        memcpy(buffer->bytes + buffer->size, bytes, count);
    else
        memset(buffer->bytes + buffer->size, 0, count);
    buffer->size += count;
}

void buffer_add_byte(Buffer *buffer, uint8_t value)
{
    buffer_add(buffer, &value, 1);
}

void buffer_add_be16(Buffer *buffer, uint16_t value)
{
    buffer_add(buffer, (uint8_t[]){ value >> 8, value & 0xFF }, 2);
}

void buffer_add_be32(Buffer *buffer, uint32_t value)
{
    buffer_add_be16(buffer, value >> 16);
    buffer_add_be16(buffer, value & 0xFFFF);
}

void buffer_add_be64(Buffer *buffer, uint64_t value)
{
    buffer_add_be32(buffer, value >> 32);
    buffer_add_be32(buffer, (uint32_t)value);
}

bool buffer_check(Buffer *buffer, Error *error)
{
    if (!buffer->failed)
        return true;
    buffer_free(buffer);
    return error_set(error, "out of memory");
}

void buffer_free(Buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (Buffer){ 0 };
}
