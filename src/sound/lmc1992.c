#include "sound/lmc1992.h"

typedef enum { SET_MIX, SET_BASS, SET_TREBLE, SET_MASTER, SET_RIGHT, SET_LEFT } Function;

enum {
    MIX_WITH_YM = 1,
    TONE_FLAT = 6,
    MASTER_FULL = 40,
    SIDE_FULL = 20,

    GAIN_BITS = 24,
    UNITY = 1 << GAIN_BITS,
    TAIL_BITS = 12,
    /* tan(pi f / 48 kHz) for the shelves' corners, 118 Hz and 8.4 kHz. */
    BASS_CORNER = 129574,
    TREBLE_CORNER = 10281091,
};

/* Of so many steps of 2 dB, up to 10. */
static int64_t gain(int steps)
{
    static const int32_t decade[10] = { 16777216, 13326616, 10585708, 8408526, 6679130,
                                        5305422,  4214246,  3347495,  2659010, 2112126 };
    int cut = 10 - steps;
    int64_t result = (int64_t)decade[cut % 10] * 10;
    for (; cut >= 10; cut -= 10)
        result /= 10;
    return result;
}

void lmc1992_power_on(Lmc1992 *lmc)
{
    *lmc = (Lmc1992){ .ym_mixed = true };
}

static int at_most(unsigned value, unsigned limit)
{
    return (int)(value < limit ? value : limit);
}

/* Each function has only the low bits of the value that its range needs. */
void lmc1992_command(Lmc1992 *lmc, unsigned command)
{
    switch (command >> 6 & 7) {
    case SET_MIX: lmc->ym_mixed = (command & 3) == MIX_WITH_YM; break;
    case SET_BASS: lmc->bass = at_most(command & 0x0F, 2 * TONE_FLAT) - TONE_FLAT; break;
    case SET_TREBLE: lmc->treble = at_most(command & 0x0F, 2 * TONE_FLAT) - TONE_FLAT; break;
    case SET_MASTER: lmc->master_cut = MASTER_FULL - at_most(command & 0x3F, MASTER_FULL); break;
    case SET_RIGHT: lmc->cuts[SIDE_RIGHT] = SIDE_FULL - at_most(command & 0x1F, SIDE_FULL); break;
    case SET_LEFT: lmc->cuts[SIDE_LEFT] = SIDE_FULL - at_most(command & 0x1F, SIDE_FULL); break;
    default: break;
    }
}

/* One pole, by the bilinear transform. `weight` is corner / (1 + corner). */
static inline int64_t low_pass(int64_t *tail, int64_t weight, int64_t input)
{
    int64_t change = (input - *tail) * weight >> GAIN_BITS;
    int64_t output = *tail + change;
    *tail = output + change;
    return output;
}

/* A shelf adds more or less of its band to the whole. A cut is the inverse of the same boost, which moves the
   pole by the gain. */
static void shape_tone(Lmc1992 *lmc, Side side, int32_t *samples, int count)
{
    int64_t bass_corner = BASS_CORNER * gain(lmc->bass < 0 ? -lmc->bass : 0) >> GAIN_BITS;
    int64_t treble_corner = TREBLE_CORNER * gain(lmc->treble < 0 ? lmc->treble : 0) >> GAIN_BITS;
    int64_t bass_weight = bass_corner * UNITY / (UNITY + bass_corner);
    int64_t treble_weight = treble_corner * UNITY / (UNITY + treble_corner);
    int64_t more_bass = gain(lmc->bass) - UNITY;
    int64_t more_treble = gain(lmc->treble) - UNITY;
    int64_t bass_tail = lmc->bass_tails[side];
    int64_t treble_tail = lmc->treble_tails[side];
    for (int n = 0; n < count; n++) {
        int64_t level = (int64_t)samples[n] * (1 << TAIL_BITS);
        level += low_pass(&bass_tail, bass_weight, level) * more_bass >> GAIN_BITS;
        level += (level - low_pass(&treble_tail, treble_weight, level)) * more_treble >> GAIN_BITS;
        samples[n] = (int32_t)((level + (1 << (TAIL_BITS - 1))) >> TAIL_BITS);
    }
    lmc->bass_tails[side] = bass_tail;
    lmc->treble_tails[side] = treble_tail;
}

void lmc1992_process(Lmc1992 *lmc, Side side, int32_t *samples, int count)
{
    if (lmc->bass == 0 && lmc->treble == 0)
        lmc->bass_tails[side] = lmc->treble_tails[side] = 0;
    else
        shape_tone(lmc, side, samples, count);

    int cut = lmc->master_cut + lmc->cuts[side];
    if (cut == 0)
        return;
    int64_t volume = gain(-cut);
    for (int n = 0; n < count; n++)
        samples[n] = (int32_t)((samples[n] * volume + UNITY / 2) >> GAIN_BITS);
}
