/* The beam's latest sweep over the frame, with its switches judged, and all that in words. */
#ifndef MONITOR_SWEEP_H
#define MONITOR_SWEEP_H

#include "monitor/beam/switches.h"
#include "monitor/describe.h"
#include "monitor/running/runner.h"

typedef struct {
    Monitor *monitor;
    Beam *beam;
    Switches switches[BEAM_MOST_LINES]; /* by line */
    Probe recorder;
} Sweep;

/* NULL if memory has run out. */
Sweep *sweep_create(Monitor *monitor);
void sweep_destroy(Sweep *sweep);

/* Runs the latest frame's worth of time again, and ends in the present. */
bool sweep_replay(Sweep *sweep, Error *error);
/* Or, for a view of a running machine: attach `recorder` to the runner, and call this between frames. */
void sweep_finish(Sweep *sweep);

/* The last of the lines from this one on that fetch alike and have like switches. */
int sweep_end_of_run(const Sweep *sweep, int line, int last);
/* The line's first switch that missed, or NULL. */
const Switch *sweep_miss(const Sweep *sweep, int line);

const char *mark_kind_name(MarkKind kind);
/* "$00 to sync_mode: 60 Hz", "Timer B" */
Description describe_mark(const Monitor *monitor, const BeamMark *mark);
/* "$010012 <draw+$12>  move.b d0,(a0)" */
Description describe_mark_instruction(const Monitor *monitor, const BeamMark *mark);
/* "60 Hz at 380-388 misses the right border: 4 cycles late" */
Description describe_switch(const BeamLine *line, const Switch *judged);
/* "it opens the right border if it starts at 374 to 376, for 204 bytes"; empty if there is no border near. */
Description describe_leeway(const BeamLine *line, const Switch *judged);
/* "160 bytes from $078000, display 56-376" */
Description describe_fetch(const BeamLine *line);

#endif
