/* Laying a track down: from the bytes given to Write Track, or in the layout that a formatter would choose.
 */
#ifndef DISK_FORMAT_H
#define DISK_FORMAT_H

#include "disk/track.h"

enum {
    FORMAT_WRITE_SYNC = 0xF5,
    FORMAT_WRITE_INDEX_SYNC = 0xF6,
    FORMAT_WRITE_CRC = 0xF7,
    FORMAT_SECTOR_LIMIT = 48,
    FORMAT_HIGH_DENSITY_SECTORS = 15,
};

/* The track that these bytes leave. If they stop short of the index, the rest is gap. NULL without memory. */
DiskTrack *format_from_commands(const uint8_t *commands, unsigned count, bool high_density);

/* Sectors 1 to `count`, of 512 bytes each. Eleven are interleaved; more than fit are written closer. */
DiskTrack *format_standard(unsigned cylinder, unsigned side, const uint8_t *data, unsigned count);

#endif
