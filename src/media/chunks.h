/* The wrapping of saved states and recordings: a signature, a version, tagged and compressed chunks, and a
   checksum. docs/states.md gives the layout. */
#ifndef MEDIA_CHUNKS_H
#define MEDIA_CHUNKS_H

#include "media/buffer.h"

enum { CHUNKS_SIGNATURE_SIZE = 8 };

typedef struct {
    const char *signature;
    unsigned version; /* the latest */
    const char *noun; /* "saved state" */
} ChunkFormat;

extern const ChunkFormat state_format, recording_format;

void chunks_begin(Buffer *file, const ChunkFormat *format);
/* Frees the body. */
void chunks_add(Buffer *file, const char *tag, Buffer *body);
/* False, with the file freed, if memory ran out at any point. */
bool chunks_end(Buffer *file, Error *error);

/* The chunks that are still to be read. */
typedef struct {
    const uint8_t *at, *end;
} Chunks;

bool chunks_recognise(const ChunkFormat *format, const uint8_t *bytes, size_t size);
/* Checks the version, the checksum and that each chunk is whole. */
bool chunks_open(Chunks *chunks, const ChunkFormat *format, const uint8_t *bytes, size_t size, Error *error);
/* Moves on to the next chunk with this tag, if there is one. */
bool chunks_seek(Chunks *chunks, const char *tag);
/* Unpacks the next chunk with this tag, of at most `limit` bytes, and moves past it. */
bool chunks_take(Chunks *chunks, const char *tag, size_t limit, Buffer *body, Error *error);

/* ---- Inside a body ---- */

/* Reading past the end gives zeros and empty texts, and is remembered. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool overrun;
} Cursor;

Cursor cursor_on(const Buffer *body);
uint64_t cursor_number(Cursor *cursor, size_t width);
const char *cursor_text(Cursor *cursor);
/* With its zero; NULL as the empty text. */
void chunk_add_text(Buffer *body, const char *text);

#endif
