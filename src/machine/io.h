/* Bus cycles from $FF8000 up: who answers, how long it takes, and what is on each half of the bus. */
#ifndef MACHINE_IO_H
#define MACHINE_IO_H

#include "machine/machine.h"

enum {
    BUS_CYCLE = 4,
    BUS_TIMEOUT = 64 + BUS_CYCLE, /* the GLUE's watchdog ends a cycle that nothing answers */
    E_CLOCK_PERIOD = 10,
};

/* An access for the 6800 family ends on a falling edge of E, which runs free from power-on. */
static inline Cycles io_e_clock_access_end(Cycles start)
{
    return (start + 2 * E_CLOCK_PERIOD - 1) / E_CLOCK_PERIOD * E_CLOCK_PERIOD;
}

/* As board_read() and board_write(), but that a cycle which nothing answers takes no time. */
int32_t io_read(Machine *machine, Cycles *clock, uint32_t address, unsigned lines);
int32_t io_write(Machine *machine, Cycles *clock, uint32_t address, unsigned lines, uint16_t data);
/* One byte, with no effect on anything. */
uint8_t io_peek(const Machine *machine, uint32_t address);

#endif
