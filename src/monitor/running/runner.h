/* Moves the machine through time, and lets probes watch it.

   A moment is a cycle count at a boundary between two steps of the CPU. The machine is deterministic, so any
   past moment is reached by loading a checkpoint and running on, with the logged inputs and edits; and any
   question about the past is answered by running it again under a probe. Nothing is recorded for each
   instruction. */
#ifndef MONITOR_RUNNER_H
#define MONITOR_RUNNER_H

#include "monitor/running/checkpoints.h"
#include "monitor/running/edits.h"

/* Any function may be NULL, and should be unless needed: `arrive` or `depart` makes the machine go step by
   step, and `access` sends every cycle through the bus. */
typedef struct {
    void *context;
    void (*begin)(void *context);  /* a run starts, maybe at quite another moment than the last one ended */
    void (*arrive)(void *context); /* a step has ended */
    void (*depart)(void *context); /* nothing has stopped the machine, and the next step starts */
    void (*access)(void *context, const BusAccess *access);
    void (*exception)(void *context, unsigned vector, uint32_t address);
    void (*line)(void *context, int length); /* see MachineObserver */
    void (*frame)(void *context);            /* after the `arrive` with which a frame ends */
} Probe;

enum { PROBE_LIMIT = 16, FRAME_CYCLES = 160256 /* the longest kind */ };

typedef struct {
    const Probe *list[PROBE_LIMIT];
    size_t count;
} Probes;

typedef struct {
    Session *session;
    Journal journal;
    size_t journal_size; /* as last seen: the host may have added to it */
    Edits edits;
    Checkpoints checkpoints;
    int64_t checkpoint_due; /* in the host's CPU time */

    Probes attached, replaying;
    const Probes *probes; /* whichever is in force; NULL while the machine stands still */
    Cycles until, wake, arrived_at, frame_ended_at;
    bool stopping, stepping, waited;

    /* In a replay, a probe that would stop the machine only marks the moment. */
    Cycles *marks;
    size_t mark_count, mark_capacity;
    bool (*is_cancelled)(void); /* asked now and then during a search; may be NULL */
} Runner;

bool runner_open(Runner *runner, Session *session, Error *error);
void runner_close(Runner *runner);

/* ---- Going on ---- */

/* Attach a probe again after changing its functions. Probes are called in the order of their first
   attachment, and see only runner_run_frame(), never a replay. */
void runner_attach(Runner *runner, const Probe *probe);
/* Leaves the probe attached, with no functions. */
void runner_silence(Runner *runner, Probe *probe);

/* Before the first runner_run_frame() of a run. */
void runner_begin(Runner *runner);
/* To the end of the frame, or until `stopping` is set. */
MachineOutcome runner_run_frame(Runner *runner);

/* For probes: stops the machine as soon as it is between two steps. */
void runner_stop(Runner *runner);
/* For `depart`: has a waiting CPU arrive no later than this. */
void runner_wake_at(Runner *runner, Cycles time);
/* For `arrive`: whether the user would count a step here. A wait is one step up to the interrupt's handler,
   or up to the end of the frame. */
bool runner_ends_step(const Runner *runner);

/* Changes the machine, and so drops whatever future is on record. */
bool runner_edit(Runner *runner, Edit edit, Error *error);
/* An edit that is refused unless all of it falls in RAM. */
bool runner_write_memory(Runner *runner, uint32_t address, const uint8_t *bytes, size_t size, Error *error);
/* The same, or real bus cycles to a chip's registers, of words or of bytes. */
bool runner_write(Runner *runner, uint32_t address, const uint8_t *bytes, size_t size, bool in_words,
                  Error *error);

/* ---- Going back. These fail if the past is out of reach, and history then starts afresh ---- */

Cycles runner_now(const Runner *runner);
Cycles runner_beginning(const Runner *runner);
void runner_forget_history(Runner *runner);

/* To the first moment at or after `time`, which must not lie beyond where the machine has been. */
bool runner_seek(Runner *runner, Cycles time, Error *error);
/* Runs a stretch of the past again under the probe, and stays at its end. */
bool runner_replay(Runner *runner, Cycles from, Cycles to, const Probe *probe, Error *error);

typedef struct {
    const Probe *probe;
    uint64_t count;
    bool includes_now;
    bool found; /* the result */
} Search;

/* Goes back to the count-th latest moment at which the probe would have stopped the machine, with the probe
   having just run up to there; or else to the beginning. If cancelled, it fails and returns to the present.
 */
bool runner_search_back(Runner *runner, Search *search, Error *error);

#endif
