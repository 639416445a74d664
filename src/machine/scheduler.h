/* When each sleeping part is next due. */
#ifndef MACHINE_SCHEDULER_H
#define MACHINE_SCHEDULER_H

#include "base/cycles.h"

/* Events that fall on the same cycle run in this order. */
typedef enum {
    EVENT_VIDEO,
    EVENT_DISPLAY_EDGE,
    EVENT_MFP,
    EVENT_SERIAL,
    EVENT_SOUND,
    EVENT_DISK,
    EVENT_BLITTER,
    EVENT_COUNT
} Event;

typedef struct {
    Cycles due[EVENT_COUNT];
    Cycles next; /* the earliest of them */
} Scheduler;

static inline void scheduler_set(Scheduler *scheduler, Event event, Cycles due)
{
    scheduler->due[event] = due;
    Cycles next = CYCLES_NEVER;
    for (int i = 0; i < EVENT_COUNT; i++)
        next = cycles_min(next, scheduler->due[i]);
    scheduler->next = next;
}

static inline Event scheduler_first(const Scheduler *scheduler)
{
    Event event = 0;
    while (scheduler->due[event] != scheduler->next)
        event++;
    return event;
}

#endif
