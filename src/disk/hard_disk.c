#include "disk/hard_disk.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 64 };

/* The slot that holds the block, or the empty one where it belongs. */
static uint32_t *slot_of(const HardDisk *disk, uint32_t number)
{
    uint32_t mask = 2 * disk->change_capacity - 1;
    uint32_t at = (uint32_t)(number * UINT64_C(0x9E3779B97F4A7C15) >> 32) & mask;
    while (disk->slots[at] && disk->changes[disk->slots[at] - 1].number != number)
        at = (at + 1) & mask;
    return &disk->slots[at];
}

static bool grow(HardDisk *disk)
{
    uint32_t capacity = disk->change_capacity ? 2 * disk->change_capacity : FIRST_CAPACITY;
    uint32_t *slots = calloc(2 * (size_t)capacity, sizeof *slots);
    Block *changes = slots ? realloc(disk->changes, capacity * sizeof *changes) : NULL;
    if (!changes) {
        free(slots);
        return false;
    }
    free(disk->slots);
    disk->slots = slots;
    disk->changes = changes;
    disk->change_capacity = capacity;
    for (uint32_t i = 0; i < disk->change_count; i++)
        *slot_of(disk, changes[i].number) = i + 1;
    return true;
}

HardDisk *hard_disk_create(uint32_t block_count, BlockReader read_image, void *context)
{
    HardDisk *disk = malloc(sizeof *disk);
    if (disk)
        *disk = (HardDisk){ .block_count = block_count, .read_image = read_image, .context = context };
    return disk;
}

void hard_disk_destroy(HardDisk *disk)
{
    if (!disk)
        return;
    hard_disk_forget_changes(disk);
    free(disk->journal);
    free(disk);
}

bool hard_disk_read(const HardDisk *disk, uint32_t number, uint8_t bytes[HARD_BLOCK_SIZE])
{
    if (number >= disk->block_count)
        return false;
    uint32_t place = disk->change_count ? *slot_of(disk, number) : 0;
    if (!place)
        return disk->read_image(disk->context, number, bytes);
    memcpy(bytes, disk->changes[place - 1].bytes, HARD_BLOCK_SIZE);
    return true;
}

bool hard_disk_set_block(HardDisk *disk, uint32_t number, const uint8_t bytes[HARD_BLOCK_SIZE])
{
    if (number >= disk->block_count || (disk->change_count == disk->change_capacity && !grow(disk)))
        return false;
    uint32_t *slot = slot_of(disk, number);
    if (!*slot)
        *slot = ++disk->change_count;
    disk->changes[*slot - 1].number = number;
    memcpy(disk->changes[*slot - 1].bytes, bytes, HARD_BLOCK_SIZE);
    return true;
}

bool hard_disk_write(HardDisk *disk, uint32_t number, const uint8_t bytes[HARD_BLOCK_SIZE])
{
    if (!disk->journal)
        disk->journal = malloc(HARD_DISK_JOURNAL_LENGTH * sizeof(Block));
    Block old = { .number = number };
    if (disk->write_protected || !disk->journal || !hard_disk_read(disk, number, old.bytes) ||
        !hard_disk_set_block(disk, number, bytes))
        return false;
    if (disk->writes - disk->oldest_write == HARD_DISK_JOURNAL_LENGTH)
        disk->oldest_write++;
    disk->journal[disk->writes++ % HARD_DISK_JOURNAL_LENGTH] = old;
    disk->revision++;
    return true;
}

void hard_disk_forget_changes(HardDisk *disk)
{
    free(disk->changes);
    free(disk->slots);
    disk->changes = NULL;
    disk->slots = NULL;
    disk->change_count = disk->change_capacity = 0;
}

bool hard_disk_can_roll_back(const HardDisk *disk, uint64_t writes)
{
    return writes >= disk->oldest_write && writes <= disk->writes;
}

void hard_disk_roll_back(HardDisk *disk, uint64_t writes)
{
    while (disk->writes > writes && disk->writes > disk->oldest_write) {
        const Block *old = &disk->journal[--disk->writes % HARD_DISK_JOURNAL_LENGTH];
        hard_disk_set_block(disk, old->number, old->bytes);
        disk->revision++;
    }
}
