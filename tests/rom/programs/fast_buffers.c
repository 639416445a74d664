/* Disk transfers with Fast RAM, which the DMA cannot reach. The disks are those of floppy.c and harddisk.c.
 */
#include "check.h"

enum { SECTOR = 512, MXALLOC = 0x44, ONLY_FAST_RAM = 1 };

void test(void)
{
    uint8_t *fast = POINTER(uint8_t, GEMDOS(MXALLOC, LONG(4 * SECTOR), ONLY_FAST_RAM));
    uint8_t *slow = allocate(4 * SECTOR);
    if (!CHECK((uintptr_t)fast >= 0x400000))
        return;
    CHECK_EQUAL(Floprd(fast, 0, 2, 3, 1, 2), E_OK);
    CHECK(fast[0] == 64 && fast[2 * SECTOR - 1] == 65);
    CHECK_EQUAL(Flopwr(fast, 0, 1, 4, 0, 2), E_OK);
    Getbpb(0);
    CHECK_EQUAL(Rwabs(RWABS_READ, fast, 3, 71, 0), E_OK);
    CHECK(fast[0] == 71 && fast[SECTOR] == 64 && fast[3 * SECTOR - 1] == 65);

    int drive = Getbpb(2) ? 2 : 3; /* the host folder has a letter too */
    CHECK_EQUAL(Rwabs(RWABS_READ, fast, 4, 1000, drive), E_OK);
    CHECK(LONG_AT(fast) == 1100 && LONG_AT(fast + 3 * SECTOR) == 1103);
    CHECK_EQUAL(Rwabs(RWABS_WRITE, fast, 4, 2000, drive), E_OK);
    CHECK_EQUAL(DMAread(2100, 4, slow, 0), E_OK);
    CHECK(!memcmp(slow, fast, 4 * SECTOR));
}
