#include "blitter/blitter.h"

#include "base/bytes.h"
#include "base/compiler.h"

enum { ADDRESS_MASK = 0xFFFFFE, ALL_ONES = 0xFFFF, UNUSED_CONTROL = 0x10, UNUSED_SKEW = 0x30 };

/* ---- The registers ---- */

void blitter_reset(Blitter *blitter)
{
    blitter->control &= ~(BLITTER_BUSY | BLITTER_HOG);
    blitter->step = 0;
}

uint16_t blitter_read(const Blitter *blitter, unsigned offset)
{
    if (offset < BLITTER_SOURCE_X_INCREMENT)
        return blitter->halftone[offset / 2];
    switch (offset) {
    case BLITTER_SOURCE_X_INCREMENT: return (uint16_t)blitter->source.x_increment;
    case BLITTER_SOURCE_Y_INCREMENT: return (uint16_t)blitter->source.y_increment;
    case BLITTER_SOURCE_HIGH: return (uint16_t)(blitter->source.address >> 16);
    case BLITTER_SOURCE_LOW: return (uint16_t)blitter->source.address;
    case BLITTER_FIRST_MASK: return blitter->first_mask;
    case BLITTER_MIDDLE_MASK: return blitter->middle_mask;
    case BLITTER_LAST_MASK: return blitter->last_mask;
    case BLITTER_DESTINATION_X_INCREMENT: return (uint16_t)blitter->destination.x_increment;
    case BLITTER_DESTINATION_Y_INCREMENT: return (uint16_t)blitter->destination.y_increment;
    case BLITTER_DESTINATION_HIGH: return (uint16_t)(blitter->destination.address >> 16);
    case BLITTER_DESTINATION_LOW: return (uint16_t)blitter->destination.address;
    case BLITTER_X_COUNT: return blitter->x_count;
    case BLITTER_Y_COUNT: return blitter->y_count;
    case BLITTER_HOP: return (uint16_t)(blitter->hop << 8 | blitter->operation);
    case BLITTER_CONTROL: return (uint16_t)(blitter->control << 8 | blitter->skew);
    default: return 0;
    }
}

static void set_high(BlitterPointer *pointer, uint32_t value)
{
    pointer->address = (value << 16 | (pointer->address & 0xFFFF)) & ADDRESS_MASK;
}

static void set_low(BlitterPointer *pointer, uint32_t value)
{
    pointer->address = ((pointer->address & ~0xFFFFU) | value) & ADDRESS_MASK;
}

void blitter_write_word(Blitter *blitter, unsigned offset, uint16_t value)
{
    int16_t increment = (int16_t)(value & ~1);
    switch (offset) {
    case BLITTER_SOURCE_X_INCREMENT: blitter->source.x_increment = increment; break;
    case BLITTER_SOURCE_Y_INCREMENT: blitter->source.y_increment = increment; break;
    case BLITTER_SOURCE_HIGH: set_high(&blitter->source, value); break;
    case BLITTER_SOURCE_LOW: set_low(&blitter->source, value); break;
    case BLITTER_FIRST_MASK: blitter->first_mask = value; break;
    case BLITTER_MIDDLE_MASK: blitter->middle_mask = value; break;
    case BLITTER_LAST_MASK: blitter->last_mask = value; break;
    case BLITTER_DESTINATION_X_INCREMENT: blitter->destination.x_increment = increment; break;
    case BLITTER_DESTINATION_Y_INCREMENT: blitter->destination.y_increment = increment; break;
    case BLITTER_DESTINATION_HIGH: set_high(&blitter->destination, value); break;
    case BLITTER_DESTINATION_LOW: set_low(&blitter->destination, value); break;
    case BLITTER_X_COUNT: blitter->width = blitter->x_count = value; break;
    case BLITTER_Y_COUNT:
        blitter->y_count = value;
        blitter->armed = true;
        blitter->step = 0;
        break;
    case BLITTER_HOP:
    case BLITTER_CONTROL:
        blitter_write_byte(blitter, offset, (uint8_t)(value >> 8));
        blitter_write_byte(blitter, offset + 1, (uint8_t)value);
        break;
    default:
        if (offset < BLITTER_SOURCE_X_INCREMENT)
            blitter->halftone[offset / 2] = value;
    }
}

/* The word registers ignore it. */
void blitter_write_byte(Blitter *blitter, unsigned offset, uint8_t value)
{
    switch (offset) {
    case BLITTER_HOP: blitter->hop = value & (BLITTER_HOP_HALFTONE | BLITTER_HOP_SOURCE); break;
    case BLITTER_OPERATION: blitter->operation = value & 0x0F; break;
    case BLITTER_CONTROL:
        blitter->control = value & ~UNUSED_CONTROL;
        if (!blitter->armed && blitter_is_busy(blitter))
            blitter->control &= ~(BLITTER_BUSY | BLITTER_HOG);
        break;
    case BLITTER_SKEW: blitter->skew = value & ~UNUSED_SKEW; break;
    default: break;
    }
}

/* ---- The data path ---- */

/* The operation is a truth table: bit 0 for S and D, bit 1 for S alone, bit 2 for D alone, bit 3 for neither.
 */
ALWAYS_INLINE unsigned combine(unsigned operation, unsigned source, unsigned destination)
{
    unsigned with_source = (destination & -(operation & 1)) | (~destination & -(operation >> 1 & 1));
    unsigned without_source = (destination & -(operation >> 2 & 1)) | (~destination & -(operation >> 3 & 1));
    return (source & with_source) | (~source & without_source);
}

ALWAYS_INLINE bool uses_source(const Blitter *blitter)
{
    bool matters = (blitter->operation ^ blitter->operation >> 2) & 3;
    return matters && (blitter->hop & BLITTER_HOP_SOURCE || blitter->control & BLITTER_SMUDGE);
}

ALWAYS_INLINE bool uses_destination(const Blitter *blitter, uint16_t mask)
{
    return (blitter->operation ^ blitter->operation >> 1) & 5 || mask != ALL_ONES;
}

ALWAYS_INLINE bool at_first_word(const Blitter *blitter)
{
    return blitter->x_count == blitter->width;
}

ALWAYS_INLINE bool at_unread_last_word(const Blitter *blitter)
{
    return blitter->x_count == 1 && blitter->skew & BLITTER_NFSR;
}

ALWAYS_INLINE uint16_t end_mask(const Blitter *blitter)
{
    if (at_first_word(blitter))
        return blitter->first_mask;
    return blitter->x_count == 1 ? blitter->last_mask : blitter->middle_mask;
}

ALWAYS_INLINE bool needs(const Blitter *blitter, BlitterStep step)
{
    switch (step) {
    case BLITTER_READ_EXTRA_SOURCE:
        return uses_source(blitter) && at_first_word(blitter) && blitter->skew & BLITTER_FXSR;
    case BLITTER_READ_SOURCE:
        return uses_source(blitter) && (at_first_word(blitter) || !at_unread_last_word(blitter));
    case BLITTER_READ_DESTINATION: return uses_destination(blitter, end_mask(blitter));
    default: return true;
    }
}

ALWAYS_INLINE uint32_t shifted_in(const Blitter *blitter, uint32_t buffer, uint32_t word)
{
    return blitter->source.x_increment < 0 ? buffer >> 16 | word << 16 : buffer << 16 | word;
}

ALWAYS_INLINE uint16_t operand(const Blitter *blitter, uint32_t buffer)
{
    uint16_t source = (uint16_t)(buffer >> (blitter->skew & BLITTER_SHIFT));
    unsigned line = (blitter->control & BLITTER_SMUDGE ? source : blitter->control) & BLITTER_LINE;
    return (blitter->hop & BLITTER_HOP_SOURCE ? source : ALL_ONES) &
           (blitter->hop & BLITTER_HOP_HALFTONE ? blitter->halftone[line] : ALL_ONES);
}

ALWAYS_INLINE uint16_t masked_result(const Blitter *blitter, uint16_t source, uint16_t old, uint16_t mask)
{
    return (uint16_t)((combine(blitter->operation, source, old) & mask) | (old & ~mask));
}

/* NFSR saves a read but not its shift, which takes in whatever was last on the bus. */
ALWAYS_INLINE uint16_t result(const Blitter *blitter)
{
    uint32_t buffer = blitter->buffer;
    if (at_unread_last_word(blitter))
        buffer = shifted_in(blitter, buffer, blitter->bus_word);
    return masked_result(blitter, operand(blitter, buffer), blitter->old_word, end_mask(blitter));
}

ALWAYS_INLINE void move(BlitterPointer *pointer, bool to_next_line)
{
    pointer->address += to_next_line ? pointer->y_increment : pointer->x_increment;
    pointer->address &= ADDRESS_MASK;
}

ALWAYS_INLINE void end_line(Blitter *blitter)
{
    unsigned line = blitter->control + (blitter->destination.y_increment < 0 ? -1 : 1);
    blitter->control = (blitter->control & ~BLITTER_LINE) | (line & BLITTER_LINE);
    blitter->x_count = blitter->width;
    if (--blitter->y_count == 0) {
        blitter->control &= ~(BLITTER_BUSY | BLITTER_HOG);
        blitter->armed = false;
    }
}

ALWAYS_INLINE void complete(Blitter *blitter, BlitterStep step, uint16_t data)
{
    switch (step) {
    case BLITTER_READ_EXTRA_SOURCE:
        blitter->buffer = shifted_in(blitter, blitter->buffer, data);
        move(&blitter->source, false);
        break;
    case BLITTER_READ_SOURCE:
        blitter->buffer = shifted_in(blitter, blitter->buffer, data);
        move(&blitter->source,
             blitter->x_count == 1 || (blitter->x_count == 2 && blitter->skew & BLITTER_NFSR));
        break;
    case BLITTER_READ_DESTINATION: blitter->old_word = data; break;
    default:
        if (at_unread_last_word(blitter))
            blitter->buffer =
                shifted_in(blitter, shifted_in(blitter, blitter->buffer, blitter->bus_word), data);
        move(&blitter->destination, blitter->x_count == 1);
        if (--blitter->x_count == 0)
            end_line(blitter);
    }
    blitter->bus_word = data;
    blitter->step = step == BLITTER_WRITE ? 0 : step + 1;
}

/* ---- Access by access ---- */

BlitterAccess blitter_next_access(const Blitter *blitter)
{
    BlitterStep step = blitter->step;
    while (!needs(blitter, step))
        step++;
    if (step <= BLITTER_READ_SOURCE)
        return (BlitterAccess){ step, blitter->source.address, 0 };
    return (BlitterAccess){ step, blitter->destination.address, step == BLITTER_WRITE ? result(blitter) : 0 };
}

void blitter_complete(Blitter *blitter, BlitterStep step, uint16_t data)
{
    complete(blitter, step, data);
}

int64_t blitter_accesses_left(const Blitter *blitter)
{
    int64_t words = ((uint16_t)(blitter->width - 1) + INT64_C(1)) * ((uint16_t)(blitter->y_count - 1) + 1);
    return words * (1 + uses_source(blitter) + uses_destination(blitter, blitter->middle_mask));
}

/* ---- In bulk ---- */

enum { MOST_ACCESSES_PER_WORD = 4 };

/* Whether the pointer stays from `start` to `end` while it makes so many steps along its line. */
ALWAYS_INLINE bool stays_within(const BlitterPointer *pointer, int steps, uint32_t start, uint32_t end)
{
    int64_t last = pointer->address + (int64_t)steps * pointer->x_increment;
    return pointer->address >= start && pointer->address < end && last >= start && last < end;
}

ALWAYS_INLINE bool has_room(const Blitter *blitter, const BlitterRam *ram, int steps)
{
    return stays_within(&blitter->destination, steps, ram->write_start, ram->write_end) &&
           (!uses_source(blitter) || stays_within(&blitter->source, steps + 1, ram->start, ram->end));
}

ALWAYS_INLINE int read_if_needed(Blitter *blitter, const uint8_t *bytes, BlitterStep step, uint32_t address)
{
    if (!needs(blitter, step))
        return 0;
    complete(blitter, step, load_be16(bytes + address));
    return 1;
}

ALWAYS_INLINE int run_word(Blitter *blitter, uint8_t *bytes)
{
    int reads = read_if_needed(blitter, bytes, BLITTER_READ_EXTRA_SOURCE, blitter->source.address);
    reads += read_if_needed(blitter, bytes, BLITTER_READ_SOURCE, blitter->source.address);
    reads += read_if_needed(blitter, bytes, BLITTER_READ_DESTINATION, blitter->destination.address);
    uint16_t word = result(blitter);
    store_be16(bytes + blitter->destination.address, word);
    complete(blitter, BLITTER_WRITE, word);
    return reads + 1;
}

/* Words to which none of the rules for a line's ends applies. */
ALWAYS_INLINE void run_middle(Blitter *restrict blitter, uint8_t *restrict bytes, int words, bool source,
                              bool destination)
{
    for (int i = 0; i < words; i++) {
        if (source) {
            blitter->buffer =
                shifted_in(blitter, blitter->buffer, load_be16(bytes + blitter->source.address));
            blitter->source.address += blitter->source.x_increment;
        }
        uint8_t *word = bytes + blitter->destination.address;
        if (destination)
            blitter->old_word = load_be16(word);
        blitter->bus_word =
            masked_result(blitter, operand(blitter, blitter->buffer), destination ? blitter->old_word : 0,
                          destination ? blitter->middle_mask : ALL_ONES);
        store_be16(word, blitter->bus_word);
        blitter->destination.address += blitter->destination.x_increment;
    }
    blitter->x_count -= words;
}

/* Does what it can of the middle of a line, and returns the number of accesses. */
static int try_middle(Blitter *restrict blitter, const BlitterRam *ram, int limit)
{
    bool source = uses_source(blitter);
    bool destination = uses_destination(blitter, blitter->middle_mask);
    int per_word = 1 + source + destination;
    int words = (uint16_t)(blitter->x_count - (blitter->skew & BLITTER_NFSR ? 2 : 1));
    if (words * per_word > limit)
        words = limit / per_word;
    if (!has_room(blitter, ram, words))
        return 0;
    if (source && destination)
        run_middle(blitter, ram->bytes, words, true, true);
    else if (source)
        run_middle(blitter, ram->bytes, words, true, false);
    else if (destination)
        run_middle(blitter, ram->bytes, words, false, true);
    else
        run_middle(blitter, ram->bytes, words, false, false);
    return words * per_word;
}

int blitter_run_in_ram(Blitter *restrict blitter, const BlitterRam *ram, int limit)
{
    enum { SHORTEST_MIDDLE = 4 };
    int made = 0;
    if (blitter->step != 0)
        return 0;
    while (limit - made >= MOST_ACCESSES_PER_WORD && blitter_is_busy(blitter) && has_room(blitter, ram, 0)) {
        int middle = 0;
        if (!at_first_word(blitter) && blitter->x_count >= SHORTEST_MIDDLE)
            middle = try_middle(blitter, ram, limit - made);
        made += middle ? middle : run_word(blitter, ram->bytes);
    }
    return made;
}
