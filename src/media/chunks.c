#include "media/chunks.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/bytes.h"

const ChunkFormat state_format = { "LOCKSTAT", 1, "saved state" };
const ChunkFormat recording_format = { "LOCKPLAY", 1, "recording" };

enum {
    FILE_HEADER_SIZE = CHUNKS_SIGNATURE_SIZE + 2,
    CHECKSUM_SIZE = 4,
    TAG_SIZE = 4,
    PACKED_SIZE = 4, /* offsets in a chunk */
    PLAIN_SIZE = 8,
    CHUNK_HEADER_SIZE = 12,
};

static uint32_t checksum(const uint8_t *bytes, size_t size)
{
    return (uint32_t)crc32_z(0, bytes, size);
}

/* ---- Writing ---- */

void chunks_begin(Buffer *file, const ChunkFormat *format)
{
    *file = (Buffer){ 0 };
    buffer_add(file, format->signature, CHUNKS_SIGNATURE_SIZE);
    buffer_add_be16(file, (uint16_t)format->version);
}

void chunks_add(Buffer *file, const char *tag, Buffer *body)
{
    uLongf size = compressBound(body->size);
    uint8_t *packed = body->failed || size > UINT32_MAX ? NULL : malloc(size);
    /* The game waits while a state is saved. */
    if (packed && compress2(packed, &size, body->bytes, body->size, Z_BEST_SPEED) == Z_OK) {
        buffer_add(file, tag, TAG_SIZE);
        buffer_add_be32(file, (uint32_t)size);
        buffer_add_be32(file, (uint32_t)body->size);
        buffer_add(file, packed, size);
    } else {
        file->failed = true;
    }
    free(packed);
    buffer_free(body);
}

bool chunks_end(Buffer *file, Error *error)
{
    buffer_add_be32(file, checksum(file->bytes, file->size));
    return buffer_check(file, error);
}

/* ---- Reading ---- */

bool chunks_recognise(const ChunkFormat *format, const uint8_t *bytes, size_t size)
{
    return size >= CHUNKS_SIGNATURE_SIZE && memcmp(bytes, format->signature, CHUNKS_SIGNATURE_SIZE) == 0;
}

static const uint8_t *after(const uint8_t *chunk)
{
    return chunk + CHUNK_HEADER_SIZE + load_be32(chunk + PACKED_SIZE);
}

static bool are_whole(Chunks chunks)
{
    for (; chunks.at < chunks.end; chunks.at = after(chunks.at)) {
        size_t left = (size_t)(chunks.end - chunks.at);
        if (left < CHUNK_HEADER_SIZE || load_be32(chunks.at + PACKED_SIZE) > left - CHUNK_HEADER_SIZE)
            return false;
    }
    return true;
}

bool chunks_open(Chunks *chunks, const ChunkFormat *format, const uint8_t *bytes, size_t size, Error *error)
{
    if (!chunks_recognise(format, bytes, size))
        return error_set(error, "it is not a Lockstep %s", format->noun);
    if (size < FILE_HEADER_SIZE + CHECKSUM_SIZE)
        return error_set(error, "the %s is cut short", format->noun);
    unsigned version = load_be16(bytes + CHUNKS_SIGNATURE_SIZE);
    if (version < 1 || version > format->version)
        return error_set(error, "it is a %s of version %u, and this Lockstep knows them up to version %u",
                         format->noun, version, format->version);
    *chunks = (Chunks){ bytes + FILE_HEADER_SIZE, bytes + size - CHECKSUM_SIZE };
    return (checksum(bytes, size - CHECKSUM_SIZE) == load_be32(chunks->end) && are_whole(*chunks)) ||
           error_set(error, "the %s is damaged or cut short", format->noun);
}

bool chunks_seek(Chunks *chunks, const char *tag)
{
    while (chunks->at < chunks->end && memcmp(chunks->at, tag, TAG_SIZE) != 0)
        chunks->at = after(chunks->at);
    return chunks->at < chunks->end;
}

bool chunks_take(Chunks *chunks, const char *tag, size_t limit, Buffer *body, Error *error)
{
    *body = (Buffer){ 0 };
    if (!chunks_seek(chunks, tag))
        return error_set(error, "it is damaged: its %s chunk is missing", tag);
    const uint8_t *chunk = chunks->at;
    chunks->at = after(chunk);
    uLongf size = load_be32(chunk + PLAIN_SIZE);
    if (size == 0 || size > limit)
        return error_set(error, "it is damaged: its %s chunk has an impossible size", tag);
    buffer_add(body, NULL, size);
    if (!buffer_check(body, error))
        return false;
    if (uncompress(body->bytes, &size, chunk + CHUNK_HEADER_SIZE, load_be32(chunk + PACKED_SIZE)) == Z_OK &&
        size == body->size)
        return true;
    buffer_free(body);
    return error_set(error, "it is damaged: its %s chunk cannot be unpacked", tag);
}

/* ---- Inside a body ---- */

Cursor cursor_on(const Buffer *body)
{
    return (Cursor){ body->bytes, body->size, false };
}

static const uint8_t *take(Cursor *cursor, size_t size)
{
    cursor->overrun |= size > cursor->size;
    if (cursor->overrun)
        return NULL;
    cursor->bytes += size;
    cursor->size -= size;
    return cursor->bytes - size;
}

uint64_t cursor_number(Cursor *cursor, size_t width)
{
    const uint8_t *bytes = take(cursor, width);
    uint64_t number = 0;
    for (size_t i = 0; bytes && i < width; i++)
        number = number << 8 | bytes[i];
    return number;
}

const char *cursor_text(Cursor *cursor)
{
    const uint8_t *text = take(cursor, strnlen((const char *)cursor->bytes, cursor->size) + 1);
    return text ? (const char *)text : "";
}

void chunk_add_text(Buffer *body, const char *text)
{
    buffer_add(body, text, text ? strlen(text) + 1 : 1);
}
