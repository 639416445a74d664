/* What tells the four models apart. */
#ifndef MACHINE_MODEL_H
#define MACHINE_MODEL_H

#include <stdbool.h>

typedef struct {
    bool ste; /* the STE's chips: its video, DMA sound, joypad ports and ROM sockets */
    bool blitter;
    bool clock;    /* the RP5C15 */
    bool mega_ste; /* 16 MHz and cache, SCU, SCC, high-density floppies */
} Model;

#endif
