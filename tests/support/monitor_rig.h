/* A session with the built-in ROM under the monitor, whose output is kept. One at a time. */
#ifndef TESTS_SUPPORT_MONITOR_RIG_H
#define TESTS_SUPPORT_MONITOR_RIG_H

#include <string.h>

#include "monitor/parts.h"
#include "support/suite.h"

enum { MONITOR_RIG_CODE = 0x20000, MONITOR_RIG_STACK = 0x30000 };

/* A 1 MB ST that writes nothing to the host. */
Setup monitor_rig_setup(void);
/* The options may be NULL. */
Monitor *monitor_rig_start(Setup setup, const MonitorOptions *options);
void monitor_rig_stop(void);

/* Boots, then assembles the lines at MONITOR_RIG_CODE and goes there, in supervisor mode with interrupts
   masked. A line that starts with "@$100 " goes so far in. Lines are divided by newlines here and below. */
void monitor_rig_load(const char *lines);

/* Carries out the commands to their ends, and returns what they printed. Fails the test if one is refused. */
const char *monitor_rig_do(const char *format, ...) PRINTF_LIKE(1);
/* Fails the test unless the command is refused. Returns why. */
const char *monitor_rig_refusal(const char *line);
int64_t monitor_rig_value(const char *expression);

/* Of all the machine's state. */
uint32_t monitor_rig_checksum(void);

#define ck_assert_contains(text, part)                                                        \
    do {                                                                                      \
        const char *whole_text = (text);                                                      \
        ck_assert_msg(strstr(whole_text, part), "'%s' is not in: %.1500s", part, whole_text); \
    } while (0)

#endif
