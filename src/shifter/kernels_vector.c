/* Sixteen pixels at a time. All that the loops need beyond the compiler's generic vectors is a table look-up
   and an interleave, which SSSE3 and NEON both have. */
#include <string.h>

#include "base/compiler.h"
#include "shifter/kernels.h"

#if HAS_VECTOR_KERNELS

typedef uint8_t Bytes __attribute__((vector_size(16)));

#ifdef __x86_64__
#include <tmmintrin.h>
#define VECTOR_CODE __attribute__((target("ssse3")))
#define LOOK_UP(table, indices) ((Bytes)_mm_shuffle_epi8((__m128i)(table), (__m128i)(indices)))
#define ZIP_FIRST(a, b) ((Bytes)_mm_unpacklo_epi8((__m128i)(a), (__m128i)(b)))
#define ZIP_SECOND(a, b) ((Bytes)_mm_unpackhi_epi8((__m128i)(a), (__m128i)(b)))
#else
#include <arm_neon.h>
#define VECTOR_CODE
#define LOOK_UP(table, indices) ((Bytes)vqtbl1q_u8((uint8x16_t)(table), (uint8x16_t)(indices)))
#define ZIP_FIRST(a, b) ((Bytes)vzip1q_u8((uint8x16_t)(a), (uint8x16_t)(b)))
#define ZIP_SECOND(a, b) ((Bytes)vzip2q_u8((uint8x16_t)(a), (uint8x16_t)(b)))
#endif

VECTOR_CODE ALWAYS_INLINE Bytes load(const uint8_t *from)
{
    Bytes bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

VECTOR_CODE ALWAYS_INLINE Bytes load_row(const uint8_t *from)
{
    typedef uint64_t Halves __attribute__((vector_size(16)));
    uint64_t row;
    memcpy(&row, from, sizeof row);
    return (Bytes)(Halves){ row, 0 };
}

VECTOR_CODE ALWAYS_INLINE void store(void *to, Bytes bytes)
{
    memcpy(to, &bytes, sizeof bytes);
}

/* All ones in each pixel whose bit is set in that word of the row. */
VECTOR_CODE ALWAYS_INLINE Bytes plane_bits(Bytes row, int word)
{
    const Bytes halves = { 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1 };
    const Bytes bits = { 128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1 };
    return (Bytes)((LOOK_UP(row, halves + (uint8_t)(2 * word)) & bits) == bits);
}

VECTOR_CODE ALWAYS_INLINE Bytes two_planes(Bytes row, int word, uint8_t weight)
{
    return (plane_bits(row, word) & weight) | (plane_bits(row, word + 1) & (uint8_t)(2 * weight));
}

VECTOR_CODE static void expand(uint8_t *indices, const uint8_t *words, Resolution resolution, int rows)
{
    const uint8_t *end = words + rows * 2 * SHIFTER_ROW_WORDS;
    if (resolution == RESOLUTION_LOW) {
        for (; words < end; words += 2 * SHIFTER_ROW_WORDS, indices += 16)
            store(indices, two_planes(load_row(words), 0, 1) | two_planes(load_row(words), 2, 4));
    } else if (resolution == RESOLUTION_MEDIUM) {
        for (; words < end; words += 2 * SHIFTER_ROW_WORDS, indices += 32) {
            Bytes row = load_row(words);
            store(indices, two_planes(row, 0, 1));
            store(indices + 16, two_planes(row, 2, 1));
        }
    } else {
        for (; words < end; words += 2 * SHIFTER_ROW_WORDS, indices += 64) {
            Bytes row = load_row(words);
            store(indices, plane_bits(row, 0) & 1);
            store(indices + 16, plane_bits(row, 1) & 1);
            store(indices + 32, plane_bits(row, 2) & 1);
            store(indices + 48, plane_bits(row, 3) & 1);
        }
    }
}

/* The palette stays in two registers. Each run overruns its end, and the next one paints over that. */
VECTOR_CODE ALWAYS_INLINE void paint_runs(uint16_t *row, Stretch stretch, const Palette *palette,
                                          bool doubled)
{
    const Bytes numbers = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };
    Bytes low = load(palette->low), high = load(palette->high);
    int x = stretch.x;
    for (int applied = 0;; applied++) {
        int end = stretch_run_end(&stretch, applied);
        for (int next = x; next < end; next += 16) {
            Bytes indices = load(stretch.indices + ((next - stretch.x) >> doubled));
            if (doubled)
                indices = ZIP_FIRST(indices, indices);
            Bytes lows = LOOK_UP(low, indices), highs = LOOK_UP(high, indices);
            store(row + next, ZIP_FIRST(lows, highs));
            store(row + next + 8, ZIP_SECOND(lows, highs));
        }
        if (end == stretch.end)
            return;
        x = end > x ? end : x;
        uint16_t write = stretch.writes[applied].value;
        Bytes chosen = (Bytes)(numbers == (uint8_t)(write >> 12));
        low = (low & ~chosen) | (chosen & (uint8_t)write);
        high = (high & ~chosen) | (chosen & (uint8_t)(write >> 8 & 0x0F));
    }
}

VECTOR_CODE static void paint(uint16_t *row, const Stretch *stretch, const Palette *palette)
{
    if (stretch->doubled)
        paint_runs(row, *stretch, palette, true);
    else
        paint_runs(row, *stretch, palette, false);
}

const Kernels vector_kernels = { expand, paint };

#endif
