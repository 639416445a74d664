/* GEMDOS programs as they run, known by their basepages, so under any ROM and from any drive. */
#ifndef MONITOR_PROGRAMS_H
#define MONITOR_PROGRAMS_H

#include "monitor/monitor.h"
#include "monitor/running/runner.h"

typedef struct {
    uint32_t basepage; /* 0 if there is no program */
    uint32_t text, text_size, data, data_size, bss, bss_size;
} RunningProgram;

RunningProgram program_running(const Monitor *monitor);
/* The one whose first instruction comes next, if any. Ask when the CPU has just left supervisor mode. */
RunningProgram program_starting(const Monitor *monitor);

/* Places symbols when their program starts. It goes step by step only for a while after a Pexec. */
typedef struct {
    Probe probe;
    int frames_left;
} ProgramWatch;

/* Loads the symbols of the program at `path`, if that is not NULL and it has any. */
void program_watch_open(Monitor *monitor, const char *path);
/* Places those of the program that is running, which was not seen to start. */
void program_watch_catch_up(Monitor *monitor);

#endif
