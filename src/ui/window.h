/* The desktop application. */
#ifndef UI_WINDOW_H
#define UI_WINDOW_H

#include "host/options.h"

/* Returns the exit status. */
int window_run(const Options *options);

#endif
