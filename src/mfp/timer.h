/* One of the MFP's four timers. While it counts its crystal it does no work: it knows when it next times out,
   and its counter is worked out from that. The output pin is left out. */
#ifndef MFP_TIMER_H
#define MFP_TIMER_H

#include <stdbool.h>

#include "base/cycles.h"

enum { MFP_CRYSTAL_HZ = 2457600 };

/* Modes 1 to 7 divide the crystal. Modes 9 to 15 do the same, but only while the input is active. */
enum { MFP_TIMER_STOPPED = 0, MFP_TIMER_COUNTS_EVENTS = 8, MFP_TIMER_MODE_MASK = 15 };

typedef struct {
    Cycles due;           /* the next time-out; CYCLES_NEVER unless it is counting the crystal */
    int64_t timeout_tick; /* the same moment, in periods of the crystal since power-on */
    uint8_t mode;
    uint8_t reload;    /* 0 means 256 */
    uint8_t counter;   /* out of date while it is counting the crystal */
    bool input_active; /* the input is at the level that AER names */
} MfpTimer;

static inline bool mfp_timer_measures_pulses(const MfpTimer *timer)
{
    return timer->mode > MFP_TIMER_COUNTS_EVENTS;
}

/* Moves `due` past `now`, over however many time-outs. It must have been reached. */
void mfp_timer_pass_timeouts(MfpTimer *timer, Cycles now);

/* For these, `due` must lie after `now`. */
uint8_t mfp_timer_counter(const MfpTimer *timer, Cycles now);
void mfp_timer_set_mode(MfpTimer *timer, uint8_t mode, Cycles now);
void mfp_timer_set_data(MfpTimer *timer, uint8_t value);
/* True if that was the event which times it out. */
bool mfp_timer_set_input(MfpTimer *timer, bool active, Cycles now);

/* How long so many time-outs take; 0 unless it is counting the crystal. */
Cycles mfp_timer_duration(const MfpTimer *timer, unsigned timeouts);

#endif
