/* The blitter on the board. */
#ifndef MACHINE_BLITTER_WIRING_H
#define MACHINE_BLITTER_WIRING_H

#include "machine/machine.h"

typedef struct {
    int unused;
} BlitterWiring;

/* These two are called on every model. */
void blitter_wiring_power_on(Machine *machine);
void blitter_wiring_reset(Machine *machine, Cycles now);
void blitter_wiring_on_event(Machine *machine, Cycles due);
/* $FF8A00-$FF8A3F: an even address, and the word as it lies on the bus. */
uint16_t blitter_wiring_read(const Machine *machine, uint32_t address);
void blitter_wiring_write(Machine *machine, uint32_t address, unsigned lines, uint16_t data, Cycles now);

/* While this holds, the CPU's window is closed, and the next function is called before each of its bus
   cycles. That moves the CPU's clock on past any time for which the blitter has the bus. */
bool blitter_wiring_wants_bus(const Machine *machine);
void blitter_wiring_before_cpu_access(Machine *machine, unsigned lines);

#endif
