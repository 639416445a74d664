/* The machine's insides, shared by the files that wire its chips together. */
#ifndef MACHINE_BOARD_H
#define MACHINE_BOARD_H

#include "cpu/bus.h"
#include "machine/disk_wiring.h"
#include "machine/machine.h"
#include "machine/mfp_wiring.h"
#include "machine/model.h"
#include "machine/scheduler.h"
#include "machine/serial_wiring.h"
#include "machine/sound_wiring.h"

struct Machine {
    Cpu cpu;

    /* State: plain data, with no pointers. */
    Scheduler scheduler;
    MfpWiring mfp;
    SerialWiring serial;
    SoundWiring sound;
    DiskWiring disk;

    /* Not state. */
    MachineConfig config;
    Model model;
    MachineHost host;
    DiskLinks disk_links;
    SoundOutput sound_output;
};

/* The event's handler is called once, with `due`, before anything later can see the machine. */
static inline void board_schedule(Machine *machine, Event event, Cycles due)
{
    scheduler_set(&machine->scheduler, event, due);
    machine->cpu.deadline = cycles_min(machine->cpu.deadline, due);
}

/* The MFP's IRQ pin changed at `when`. */
void board_set_mfp_interrupt(Machine *machine, bool asserted, Cycles when);

/* RAM as the DMA chip and DMA sound see it, through the MMU. No time passes. */
uint16_t board_dma_read(Machine *machine, uint32_t address);
void board_dma_write(Machine *machine, uint32_t address, uint16_t data);
/* The DMA chip keeps the CPU off the bus for this long. */
void board_hold_bus(Machine *machine, Cycles from, Cycles length);

/* The stretch of the line around `now` in which the video has the MMU's slots, on every line, border or not.
   DMA sound is fetched outside it. */
typedef struct {
    Cycles start, end, next_start;
} DisplayWindow;

DisplayWindow board_display_window(Machine *machine, Cycles now);

#endif
