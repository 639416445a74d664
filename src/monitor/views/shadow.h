/* Chips sleep until they are touched, and looking must not wake them. So the views wake a copy. */
#ifndef MONITOR_SHADOW_H
#define MONITOR_SHADOW_H

#include "machine/board.h"

/* Room for a copy, or NULL; free() it. It is large, so keep it if it is needed often. */
Machine *shadow_create(void);
/* Copies the board, but not its host, its observer, or the sound and the picture that it has made. The copy
   shares the original's memory and disks, so only its video may be run, which writes to neither. */
void shadow_follow(Machine *shadow, const Machine *machine);

#endif
