/* A Mega STE formats and uses tracks of both densities. Drive A has a writable high-density disk, each sector
   but the first filled with its number. */
#include "check.h"

enum { SECTOR = 512 };

static void check_cookie(void)
{
    CHECK_EQUAL(cookie("_FDC") >> 24, 1);
}

void test(void)
{
    uint8_t *buffer = allocate(20000);
    Supexec(check_cookie);
    CHECK_EQUAL(Floprd(buffer, 0, 18, 1, 0, 1), E_OK);
    CHECK_EQUAL(buffer[0], 53);
    CHECK_EQUAL(Flopfmt(buffer, 0, 0, 18, 0, 0, 1, 0x87654321, 0), E_OK);
    CHECK_EQUAL(Flopfmt(buffer, 0, 0, 18, 0, 1, 1, 0x87654321, 0xE5A1), E_OK);
    Protobt(memset(buffer, 0, SECTOR), 1, 4, 0);
    CHECK_EQUAL(Flopwr(buffer, 0, 1, 0, 0, 1), E_OK);
    const Bpb *bpb = Getbpb(0);
    CHECK(bpb && bpb->first_data_sector + bpb->clusters * bpb->cluster_sectors >= 2879);
    CHECK_EQUAL(Rwabs(RWABS_READ, buffer, 20, 17, 0), E_OK);
    CHECK(!LONG_AT(buffer) && LONG_AT(buffer + 19 * SECTOR - 4) == 0xE5A1E5A1 && buffer[19 * SECTOR] == 36);

    CHECK_EQUAL(Flopfmt(buffer, 0, 0, 9, 2, 0, 1, 0x87654321, 0x1234), E_OK);
    CHECK_EQUAL(Floprd(buffer, 0, 18, 0, 1, 1), E_OK);
    CHECK_EQUAL(WORD_AT(buffer), 0xE5A1);
    CHECK_EQUAL(Floprd(buffer, 0, 9, 2, 0, 1), E_OK);
    CHECK_EQUAL(WORD_AT(buffer), 0x1234);
}
