/* What the names of disk images say about the sets that they form, and playlists, which spell a set out. */
#ifndef MEDIA_DISK_NAMES_H
#define MEDIA_DISK_NAMES_H

#include "media/buffer.h"

/* As people sort: "Disk 2" before "disk 10", and "Game.st" before "Game 2.st". */
int name_compare_naturally(const char *a, const char *b);

/* The "Disk 2 of 3", "disk_2" or "Disk B" in a name. */
typedef struct {
    unsigned number, total; /* the total is 0 if the name does not give it */
    size_t start, end;      /* of the number and the total */
} DiskNumber;

bool name_find_disk_number(const char *name, DiskNumber *number);
/* How well two names go together as disks of one set: 0 for not at all. */
size_t name_kinship(const char *a, const char *b);

/* The entries of an .m3u, one after another, each in UTF-8 with a zero after it. False if it is not text. */
bool playlist_read(Buffer *entries, const uint8_t *bytes, size_t size);
/* Whether it starts with the optional #EXTM3U. */
bool playlist_is_marked(const uint8_t *bytes, size_t size);

#endif
