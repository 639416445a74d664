/* What each brief change of sync mode or resolution achieved, and how far it was from opening a border.

   No cycle numbers are known here. A copy of the machine's own GLUE is run over the lines around the switch:
   with it, without it, and with it moved. */
#ifndef MONITOR_SWITCHES_H
#define MONITOR_SWITCHES_H

#include "monitor/beam/beam.h"

typedef enum {
    EFFECT_NONE,
    EFFECT_BYTES,  /* the line fetches another number of bytes, with its borders closed */
    EFFECT_LENGTH, /* of the line, in cycles */
    EFFECT_HSYNC,  /* a pulse goes missing */
    EFFECT_BLANK,
    EFFECT_CLOSES, /* the display ends early, or does not start */
    EFFECT_LEFT,   /* these open a border */
    EFFECT_RIGHT,
    EFFECT_TOP,
    EFFECT_BOTTOM,
} SwitchEffect;

typedef struct {
    const BeamMark *start, *end; /* the write that leaves the frame's mode, and the one that returns */
    SwitchEffect effect;
    /* The border that it opens, or would open if moved a little; else EFFECT_NONE. */
    SwitchEffect border;
    /* The moves, in cycles, with which it opens that border. They include 0 if it does so as it is. */
    int earliest, latest;
    int bytes; /* that the line would then fetch; 0 for the top and the bottom */
} Switch;

enum { SWITCHES_PER_LINE = 16 }; /* any more are not judged */

typedef struct {
    Switch list[SWITCHES_PER_LINE];
    int count;
} Switches;

/* An overscan screen makes the same switches on each line, and trying their moves once is enough. Starts as
all zeroes, and serves one machine. */
typedef struct {
    uint64_t keys[SWITCHES_PER_LINE];
    Switch verdicts[SWITCHES_PER_LINE];
} SwitchMemo;

/* Those that start in this line and have ended. */
Switches switches_judge(const Beam *beam, const BeamLine *line, SwitchMemo *memo);

/* By how many cycles it is too late, or if negative too early; 0 if it is no miss. */
static inline int switch_miss(const Switch *judged)
{
    return judged->latest < 0 ? -judged->latest : judged->earliest > 0 ? -judged->earliest : 0;
}

#endif
