/* Target 0 has two partitions of 10000 sectors, from sectors 100 and 20000. Each sector that is not a table
   or a boot sector starts with its number. */
#include "check.h"

static int32_t give_up(uint32_t error_and_drive)
{
    return (int16_t)(error_and_drive >> 16);
}

void test(void)
{
    uint8_t *buffer = allocate(300 * 512);
    Setexc(0x101, give_up);
    CHECK_EQUAL(Drvmap() & 0xF, 0xF);
    int first = Getbpb(2) ? 2 : 3; /* the host folder has a letter too */
    static const Bpb wanted = { 512, 2, 1024, 16, 20, 21, 57, 4971, BPB_FAT16 };
    CHECK(!memcmp(Getbpb(first + 1), &wanted, sizeof wanted));
    CHECK_EQUAL(Mediach(first), MEDIA_UNCHANGED);
    CHECK_EQUAL(Rwabs(RWABS_READ, buffer, 300, 1000, first), E_OK);
    CHECK(LONG_AT(buffer) == 1100 && LONG_AT(buffer + 299 * 512) == 1399);
    CHECK_EQUAL(Rwabs(RWABS_WRITE, buffer, 2, 9998, first + 1), E_OK);
    CHECK_EQUAL(Rwabs(RWABS_READ, buffer + 1, 1, 9999, first + 1), E_OK);
    CHECK(buffer[3] == 1101 >> 8 && buffer[4] == (1101 & 0xFF));
    CHECK(Rwabs(RWABS_READ, buffer, 2, 9999, first + 1) < 0);
    CHECK_EQUAL(Rwabs(RWABS_PHYSICAL, buffer, 1, 29998, 2), E_OK);
    CHECK_EQUAL(LONG_AT(buffer), 1100);
    CHECK_EQUAL(DMAwrite(50, 1, buffer, 0), E_OK);
    CHECK_EQUAL(DMAread(49, 2, buffer, 0), E_OK);
    CHECK(LONG_AT(buffer) == 49 && LONG_AT(buffer + 512) == 1100);
    CHECK(DMAread(40000, 1, buffer, 0) != E_OK);
    CHECK(DMAread(0, 1, buffer, 5) < 0);
}
