/* The two inner loops of drawing, in a portable form and in vector ones. */
#ifndef SHIFTER_KERNELS_H
#define SHIFTER_KERNELS_H

#include "shifter/shifter.h"

enum { PAINT_OVERRUN = 32 }; /* paint() may write this many pixels past the end */

/* A part of a picture row with one resolution. */
typedef struct {
    int x, end;
    bool doubled;           /* each index makes two pixels; then x and end are even */
    const uint8_t *indices; /* the one shown at x */
    /* The line's colour writes. Each takes effect at pixel 2 * at + write_offset. */
    const Change *writes;
    int write_count, write_offset;
} Stretch;

typedef struct {
    /* Turns whole rows of four words into colour indices. */
    void (*expand)(uint8_t *indices, const uint8_t *words, Resolution resolution, int rows);
    /* `palette` is the one before the first write. */
    void (*paint)(uint16_t *row, const Stretch *stretch, const Palette *palette);
} Kernels;

#if defined(__x86_64__) || (defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
#define HAS_VECTOR_KERNELS 1
#else
#define HAS_VECTOR_KERNELS 0
#endif

enum { KERNEL_KINDS = 3 };
extern const Kernels portable_kernels, vector_kernels, avx2_kernels;

/* Those that this processor can run, the fastest first. Returns how many. */
int available_kernels(const Kernels *list[KERNEL_KINDS]);

/* Where the palette next changes, for a painter that has applied `applied` writes. */
static inline int stretch_run_end(const Stretch *stretch, int applied)
{
    if (applied == stretch->write_count)
        return stretch->end;
    int x = 2 * stretch->writes[applied].at + stretch->write_offset;
    return x < stretch->end ? x : stretch->end;
}

#endif
