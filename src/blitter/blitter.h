/* The blitter's registers and data path. It keeps no time and owns no bus: it says which access it wants
   next, and is told when that has been made. */
#ifndef BLITTER_BLITTER_H
#define BLITTER_BLITTER_H

#include <stdbool.h>
#include <stdint.h>

/* Offsets from $FF8A00. */
typedef enum {
    BLITTER_HALFTONE = 0x00,
    BLITTER_SOURCE_X_INCREMENT = 0x20,
    BLITTER_SOURCE_Y_INCREMENT = 0x22,
    BLITTER_SOURCE_HIGH = 0x24,
    BLITTER_SOURCE_LOW = 0x26,
    BLITTER_FIRST_MASK = 0x28,
    BLITTER_MIDDLE_MASK = 0x2A,
    BLITTER_LAST_MASK = 0x2C,
    BLITTER_DESTINATION_X_INCREMENT = 0x2E,
    BLITTER_DESTINATION_Y_INCREMENT = 0x30,
    BLITTER_DESTINATION_HIGH = 0x32,
    BLITTER_DESTINATION_LOW = 0x34,
    BLITTER_X_COUNT = 0x36,
    BLITTER_Y_COUNT = 0x38,
    BLITTER_HOP = 0x3A, /* this and the next three are bytes */
    BLITTER_OPERATION = 0x3B,
    BLITTER_CONTROL = 0x3C,
    BLITTER_SKEW = 0x3D,
    BLITTER_REGISTERS_SIZE = 0x40
} BlitterRegister;

enum { BLITTER_HOP_HALFTONE = 1, BLITTER_HOP_SOURCE = 2 };
enum { BLITTER_BUSY = 0x80, BLITTER_HOG = 0x40, BLITTER_SMUDGE = 0x20, BLITTER_LINE = 0x0F }; /* control */
enum { BLITTER_FXSR = 0x80, BLITTER_NFSR = 0x40, BLITTER_SHIFT = 0x0F };                      /* skew */

/* The accesses for one word, in their order. All but the last may be left out. */
typedef enum {
    BLITTER_READ_EXTRA_SOURCE,
    BLITTER_READ_SOURCE,
    BLITTER_READ_DESTINATION,
    BLITTER_WRITE
} BlitterStep;

typedef struct {
    uint32_t address;
    int16_t x_increment, y_increment;
} BlitterPointer;

typedef struct {
    uint16_t halftone[16];
    BlitterPointer source, destination;
    uint16_t first_mask, middle_mask, last_mask;
    uint16_t width, x_count, y_count; /* 0 counts as 65536 */
    uint8_t hop, operation, control, skew;
    bool armed;        /* the Y count has been written since it last ran out */
    uint8_t step;      /* a BlitterStep: the earlier ones are done for this word */
    uint32_t buffer;   /* the last two source words */
    uint16_t old_word; /* as read from the destination */
    uint16_t bus_word; /* the last that it read or wrote */
} Blitter;

typedef struct {
    BlitterStep step;
    uint32_t address;
    uint16_t data; /* of a write */
} BlitterAccess;

/* RAM that can be used with no side effects. Reads may go from `start` to `end`, writes from `write_start` to
   `write_end`. `bytes` is address 0. */
typedef struct {
    uint8_t *bytes;
    uint32_t start, end, write_start, write_end;
} BlitterRam;

void blitter_reset(Blitter *blitter);
/* A word, at an even offset. */
uint16_t blitter_read(const Blitter *blitter, unsigned offset);
void blitter_write_word(Blitter *blitter, unsigned offset, uint16_t value);
void blitter_write_byte(Blitter *blitter, unsigned offset, uint8_t value);

/* For a busy blitter. `data` is the word that was read or written. */
BlitterAccess blitter_next_access(const Blitter *blitter);
void blitter_complete(Blitter *blitter, BlitterStep step, uint16_t data);
/* The same as up to `limit` of those, faster. It does whole words, stops short of any that leaves `ram`, and
   returns the number of accesses that it made. */
int blitter_run_in_ram(Blitter *blitter, const BlitterRam *ram, int limit);
/* Roughly, from the start of the present line. */
int64_t blitter_accesses_left(const Blitter *blitter);

static inline bool blitter_is_busy(const Blitter *blitter)
{
    return blitter->control & BLITTER_BUSY;
}

#endif
