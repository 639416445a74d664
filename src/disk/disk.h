/* A floppy disk: its tracks, and a journal of those that writes have replaced.

   A disk is not part of a snapshot. To go back in time, keep `writes` with the snapshot and roll back to it.
 */
#ifndef DISK_DISK_H
#define DISK_DISK_H

#include <stddef.h>

#include "disk/track.h"

enum {
    DISK_CYLINDERS = 87,
    DISK_SIDES = 2,
    DISK_JOURNAL_LENGTH = 2048, /* writes: 40 seconds of nothing else */
    DISK_JOURNAL_MEMORY = 32 << 20,
};

typedef struct {
    DiskTrack *track;
    uint8_t cylinder, side;
} ReplacedTrack;

typedef struct Disk {
    DiskTrack *tracks[DISK_CYLINDERS][DISK_SIDES]; /* NULL where unformatted */
    bool changed[DISK_CYLINDERS][DISK_SIDES];      /* since the owner last cleared it */
    bool write_protected;
    size_t memory;     /* that the tracks take */
    uint64_t revision; /* goes up at every write and every roll back */

    uint64_t writes, oldest_write; /* the journal holds those from the oldest on */
    size_t journal_memory;
    ReplacedTrack journal[DISK_JOURNAL_LENGTH];
} Disk;

/* An unformatted disk, or NULL. */
Disk *disk_create(void);
void disk_destroy(Disk *disk);

/* Both take the track over. The first is for building a disk, and is not journalled. */
void disk_set_track(Disk *disk, unsigned cylinder, unsigned side, DiskTrack *track);
void disk_write_track(Disk *disk, unsigned cylinder, unsigned side, DiskTrack *track);

bool disk_can_roll_back(const Disk *disk, uint64_t writes);
void disk_roll_back(Disk *disk, uint64_t writes);

/* A hash of what the sectors hold now, the same whichever format they came from. */
uint64_t disk_identity(const Disk *disk);

#endif
