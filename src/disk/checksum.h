/* The floppy's CRC, and the hash by which disks are told apart. */
#ifndef DISK_CHECKSUM_H
#define DISK_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Polynomial $1021 from $FFFF, once the three $A1 syncs have gone through it. */
enum { CRC_AFTER_SYNCS = 0xCDB4 };

static inline uint16_t crc_add(uint16_t crc, uint8_t byte)
{
    unsigned x = (crc >> 8) ^ byte;
    x ^= x >> 4;
    return (uint16_t)((unsigned)crc << 8 ^ x << 12 ^ x << 5 ^ x);
}

/* Of an ID or data field. With the field's own CRC included, a sound field gives 0. */
static inline uint16_t crc_of_field(uint8_t mark, const uint8_t *bytes, size_t count)
{
    uint16_t crc = crc_add(CRC_AFTER_SYNCS, mark);
    for (size_t i = 0; i < count; i++)
        crc = crc_add(crc, bytes[i]);
    return crc;
}

/* 64-bit FNV-1a. Stored files are named and checked by it, so it can never change. */
#define HASH_START UINT64_C(0xCBF29CE484222325)

static inline uint64_t hash_add(uint64_t hash, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

#endif
