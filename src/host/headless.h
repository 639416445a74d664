/* A run with no window, as fast as the host can go. */
#ifndef HOST_HEADLESS_H
#define HOST_HEADLESS_H

#include "host/options.h"

/* Returns the exit status. */
int headless_run(const Options *options);

#endif
