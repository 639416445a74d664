/* The STE's serial link to the LMC1992. Its registers are worked out from the time, not shifted. */
#ifndef SOUND_MICROWIRE_H
#define SOUND_MICROWIRE_H

#include "base/cycles.h"
#include "sound/lmc1992.h"

typedef struct {
    uint16_t data, mask; /* as they were when the transfer began */
    bool busy;
    Cycles start;
} Microwire;

/* Both are ignored during a transfer. */
void microwire_send(Microwire *wire, uint16_t data, Cycles now);
void microwire_set_mask(Microwire *wire, uint16_t mask);
uint16_t microwire_data(const Microwire *wire, Cycles now);
uint16_t microwire_mask(const Microwire *wire, Cycles now);
/* When the last bit has left, or CYCLES_NEVER. */
Cycles microwire_end(const Microwire *wire);
/* Ends the transfer, and hands the LMC1992 what was addressed to it. */
void microwire_deliver(Microwire *wire, Lmc1992 *lmc);

#endif
