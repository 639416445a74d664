#include "machine/debug.h"

#include "machine/board.h"

void machine_observe(Machine *machine, const MachineObserver *observer)
{
    machine->observer = *observer;
    machine->cpu.deadline = 0;
    board_update_window(machine);
}

Cpu *machine_cpu(Machine *machine)
{
    return &machine->cpu;
}
