/* Opcode patterns such as "1101 rrr0 ssee eeee": sixteen bits, most significant first, with any spacing. */
#ifndef CPU_PATTERN_H
#define CPU_PATTERN_H

#include <stdbool.h>
#include <stdint.h>

/* The bits that are marked with `letter`. */
static inline uint16_t pattern_bits(const char *pattern, char letter)
{
    unsigned bits = 0;
    for (; *pattern; pattern++)
        if (*pattern != ' ')
            bits = bits << 1 | (*pattern == letter);
    return (uint16_t)bits;
}

static inline bool pattern_matches(const char *pattern, uint16_t word)
{
    for (unsigned bit = 0x8000; *pattern; bit >>= *pattern++ != ' ')
        if (*pattern == (word & bit ? '0' : '1'))
            return false;
    return true;
}

#endif
