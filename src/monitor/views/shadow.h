/* Chips sleep until they are touched, and looking must not wake them. So the views wake a copy. */
#ifndef MONITOR_SHADOW_H
#define MONITOR_SHADOW_H

#include "machine/board.h"

/* A copy of the board with no host and no observer, or NULL; free() it. It shares the original's memory and
   disks, so only its video may be run, which writes to neither. */
Machine *shadow_create(const Machine *machine);

#endif
