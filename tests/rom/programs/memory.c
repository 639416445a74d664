/* Says what the ROM found. */
#include "check.h"

static void report(void)
{
    say("RAM ");
    say_number(LONG_AT(0x42E) >> 10, 10);
    say(", banks ");
    say_number(BYTE_AT(MMU_BANKS) & 15, 16);
    say(", fast ");
    say_number(LONG_AT(0x5A8) == 0x1357BD13 ? (LONG_AT(0x5A4) - 0x400000) >> 10 : 0, 10);
    say(".");
    CHECK_EQUAL(Physbase(), LONG_AT(0x42E) - 0x8000);
    CHECK(LONG_AT(0x432) <= 0xA892); /* as TOS 1.62 has it */
}

void test(void)
{
    Supexec(report);
}
