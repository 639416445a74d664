/* The launcher: the built-in ROM's shell. It runs in user mode as GEMDOS's first process, and holds no memory
   while a program runs. */
#ifndef LAUNCHER_LAUNCHER_H
#define LAUNCHER_LAUNCHER_H

#include "include/system.h"

enum { LAUNCHER_STACK_LONGS = 512, NO_AUTO_PROGRAM = 0x10000 };

extern uint32_t launcher_stack[LAUNCHER_STACK_LONGS];

/* Starts the program that the boot drive's DESKTOP.INF names, if any, and then browses.
   `auto_result` is what Pexec gave for the last program of the AUTO folder. */
_Noreturn void launcher_start(bool boot_drive_is_readable, int32_t auto_result);
/* After the launcher itself has been ended, by Control-C at a prompt or by a crash. */
_Noreturn void launcher_restart(void);

#endif
