/* One analogue signal, a level for each tick, on its way to the resampler. */
#ifndef SOUND_TRACK_H
#define SOUND_TRACK_H

#include <stdint.h>

#include "base/compiler.h"

enum {
    TRACK_HISTORY = 96, /* ticks from before the block, which the resampler still needs */
    TRACK_BLOCK = 1024,
    TRACK_STRIDE = 16, /* levels are stored this many at a time, so a store may run past its end */
};

typedef struct {
    int16_t levels[TRACK_HISTORY + TRACK_BLOCK + TRACK_STRIDE];
} Track;

/* Where the tick at `offset` in the block goes. */
ALWAYS_INLINE int16_t *track_at(Track *track, int offset)
{
    return &track->levels[TRACK_HISTORY + offset];
}

ALWAYS_INLINE void track_fill(int16_t *levels, int count, int16_t level)
{
    for (; count > 0; count -= TRACK_STRIDE, levels += TRACK_STRIDE)
        for (int i = 0; i < TRACK_STRIDE; i++)
            levels[i] = level;
}

#endif
