/* A hard disk: an image that the host reads on demand, and over it the blocks that have been written since.

   Like a floppy it is not part of a snapshot, and keeps a journal to roll back by. */
#ifndef DISK_HARD_DISK_H
#define DISK_HARD_DISK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    HARD_BLOCK_SIZE = 512,
    HARD_DISK_JOURNAL_LENGTH = 32768, /* blocks: 16 MB */
};

typedef struct {
    uint32_t number;
    uint8_t bytes[HARD_BLOCK_SIZE];
} Block;

typedef bool (*BlockReader)(void *context, uint32_t number, uint8_t bytes[HARD_BLOCK_SIZE]);

typedef struct HardDisk {
    uint32_t block_count;
    bool write_protected;
    BlockReader read_image;
    void *context;

    Block *changes; /* in the order of their first write */
    uint32_t change_count, change_capacity;
    uint32_t *slots;   /* a hash table, twice the capacity, of places in `changes` counted from 1 */
    uint64_t revision; /* goes up at every write and every roll back */

    uint64_t writes, oldest_write;
    Block *journal;
} HardDisk;

HardDisk *hard_disk_create(uint32_t block_count, BlockReader read_image, void *context);
void hard_disk_destroy(HardDisk *disk);

bool hard_disk_read(const HardDisk *disk, uint32_t number, uint8_t bytes[HARD_BLOCK_SIZE]);
bool hard_disk_write(HardDisk *disk, uint32_t number, const uint8_t bytes[HARD_BLOCK_SIZE]);
/* Adds a change that was made earlier: not journalled. */
bool hard_disk_set_block(HardDisk *disk, uint32_t number, const uint8_t bytes[HARD_BLOCK_SIZE]);
/* The image now holds the changes. */
void hard_disk_forget_changes(HardDisk *disk);

bool hard_disk_can_roll_back(const HardDisk *disk, uint64_t writes);
void hard_disk_roll_back(HardDisk *disk, uint64_t writes);

#endif
