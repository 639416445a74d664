#include "mmu/mmu.h"

#include <string.h>

#include "base/compiler.h"

enum { KB = 1024, SMALL_BANK = 128 * KB, MEDIUM_BANK = 512 * KB, LARGE_BANK = 2048 * KB };

bool mmu_fit(Mmu *mmu, uint32_t ram_size, bool interleaved, bool twin_banks)
{
    uint32_t first = ram_size >= LARGE_BANK ? LARGE_BANK : MEDIUM_BANK;
    uint32_t second = ram_size - first;
    if (second != 0 && second != MEDIUM_BANK && second != first)
        return false;
    mmu->fitted[0] = first;
    mmu->fitted[1] = second;
    mmu->interleaved = interleaved;
    /* Unequal banks on such a machine mean an upgrade that brings its own decoding. */
    mmu->twin_banks = twin_banks && (second == 0 || second == first);
    mmu_configure(mmu, 0);
    return true;
}

static uint32_t configured_size(const Mmu *mmu, int bank)
{
    /* The fourth setting is undefined. */
    static const uint32_t sizes[] = { SMALL_BANK, MEDIUM_BANK, LARGE_BANK, LARGE_BANK };
    return sizes[mmu->configuration >> (bank == 0 || mmu->twin_banks ? 2 : 0) & 3];
}

void mmu_configure(Mmu *mmu, uint8_t configuration)
{
    mmu->configuration = configuration;
    mmu->linear_end = 0;
    for (int bank = 0; bank < 2 && configured_size(mmu, bank) == mmu->fitted[bank]; bank++)
        mmu->linear_end += mmu->fitted[bank];
}

/* How many row lines, and as many column lines, a bank of this size has. */
static int address_lines(uint32_t size)
{
    return size == SMALL_BANK ? 8 : size == MEDIUM_BANK ? 9 : 10;
}

/* Chips ignore the lines that they lack, so a wrong setting makes echoes. TOS sizes memory by them. */
static uint32_t map_within_bank(const Mmu *mmu, int bank, uint32_t offset)
{
    uint32_t fitted = mmu->fitted[bank];
    if (mmu->interleaved)
        return offset & (fitted - 1);
    int lines = address_lines(fitted);
    uint32_t mask = (1U << lines) - 1;
    uint32_t row = offset >> 1 & mask;
    uint32_t column = offset >> (address_lines(configured_size(mmu, bank)) + 1) & mask;
    return (column << lines | row) << 1 | (offset & 1);
}

int32_t mmu_map_through_banks(const Mmu *mmu, uint32_t address)
{
    uint32_t first = configured_size(mmu, 0), second = configured_size(mmu, 1);
    if (address < first)
        return (int32_t)map_within_bank(mmu, 0, address);
    /* Ricoh's MMU leaves a hole when a small bank is followed by a large one. */
    bool in_hole =
        first == SMALL_BANK && second == LARGE_BANK && address >= 2 * SMALL_BANK && address < MEDIUM_BANK;
    if (address - first >= second || !mmu->fitted[1] || in_hole)
        return MMU_NO_RAM;
    return (int32_t)(mmu->fitted[0] + map_within_bank(mmu, 1, address - first));
}

void mmu_fetch_video(Mmu *mmu, const uint8_t *ram, uint8_t *words, int count)
{
    uint32_t start = mmu->video_counter, size = 2 * (uint32_t)count;
    mmu->video_counter = (start + size) & (MMU_SPACE - 1);
    if (LIKELY(start + size <= mmu->linear_end)) {
        memcpy(words, ram + start, size);
        return;
    }
    /* Where no chip answers, the real data lines float. They read as 0 here. */
    for (uint32_t i = 0; i < size; i++) {
        int32_t place = mmu_map(mmu, (start + i) & (MMU_SPACE - 1));
        words[i] = place == MMU_NO_RAM ? 0 : ram[place];
    }
}

void mmu_end_video_line(Mmu *mmu)
{
    mmu->video_counter = (mmu->video_counter + 2U * mmu->line_width) & (MMU_SPACE - 1);
}
