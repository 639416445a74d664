/* Calls to the AES and the VDI. */
#ifndef TESTS_ROM_PROGRAMS_GEM_H
#define TESTS_ROM_PROGRAMS_GEM_H

#include "check.h"

static int16_t control[12], global[15], points[8], out[48], points_out[16];

/* The number of the function, and then its integers. */
#define AES(...) aes(WORDS(__VA_ARGS__))
#define VDI(...) vdi(WORDS(__VA_ARGS__))

static inline int aes(const uint16_t *words, size_t size)
{
    int16_t aes_control[5] = { words[0], size / 2 - 1, 5, 1 };
    const void *addresses[2] = { 0 },
               *arrays[] = { aes_control, global, words + 1, out, addresses, addresses };
    call_gem(0xC8, arrays);
    return out[0];
}

static inline int vdi(const uint16_t *words, size_t size)
{
    const void *arrays[] = { control, words + 1, points, out, points_out };
    control[0] = words[0];
    control[3] = size / 2 - 1;
    call_gem(0x73, arrays);
    return out[0];
}

#endif
