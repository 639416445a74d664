#include "mfp/timer.h"

/* The crystal runs free of the CPU's clock, and a timer can start only on one of its ticks. Whole seconds are
   taken apart so that no product overflows. */
static int64_t last_tick_by(Cycles cycle)
{
    uint64_t seconds = (uint64_t)cycle / CPU_HZ, rest = (uint64_t)cycle % CPU_HZ;
    return (int64_t)(seconds * MFP_CRYSTAL_HZ + rest * MFP_CRYSTAL_HZ / CPU_HZ);
}

static Cycles first_cycle_from(int64_t tick)
{
    uint64_t seconds = (uint64_t)tick / MFP_CRYSTAL_HZ, rest = (uint64_t)tick % MFP_CRYSTAL_HZ;
    return (Cycles)(seconds * CPU_HZ + (rest * CPU_HZ + MFP_CRYSTAL_HZ - 1) / MFP_CRYSTAL_HZ);
}

static unsigned prescale(const MfpTimer *timer)
{
    static const uint8_t divisors[8] = { 1, 4, 10, 16, 50, 64, 100, 200 };
    return divisors[timer->mode & 7];
}

static unsigned ticks_to_count(const MfpTimer *timer, uint8_t count)
{
    return prescale(timer) * (count ? count : 256);
}

static bool counts_crystal(const MfpTimer *timer)
{
    return timer->due != CYCLES_NEVER;
}

static void time_out_at(MfpTimer *timer, int64_t tick)
{
    timer->timeout_tick = tick;
    timer->due = first_cycle_from(tick);
}

void mfp_timer_pass_timeouts(MfpTimer *timer, Cycles now)
{
    int64_t period = ticks_to_count(timer, timer->reload);
    time_out_at(timer, timer->timeout_tick + period);
    if (timer->due <= now) {
        int64_t tick = last_tick_by(now);
        time_out_at(timer, tick + period - (tick - timer->timeout_tick) % period);
    }
}

uint8_t mfp_timer_counter(const MfpTimer *timer, Cycles now)
{
    if (!counts_crystal(timer))
        return timer->counter;
    uint32_t ticks_left = (uint32_t)(timer->timeout_tick - last_tick_by(now));
    return (uint8_t)((ticks_left + prescale(timer) - 1) / prescale(timer));
}

/* The counter is kept; what the prescaler had counted is lost. */
static void hold(MfpTimer *timer, Cycles now)
{
    timer->counter = mfp_timer_counter(timer, now);
    timer->due = CYCLES_NEVER;
}

static void run_if_allowed(MfpTimer *timer, Cycles now)
{
    bool divides = timer->mode != MFP_TIMER_STOPPED && timer->mode != MFP_TIMER_COUNTS_EVENTS;
    if (divides && (timer->input_active || !mfp_timer_measures_pulses(timer)))
        time_out_at(timer, last_tick_by(now) + ticks_to_count(timer, timer->counter));
}

void mfp_timer_set_mode(MfpTimer *timer, uint8_t mode, Cycles now)
{
    if (mode == timer->mode)
        return;
    hold(timer, now);
    timer->mode = mode;
    run_if_allowed(timer, now);
}

void mfp_timer_set_data(MfpTimer *timer, uint8_t value)
{
    timer->reload = value;
    if (timer->mode == MFP_TIMER_STOPPED)
        timer->counter = value;
}

bool mfp_timer_set_input(MfpTimer *timer, bool active, Cycles now)
{
    if (active == timer->input_active)
        return false;
    timer->input_active = active;
    if (mfp_timer_measures_pulses(timer)) {
        hold(timer, now);
        run_if_allowed(timer, now);
    } else if (timer->mode == MFP_TIMER_COUNTS_EVENTS && active && --timer->counter == 0) {
        timer->counter = timer->reload;
        return true;
    }
    return false;
}

Cycles mfp_timer_duration(const MfpTimer *timer, unsigned timeouts)
{
    return counts_crystal(timer) ? first_cycle_from((int64_t)ticks_to_count(timer, timer->reload) * timeouts)
                                 : 0;
}
