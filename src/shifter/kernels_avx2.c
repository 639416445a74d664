/* Thirty-two pixels at a time, on x86 processors that have AVX2. */
#include "base/compiler.h"
#include "shifter/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

AVX2 ALWAYS_INLINE __m256i in_both_halves(const uint8_t *bytes)
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)bytes));
}

/* All ones in each pixel whose bit is set in that plane of two low-resolution rows. */
AVX2 ALWAYS_INLINE __m256i plane_bits(__m256i rows, int plane)
{
    const long long each_byte = 0x0101010101010101;
    const __m256i bytes = _mm256_set_epi64x(9 * each_byte, 8 * each_byte, each_byte, 0);
    const __m256i bits = _mm256_set1_epi64x(0x0102040810204080);
    __m256i spread = _mm256_shuffle_epi8(rows, _mm256_add_epi8(bytes, _mm256_set1_epi8((char)(2 * plane))));
    return _mm256_cmpeq_epi8(spread & bits, bits) & _mm256_set1_epi8((char)(1 << plane));
}

AVX2 static void expand(uint8_t *indices, const uint8_t *words, Resolution resolution, int rows)
{
    if (resolution == RESOLUTION_LOW) {
        for (; rows >= 2; rows -= 2, words += 4 * SHIFTER_ROW_WORDS, indices += 32) {
            __m256i two = in_both_halves(words);
            _mm256_storeu_si256((__m256i *)indices, plane_bits(two, 0) | plane_bits(two, 1) |
                                                        plane_bits(two, 2) | plane_bits(two, 3));
        }
    }
    if (rows)
        vector_kernels.expand(indices, words, resolution, rows);
}

/* Interleaving works within each half of a register, so the indices are first dealt out to suit it: pixels
   0-7 and 16-23 to the lower half, 8-15 and 24-31 to the upper. */
AVX2 ALWAYS_INLINE __m256i deal(const uint8_t *indices, bool doubled)
{
    const __m256i twice = _mm256_setr_epi8(0, 0, 1, 1, 2, 2, 3, 3, 8, 8, 9, 9, 10, 10, 11, 11, 4, 4, 5, 5, 6,
                                           6, 7, 7, 12, 12, 13, 13, 14, 14, 15, 15);
    if (doubled)
        return _mm256_shuffle_epi8(in_both_halves(indices), twice);
    return _mm256_permute4x64_epi64(_mm256_loadu_si256((const __m256i *)indices), _MM_SHUFFLE(3, 1, 2, 0));
}

AVX2 ALWAYS_INLINE void paint_runs(uint16_t *row, Stretch stretch, const Palette *palette, bool doubled)
{
    static const uint8_t colour_numbers[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };
    __m256i numbers = in_both_halves(colour_numbers);
    __m256i low = in_both_halves(palette->low), high = in_both_halves(palette->high);
    int x = stretch.x;
    for (int applied = 0;; applied++) {
        int end = stretch_run_end(&stretch, applied);
        for (int next = x; next < end; next += 32) {
            __m256i indices = deal(stretch.indices + ((next - stretch.x) >> doubled), doubled);
            __m256i lows = _mm256_shuffle_epi8(low, indices), highs = _mm256_shuffle_epi8(high, indices);
            _mm256_storeu_si256((__m256i *)(row + next), _mm256_unpacklo_epi8(lows, highs));
            _mm256_storeu_si256((__m256i *)(row + next + 16), _mm256_unpackhi_epi8(lows, highs));
        }
        if (end == stretch.end)
            return;
        x = end > x ? end : x;
        uint16_t write = stretch.writes[applied].value;
        __m256i chosen = _mm256_cmpeq_epi8(numbers, _mm256_set1_epi8((char)(write >> 12)));
        low = _mm256_blendv_epi8(low, _mm256_set1_epi8((char)write), chosen);
        high = _mm256_blendv_epi8(high, _mm256_set1_epi8((char)(write >> 8 & 0x0F)), chosen);
    }
}

AVX2 static void paint(uint16_t *row, const Stretch *stretch, const Palette *palette)
{
    if (stretch->doubled)
        paint_runs(row, *stretch, palette, true);
    else
        paint_runs(row, *stretch, palette, false);
}

const Kernels avx2_kernels = { expand, paint };

#endif
