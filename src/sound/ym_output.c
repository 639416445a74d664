#include "sound/ym_output.h"

enum {
    LOAD = 65536,
    SUPPLY = YM_FULL_SCALE * 168 / 100,

    /* The corners of the ST's filter, and exp(-2 pi f / tick rate) for each, in 1/65536. */
    RISING_HZ = 7700,
    FALLING_HZ = 2100,
    RISING_DECAY = 54033,
    FALLING_DECAY = 62175,
    DECAY_BITS = 15,
};

/* Each level as a conductance, where the load's is LOAD: L / (1.68 - L) for the output L that Paulo Simoes
   measured for one channel of an ST. Those are the odd levels; an even one is its neighbours' geometric mean.
 */
static const uint16_t conductances[YM_LEVELS] = { 0,    0,    35,   70,    104,   152,   188,   231,
                                                  289,  361,  428,  507,   621,   762,   894,   1050,
                                                  1277, 1553, 1829, 2156,  2640,  3238,  3815,  4502,
                                                  5544, 6851, 8314, 10134, 13187, 17371, 22651, 30120 };

static void fill_decay(int16_t *table, uint32_t per_tick)
{
    uint64_t left = UINT64_C(1) << 32;
    for (int i = 0; i < YM_SETTLING_TICKS; i++) {
        left = left * per_tick >> 16;
        table[i] = (int16_t)(left >> (32 - DECAY_BITS));
    }
}

void ym_decay_init(YmDecay *decay)
{
    fill_decay(decay->curves[true], RISING_DECAY);
    fill_decay(decay->curves[false], FALLING_DECAY);
}

/* The channels and the load form a divider, so two channels are not twice as loud as one. */
ALWAYS_INLINE int divide(uint32_t levels)
{
    uint32_t pull = conductances[ym_level(levels, 0)] + conductances[ym_level(levels, 1)] +
                    conductances[ym_level(levels, 2)];
    return SUPPLY - (int)((uint32_t)SUPPLY * LOAD / (LOAD + pull));
}

/* Only the mean of an ultrasonic tone is heard. The ST's capacitor charges faster than it drains, which puts
   the mean above half way. */
static int mean_level(uint32_t levels, unsigned ultrasonic, bool filtered)
{
    if (!ultrasonic)
        return divide(levels);
    unsigned others = ultrasonic & (ultrasonic - 1);
    int high = mean_level(levels, others, filtered);
    int low = mean_level(levels & ~(0xFFU << 8 * __builtin_ctz(ultrasonic)), others, filtered);
    return filtered ? (high * RISING_HZ + low * FALLING_HZ) / (RISING_HZ + FALLING_HZ) : (high + low) / 2;
}

ALWAYS_INLINE int16_t driven_level(const Ym *ym, uint32_t levels, bool filtered)
{
    return (int16_t)(ym->ultrasonic ? mean_level(levels, ym->ultrasonic, filtered) : divide(levels));
}

ALWAYS_INLINE const int16_t *curve_for(const YmDecay *decay, int gap)
{
    return decay->curves[gap < 0];
}

ALWAYS_INLINE void store_curve(int16_t *restrict levels, const int16_t *restrict curve, int16_t level,
                               int16_t gap, int count)
{
    for (int i = 0; i < count; i++)
        levels[i] = (int16_t)(level + (gap * curve[i] >> DECAY_BITS));
}

/* Stores the capacitor's way towards `level`, and returns where it got to. */
ALWAYS_INLINE int16_t charge(const YmDecay *decay, int16_t from, int16_t level, int16_t *levels, int count)
{
    int16_t gap = (int16_t)(from - level);
    const int16_t *curve = curve_for(decay, gap);
    int moving = count < YM_SETTLING_TICKS ? count : YM_SETTLING_TICKS;
    for (int i = 0; i < moving; i += TRACK_STRIDE)
        store_curve(levels + i, curve + i, level, gap, TRACK_STRIDE);
    track_fill(levels + moving, count - moving, level);
    return (int16_t)(level + (gap * curve[moving - 1] >> DECAY_BITS));
}

ALWAYS_INLINE void hold(YmOutput *output, const YmDecay *decay, int16_t level, int16_t *levels, int count)
{
    if (output->filtered)
        output->capacitor = charge(decay, output->capacitor, level, levels, count);
    else
        track_fill(levels, count, level);
    output->now += count;
}

ALWAYS_INLINE void play_burst(YmOutput *output, const Ym *ym, const YmDecay *decay, const YmBurst *burst,
                              int16_t *levels)
{
    int capacitor = output->capacitor;
    for (int step = 0; step < burst->count; step++, levels += burst->period) {
        int16_t level = driven_level(ym, burst->levels[step], output->filtered);
        int16_t gap = (int16_t)(output->filtered ? capacitor - level : 0);
        store_curve(levels, curve_for(decay, gap), level, gap, TRACK_STRIDE / 2);
        capacitor = level + (gap * curve_for(decay, gap)[burst->period - 1] >> DECAY_BITS);
    }
    output->capacitor = (int16_t)capacitor;
    output->now += burst->count * burst->period;
}

void ym_output_run(YmOutput *output, Ym *ym, const YmDecay *decay, int16_t *levels, int count)
{
    YmOutput local = *output; /* which the stores to `levels` cannot touch */
    Ticks start = local.now;
    Ticks end = start + count;
    while (local.now < end) {
        Ticks stop = ym->next_step < end ? ym->next_step : end;
        if (local.lateness) {
            int16_t mean = (int16_t)(local.level - local.lateness / CLOCKS_PER_TICK);
            hold(&local, decay, mean, levels + (local.now - start), 1);
            local.lateness = 0;
        }
        if (local.now < stop)
            hold(&local, decay, local.level, levels + (local.now - start), (int)(stop - local.now));
        while (local.now >= ym->next_step) {
            YmBurst burst;
            if (ym->rapid && ym_step_burst(ym, end, &burst)) {
                play_burst(&local, ym, decay, &burst, levels + (local.now - start));
            } else {
                ym_step(ym);
                local.level = driven_level(ym, ym->levels, local.filtered);
            }
        }
    }
    *output = local;
}

/* A write acts at once, not at the next tick. Rounding it to one would add noise to timer-driven voices. */
void ym_output_follow(YmOutput *output, const Ym *ym, unsigned clocks)
{
    int16_t level = driven_level(ym, ym->levels, output->filtered);
    output->lateness += (level - output->level) * (int)clocks;
    output->level = level;
}
