/* Under ASan, a process for each test costs more than most tests do. A suite whose tests leave nothing behind
   may call this from test_suite(). CK_FORK=yes keeps them apart again, to see past a crash. */
#ifndef TESTS_SUPPORT_ONE_PROCESS_H
#define TESTS_SUPPORT_ONE_PROCESS_H

#include <stdlib.h>
#include <unistd.h>

static inline void suite_use_one_process(void)
{
    enum { TIMEOUT_SECONDS = 300 }; /* Check's own needs a process to kill */
    setenv("CK_FORK", "no", 0);
    alarm(TIMEOUT_SECONDS);
}

#endif
