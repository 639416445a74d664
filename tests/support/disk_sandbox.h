/* A sandbox with a data folder of its own, for tests of disks as files. */
#ifndef TESTS_SUPPORT_DISK_SANDBOX_H
#define TESTS_SUPPORT_DISK_SANDBOX_H

#include "support/disk_images.h"
#include "support/sandbox.h"

/* A checked fixture, with sandbox_leave(). The data folder is data/lockstep. */
void disk_sandbox_enter(void);

/* Frees the contents. */
void disk_sandbox_put(const char *path, Buffer contents);
Buffer disk_sandbox_get(const char *path);
/* An archive of one file; frees the contents. */
Buffer disk_sandbox_pack(Packing packing, const char *name, Buffer contents);

typedef enum { LAYOUT_AHDI, LAYOUT_DOS, LAYOUT_BARE, LAYOUT_COUNT } HardDiskLayout;

/* 5 MB, with one FAT16 partition that holds DATA.BIN, 1000 bytes of image_sector(0, 0, 0). To the ST it
   starts at block 2. */
Buffer disk_sandbox_hard_disk(HardDiskLayout layout);
/* Its first 200 blocks, which is quicker where the size does not matter. */
Buffer disk_sandbox_hard_disk_start(HardDiskLayout layout);

#endif
