#include "harness.h"

static void blocks(void)
{
    int32_t room = Malloc(-1);
    EXPECT(Malloc(room + 16), 0);
    int32_t first = Malloc(1000), second = Malloc(999), third = Malloc(1000);
    EXPECT(second, first + 1000);
    EXPECT(third, second + 1000);
    EXPECT(Malloc(-1), room - 3000);
    EXPECT(Mfree(second), E_OK);
    EXPECT(Mfree(second), E_BAD_BLOCK);
    EXPECT(Malloc(1000), second);
    EXPECT(Mshrink(third, 2000), E_CANNOT_GROW);
    EXPECT(Mshrink(third + 4, 100), E_BAD_BLOCK);
    EXPECT(Mshrink(third, 100), E_OK);
    EXPECT(Malloc(-1), room - 2100);
    Mfree(first);
    Mfree(third);
    Mfree(second);
    EXPECT(Malloc(-1), room);
    first = Malloc(room);
    EXPECT_TRUE(first);
    Mfree(first);
}

static void kinds(void)
{
    EXPECT(Mxalloc(-1, MEMORY_ST), Malloc(-1));
    int32_t fast = Mxalloc(-1, MEMORY_FAST), block = Mxalloc(100, MEMORY_PREFER_FAST);
    EXPECT(block >= FAST_RAM_START, fast > 0);
    EXPECT(Mfree(block), E_OK);
    block = Mxalloc(100, MEMORY_PREFER_ST);
    EXPECT_TRUE(block > 0 && block < FAST_RAM_START);
    Mfree(block);
    EXPECT(Mxalloc(fast + 16, MEMORY_FAST), 0);
    if (fast)
        EXPECT_TRUE(Maddalt(FAST_RAM_START, 1024) < 0);
}

static void modes(void)
{
    int32_t results[4], stack[256];
    super_round_trip(results, NULL);
    EXPECT_TRUE(results[0] == 0 && results[1] == -1 && results[2] == 0);
    EXPECT_TRUE(results[3] < (int32_t)stack && results[3] > (int32_t)stack - 100);
    super_round_trip(results, stack + 250);
    EXPECT_TRUE(results[0] == 0 && results[1] == -1 && results[2] == 0);
    EXPECT(results[3], (int32_t)(stack + 250) + 6);
}

void test_memory(void)
{
    blocks();
    kinds();
    modes();
    EXPECT_TRUE(Sversion() >= 0x1300 && (Sversion() & 0xFF) == 0);
}
