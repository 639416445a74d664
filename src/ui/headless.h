/* A run with no window, as fast as the host can go. */
#ifndef UI_HEADLESS_H
#define UI_HEADLESS_H

#include "host/options.h"
#include "monitor/monitor.h"

/* Returns the exit status. */
int headless_run(const Options *options);
/* The monitor that the command line asks for. */
MonitorOptions headless_monitor_options(const Options *options);

#endif
