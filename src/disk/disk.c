#include "disk/disk.h"

#include <stdlib.h>

static size_t memory_of(const DiskTrack *track)
{
    return track ? track->memory : 0;
}

static void forget_oldest_write(Disk *disk)
{
    DiskTrack *track = disk->journal[disk->oldest_write++ % DISK_JOURNAL_LENGTH].track;
    disk->journal_memory -= memory_of(track);
    free(track);
}

/* Returns the track that was there. */
static DiskTrack *exchange(Disk *disk, unsigned cylinder, unsigned side, DiskTrack *track)
{
    DiskTrack *old = disk->tracks[cylinder][side];
    disk->tracks[cylinder][side] = track;
    disk->memory += memory_of(track) - memory_of(old);
    if (track)
        track->identity = track_identity(track, cylinder, side);
    return old;
}

Disk *disk_create(void)
{
    return calloc(1, sizeof(Disk));
}

void disk_destroy(Disk *disk)
{
    if (!disk)
        return;
    while (disk->oldest_write < disk->writes)
        forget_oldest_write(disk);
    for (unsigned cylinder = 0; cylinder < DISK_CYLINDERS; cylinder++)
        for (unsigned side = 0; side < DISK_SIDES; side++)
            free(disk->tracks[cylinder][side]);
    free(disk);
}

void disk_set_track(Disk *disk, unsigned cylinder, unsigned side, DiskTrack *track)
{
    free(exchange(disk, cylinder, side, track));
}

void disk_write_track(Disk *disk, unsigned cylinder, unsigned side, DiskTrack *track)
{
    while (disk->writes - disk->oldest_write == DISK_JOURNAL_LENGTH ||
           disk->journal_memory > DISK_JOURNAL_MEMORY)
        forget_oldest_write(disk);
    DiskTrack *old = exchange(disk, cylinder, side, track);
    disk->journal[disk->writes++ % DISK_JOURNAL_LENGTH] = (ReplacedTrack){ old, cylinder, side };
    disk->journal_memory += memory_of(old);
    disk->changed[cylinder][side] = true;
    disk->revision++;
}

bool disk_can_roll_back(const Disk *disk, uint64_t writes)
{
    return writes >= disk->oldest_write && writes <= disk->writes;
}

void disk_roll_back(Disk *disk, uint64_t writes)
{
    while (disk->writes > writes && disk->writes > disk->oldest_write) {
        ReplacedTrack entry = disk->journal[--disk->writes % DISK_JOURNAL_LENGTH];
        disk->journal_memory -= memory_of(entry.track);
        disk_set_track(disk, entry.cylinder, entry.side, entry.track);
        disk->changed[entry.cylinder][entry.side] = true;
        disk->revision++;
    }
}

uint64_t disk_identity(const Disk *disk)
{
    uint64_t identity = 0;
    for (unsigned cylinder = 0; cylinder < DISK_CYLINDERS; cylinder++)
        for (unsigned side = 0; side < DISK_SIDES; side++)
            if (disk->tracks[cylinder][side])
                identity += disk->tracks[cylinder][side]->identity;
    return identity;
}
