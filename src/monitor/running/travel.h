/* Going backwards. `found` is false where history began first. */
#ifndef MONITOR_TRAVEL_H
#define MONITOR_TRAVEL_H

#include "monitor/monitor.h"

bool travel_steps_back(Monitor *monitor, uint64_t count, bool *found, Error *error);
/* To where a stop last fired, or would have. */
bool travel_to_stop(Monitor *monitor, bool includes_now, bool *found, Error *error);

#endif
