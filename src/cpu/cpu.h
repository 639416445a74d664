/* The 68000. Each instruction makes its bus cycles and idle cycles in the order of the real chip, and time
   passes as it makes them. What lies beyond the pins is bound at link time: see bus.h. */
#ifndef CPU_CPU_H
#define CPU_CPU_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/cycles.h"

typedef struct Cpu Cpu;
typedef void CpuHandler(Cpu *cpu, uint32_t opcode);

typedef enum { CPU_RUNNING, CPU_STOPPED, CPU_HALTED } CpuActivity;

/* Memory that the CPU reaches without calling the bus. Addresses are 24-bit; a size of 0 closes a range. */
typedef struct {
    /* RAM in the 68000's byte order. An access waits for a multiple of four cycles and then takes four.
       It covers CPU_WINDOW_START up to ram_end, whatever the privilege. */
    uint8_t *ram;
    uint32_t ram_end;
    /* Writes in here go to the bus all the same: the beam is about to read it. */
    uint32_t guard_start, guard_size;
    /* Read-only, four cycles with no wait. rom[0] is at rom_start. */
    const uint8_t *rom;
    uint32_t rom_start, rom_size;
} CpuWindow;

/* Below this the ST checks privilege, so the bus must see the access. */
enum { CPU_WINDOW_START = 0x800 };

struct Cpu {
    /* State: plain data. */
    uint32_t registers[16]; /* d0-d7, then a0-a7 */
    uint32_t other_stack_pointer;
    uint32_t pc; /* read it through cpu_pc() */
    uint16_t ir, irc;
    Cycles clock;            /* the end of the latest bus or idle cycle */
    Cycles deadline;         /* cpu_bus_poll() is called at the first instruction boundary from here on */
    uint8_t interrupt_level; /* what the CPU has sampled from its pins; set by the bus */
    uint8_t idle_shift;      /* 1 at 16 MHz, where idle cycles take half the time */
    uint8_t activity;        /* a CpuActivity */

    /* Links to the host: not state. */
    CpuWindow window;
    jmp_buf fault;
    CpuHandler *handlers[0x10000];
};

#define CPU_STATE_SIZE offsetof(Cpu, window)

/* Fills in the handlers. The rest must be zero. */
void cpu_init(Cpu *cpu);
/* The reset exception: reads the stack pointer and program counter, and fills the queue. */
void cpu_reset(Cpu *cpu);
/* Runs until cpu_bus_poll() says to stop. Always polls before its first instruction. */
void cpu_run(Cpu *cpu);

/* Between instructions: */
uint32_t cpu_pc(const Cpu *cpu); /* the address of the next instruction */
/* Goes on at `address`, with these two words in the queue. Takes no time. */
void cpu_set_pc(Cpu *cpu, uint32_t address, uint16_t first_word, uint16_t second_word);
uint16_t cpu_sr(const Cpu *cpu);
void cpu_set_sr(Cpu *cpu, uint16_t sr); /* swaps the stack pointers if need be */
uint32_t cpu_usp(const Cpu *cpu);
uint32_t cpu_ssp(const Cpu *cpu);

#endif
