/* From a sized and cleared memory to the first program. */
#ifndef BOOT_STARTUP_H
#define BOOT_STARTUP_H

#include "include/system.h"

_Noreturn void start_system(void);
/* Takes the machine back from a program that may have changed anything: the vectors that the system needs to
   show a message, the chips and the screen. Leaves interrupts on. */
void reclaim_machine(void);
/* Whether GEMDOS can end the program: one has been started, and has not overwritten the system's memory. */
bool system_can_go_on(void);

#endif
