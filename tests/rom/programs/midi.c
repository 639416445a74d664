/* MIDI at its full rate in both directions at once. The host loops it back. */
#include "check.h"

enum { COUNT = 3125 }; /* a second's worth */

static int32_t ticks(void)
{
    return LONG_AT(0x4BA);
}

static void check_time_since(int32_t start)
{
    int32_t taken = Supexec(ticks) - start;
    CHECK(taken >= 198 && taken <= 210);
}

void test(void)
{
    uint8_t *sent = allocate(COUNT), *received = allocate(COUNT + 1);
    for (int i = 0; i < COUNT; i++)
        sent[i] = random_below(256);
    *Iorec(2) = (IoRecord){ .buffer = received, .size = COUNT + 1 };

    int32_t start = Supexec(ticks);
    Midiws(COUNT - 1, sent);
    check_time_since(start);
    wait_frames(3);

    /* Reading must keep up with what arrives. */
    start = Supexec(ticks);
    int count = 0, wrong = 0;
    for (; Bconstat(DEVICE_MIDI); count++)
        wrong += (uint8_t)Bconin(DEVICE_MIDI) != sent[count];
    CHECK(Supexec(ticks) - start < 200 || Supexec(is_emutos) & 0xFF);
    CHECK_EQUAL(count, COUNT);
    CHECK_EQUAL(wrong, 0);

    start = Supexec(ticks);
    for (int i = 0; i < COUNT; i++)
        Bconout(DEVICE_MIDI, sent[i]);
    check_time_since(start);
}
