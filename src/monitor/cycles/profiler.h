/* Counts every cycle against the instruction that spent it, and against the calls that it was under. */
#ifndef MONITOR_PROFILER_H
#define MONITOR_PROFILER_H

#include "monitor/monitor.h"
#include "monitor/running/runner.h"

typedef struct {
    uint64_t cycles, instructions;
} Cost;

/* The calls from one instruction to one address, with all that they cost. An exception is a call too. */
typedef struct CallArc {
    uint32_t target;
    uint64_t count;
    Cost cost;
    struct CallArc *next;
} CallArc;

typedef struct {
    Cost cost;
    CallArc *calls;
    bool is_entry; /* something has called it */
} ProfiledWord;

typedef struct {
    CallArc *arc;
    uint32_t stack;
    bool supervisor;
    Cost total_before;
} OpenCall;

enum {
    PROFILE_PAGE_WORDS = 2048,
    PROFILE_PAGES = (CPU_ADDRESS_MASK + 1) / 2 / PROFILE_PAGE_WORDS,
    PROFILE_DEPTH = 256
};

typedef struct {
    ProfiledWord *pages[PROFILE_PAGES];
    Cost total;
    OpenCall calls[PROFILE_DEPTH];
    size_t depth;
    Probe probe;

    /* The step under way. */
    uint32_t address;
    Cycles start;
    bool executes, waits, calls_out;
} Profiler;

/* Afresh. */
void profiler_start(Monitor *monitor);
void profiler_free(Profiler *profiler);
/* Brings the calls that have not returned up to date, for a report. */
void profiler_settle(Profiler *profiler);
/* NULL if nothing near it has run. */
const ProfiledWord *profiler_word(const Profiler *profiler, uint32_t address);

#endif
