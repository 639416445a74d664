/* Counts the cycles from one instruction's start to another's, each time that the CPU goes that way. */
#ifndef MONITOR_STOPWATCH_H
#define MONITOR_STOPWATCH_H

#include "monitor/running/runner.h"

typedef struct {
    uint32_t from, to;
    bool timing;
    Cycles started, seen_until;
    int64_t last, shortest, longest, total, count;
    Probe probe;
} Stopwatch;

#endif
