/* The one clock. */
#ifndef BASE_CYCLES_H
#define BASE_CYCLES_H

#include <stdint.h>

/* 8 MHz CPU clocks since power-on. Signed, so that differences need no care. */
typedef int64_t Cycles;

/* Later than any event, with room to add a delay. */
#define CYCLES_NEVER (INT64_MAX / 2)

/* A PAL machine. */
enum { CPU_HZ = 8021247 };

static inline Cycles cycles_min(Cycles a, Cycles b)
{
    return a < b ? a : b;
}

static inline Cycles cycles_max(Cycles a, Cycles b)
{
    return a > b ? a : b;
}

#endif
