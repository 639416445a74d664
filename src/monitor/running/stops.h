/* Breakpoints, watchpoints and the other things that stop the machine, forwards or backwards. */
#ifndef MONITOR_STOPS_H
#define MONITOR_STOPS_H

#include "monitor/monitor.h"
#include "monitor/running/runner.h"

typedef enum { STOP_BREAK, STOP_WATCH, STOP_BEAM, STOP_EXCEPTION, STOP_PROGRAM } StopKind;

enum { WATCH_READ = 1, WATCH_WRITE = 2, STOP_LIMIT = 256, STOP_TEXT_SIZE = 256 };

typedef struct {
    StopKind kind;
    uint32_t address, length;
    unsigned directions; /* WATCH_ bits */
    BeamPosition beam;
    uint64_t vectors;               /* a bit for each */
    char place[STOP_TEXT_SIZE];     /* the expression for the address, if that moves with a program */
    char condition[STOP_TEXT_SIZE]; /* or empty */
    bool unplaced, disabled, for_gdb;
    uint32_t top_byte; /* of the address as GDB gave it, and expects it back */
    int number;

    /* The latest hit. */
    bool touched; /* by the step under way */
    bool fired;
    BusAccess access;
    unsigned vector;
    uint32_t instruction;
} Stop;

typedef struct {
    Stop list[STOP_LIMIT];
    size_t count;
    int last_number;
    Probe probe;
    /* As the step under way began. */
    BeamPosition beam;
    Cycles departed_at;
    bool was_supervisor;
} Stops;

/* NULL if there are too many. */
const Stop *stops_add(Monitor *monitor, const Stop *stop, Error *error);
void stops_remove(Monitor *monitor, size_t index);
/* After a change to one of them. */
void stops_update(Monitor *monitor);
/* After symbols have moved. */
void stops_follow_symbols(Monitor *monitor);

/* Prints those that have just stopped the machine. False if none has. */
bool stops_report(Monitor *monitor);

#endif
