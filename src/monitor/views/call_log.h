/* The latest calls to the operating system, and what they returned. */
#ifndef MONITOR_CALL_LOG_H
#define MONITOR_CALL_LOG_H

#include "monitor/running/runner.h"
#include "monitor/views/system_calls.h"

enum { CALL_LOG_SIZE = 4096, CALL_LOG_DEPTH = 8, EVERY_LAYER = (1 << OS_LAYER_COUNT) - 1 };

typedef struct {
    Cycles time;
    uint64_t frame;
    uint32_t address;
    OsLayer layer;
    char text[256];
    Cycles returned_at; /* CYCLES_NEVER until then */
    uint32_t result;
    uint32_t repeats; /* how many times it was made again at once, with the same result */
} LoggedCall;

/* Starts as all zeroes. */
typedef struct {
    unsigned layers; /* a bit for each that is being logged */
    bool printing;
    LoggedCall *calls; /* a ring */
    size_t first, end;
    size_t unreturned[CALL_LOG_DEPTH], depth;
    Probe probe;
} CallLog;

/* With no layers, it stops, and keeps what it has. */
bool call_log_start(Monitor *monitor, unsigned layers, bool printing, Error *error);
void call_log_free(CallLog *log);

/* Up to the machine's present, oldest first. */
size_t call_log_count(const Monitor *monitor);
const LoggedCall *call_log_at(const Monitor *monitor, size_t index);
/* " = 6 (3 times)", or empty. */
Description describe_call_result(const Monitor *monitor, const LoggedCall *call);

#endif
