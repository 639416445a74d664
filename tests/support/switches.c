#include "support/switches.h"

#include <stdlib.h>
#include <string.h>

Machine *switches_machine(int kind)
{
    bool ste = 1 << kind == STE;
    return rig_create_with(
        (MachineConfig){ .model = ste ? MACHINE_STE : MACHINE_ST, .wake_state = ste ? 1 : kind + 1 });
}

void switches_apply(Machine *machine, Cycles line_start, const char *switches)
{
    static const char resolutions[] = "LMHX";
    for (const char *next = switches; *next; next += strspn(next, " ")) {
        char what = *next, *end;
        Cycles time = line_start + strtol(strchr(next, '@') + 1, &end, 10);
        /* Some tables have writes closer together than one CPU could make them. */
        board_run_events(machine, time - 4);
        machine->cpu.clock = time - 4;
        if (what == '5' || what == '6')
            rig_write_byte(machine, 0xFF820A, what == '5' ? 2 : 0);
        else
            rig_write_byte(machine, 0xFF8260, (uint8_t)(strchr(resolutions, what) - resolutions));
        next = end;
    }
}

uint32_t switches_video_counter(Machine *machine)
{
    video_wiring_catch_up(machine, machine->cpu.clock);
    return machine->mmu.video_counter;
}
