/* What the 68000 asks of whatever it is plugged into. The machine defines these functions; so do the vector
   tests, which thereby check the very object code that ships. */
#ifndef CPU_BUS_H
#define CPU_BUS_H

#include "cpu/cpu.h"

/* The control lines of one bus cycle. */
enum {
    BUS_DATA = 1, /* bits 2-0 are the function code */
    BUS_PROGRAM = 2,
    BUS_SUPERVISOR = 4,
    BUS_FUNCTION_CODE = 7,
    BUS_LOWER = 8,  /* LDS: the odd byte */
    BUS_UPPER = 16, /* UDS: the even byte */
    BUS_WORD = BUS_LOWER | BUS_UPPER,
    BUS_LOCKED = 32, /* either half of TAS's read-modify-write cycle */
};

enum {
    BUS_ERROR = -1,
    /* May be added to data that is read: until the deadline, reading there again would give the same and
       change nothing. */
    BUS_STEADY = 0x10000,
};

/* One bus cycle that starts at cpu->clock, which the bus moves on to its end. The address is even and 24-bit.
   Data is as it lies on the 16 lines; a written byte is on both halves. Either may return BUS_ERROR. */
int32_t cpu_bus_read(Cpu *cpu, uint32_t address, unsigned lines);
int32_t cpu_bus_write(Cpu *cpu, uint32_t address, unsigned lines, uint16_t data);
/* A cycle that an odd address cuts off before any strobe. The bus moves the clock on. */
void cpu_bus_misaligned(Cpu *cpu, uint32_t address, unsigned lines, bool write, uint16_t data);

/* The interrupt acknowledge cycle, timed by the bus. Returns the vector number (24 + level for an autovector,
   24 for a spurious interrupt). */
unsigned cpu_bus_acknowledge(Cpu *cpu, unsigned level);
/* The RESET instruction starts to drive the reset line. */
void cpu_bus_reset(Cpu *cpu);

/* Called between instructions once the clock has reached the deadline, before any interrupt is taken. The bus
   brings its devices up to the clock and sets a new deadline and interrupt level. False ends cpu_run(). */
bool cpu_bus_poll(Cpu *cpu);

/* Offers the bus an opcode that is about to trap as illegal. If it takes it, it counts as a NOP. */
bool cpu_bus_claims_opcode(Cpu *cpu, uint16_t opcode);
/* Tells of an exception before any of it has happened. `address` is that of the instruction that caused it,
   or of the next one for an interrupt, whose vector is not yet known and is given as 24 + level. */
void cpu_bus_will_take_exception(Cpu *cpu, unsigned vector, uint32_t address);

#endif
