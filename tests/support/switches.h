/* Timed writes to the video registers, in the notation that demo coders use.

   "H@0 L@12 60@376 50@384": H, M, L and X write 2, 1, 0 and 3 to the resolution; 60 and 50 write the sync
   mode. The number is the cycle at which the access would end without wait states; -4 is 508 of the line
   before. */
#ifndef TESTS_SUPPORT_SWITCHES_H
#define TESTS_SUPPORT_SWITCHES_H

#include "support/rig.h"

enum { LINE_50_HZ = 512, LINE_60_HZ = 508 };

/* The four wake states of the ST and the STE, as bits. */
enum { WS1 = 1, WS2 = 2, WS3 = 4, WS4 = 8, STE = 16, ALL_ST = 15, ALL_MACHINES = 31, VIDEO_KINDS = 5 };

/* `kind` is the number of one of those bits. */
Machine *switches_machine(int kind);

void switches_apply(Machine *machine, Cycles line_start, const char *switches);

/* The video counter now, as the MMU has it. */
uint32_t switches_video_counter(Machine *machine);

#endif
