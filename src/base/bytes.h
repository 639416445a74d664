/* Numbers of a fixed byte order, at any alignment. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include <stdint.h>

static inline uint16_t load_be16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t load_be32(const uint8_t *bytes)
{
    return (uint32_t)load_be16(bytes) << 16 | load_be16(bytes + 2);
}

static inline void store_be16(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static inline void store_be32(uint8_t *bytes, uint32_t value)
{
    store_be16(bytes, (uint16_t)(value >> 16));
    store_be16(bytes + 2, (uint16_t)value);
}

static inline uint16_t load_le16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[1] << 8 | bytes[0]);
}

static inline uint32_t load_le32(const uint8_t *bytes)
{
    return (uint32_t)load_le16(bytes + 2) << 16 | load_le16(bytes);
}

static inline void store_le16(uint8_t *bytes, uint16_t value)
{
    bytes[1] = (uint8_t)(value >> 8);
    bytes[0] = (uint8_t)value;
}

static inline void store_le32(uint8_t *bytes, uint32_t value)
{
    store_le16(bytes + 2, (uint16_t)(value >> 16));
    store_le16(bytes, (uint16_t)value);
}

#endif
