/* A temporary folder that is the current one while a test runs. */
#ifndef TESTS_SUPPORT_SANDBOX_H
#define TESTS_SUPPORT_SANDBOX_H

#include <stddef.h>

/* A checked fixture. */
void sandbox_enter(void);
void sandbox_leave(void);

/* Fails the test, with what the command printed, unless it succeeds. */
void sandbox_run(const char *command);
void sandbox_write(const char *path, const void *bytes, size_t size);

#endif
