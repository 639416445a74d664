/* Images that have a ROM's header and nothing else. */
#ifndef TESTS_ROM_FAKE_TOS_H
#define TESTS_ROM_FAKE_TOS_H

#include <stdbool.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "support/suite.h"

enum { KB = 1024, FAKE_UK_PAL = 3 << 1 | 1 };

/* For free(). 192 KB makes it an ST's. */
static inline uint8_t *fake_tos(uint16_t version, size_t size, bool emutos)
{
    uint8_t *bytes = calloc(size, 1);
    ck_assert_ptr_nonnull(bytes);
    uint32_t base = size == 192 * KB ? 0xFC0000 : 0xE00000;
    store_be16(bytes, 0x602E);
    store_be16(bytes + 2, version);
    store_be32(bytes + 4, base + 0x30);
    store_be32(bytes + 8, base);
    store_be16(bytes + 0x1C, FAKE_UK_PAL);
    store_be32(bytes + 0x2C, emutos ? 0x45544F53 : 0);
    return bytes;
}

#endif
