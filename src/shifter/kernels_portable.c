#include "base/bytes.h"
#include "shifter/kernels.h"

/* Gives each bit a byte of its own, the top bit in the lowest byte. */
static uint64_t spread(uint8_t bits)
{
    return (bits * 0x8040201008040201U >> 7) & 0x0101010101010101U;
}

static void expand(uint8_t *indices, const uint8_t *words, Resolution resolution, int rows)
{
    int planes = SHIFTER_ROW_WORDS >> resolution;
    for (int group = 0; group < rows << resolution; group++, words += 2 * planes) {
        for (int half = 0; half < 2; half++, indices += 8) {
            uint64_t eight = 0;
            for (int plane = 0; plane < planes; plane++)
                eight |= spread(words[2 * plane + half]) << plane;
            store_le32(indices, (uint32_t)eight);
            store_le32(indices + 4, (uint32_t)(eight >> 32));
        }
    }
}

static void paint(uint16_t *row, const Stretch *stretch, const Palette *palette)
{
    Palette current = *palette;
    int x = stretch->x;
    for (int applied = 0;; applied++) {
        for (int end = stretch_run_end(stretch, applied); x < end; x++) {
            uint8_t index = stretch->indices[(x - stretch->x) >> stretch->doubled];
            row[x] = (uint16_t)(current.high[index] << 8 | current.low[index]);
        }
        if (x == stretch->end)
            return;
        palette_apply(&current, stretch->writes[applied].value);
    }
}

const Kernels portable_kernels = { expand, paint };
