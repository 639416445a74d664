/* No blitter answers yet: its registers read 0 and it never asks for the bus. */
#include "machine/board.h"

void blitter_wiring_power_on(Machine *machine)
{
    (void)machine;
}
void blitter_wiring_reset(Machine *machine, Cycles now)
{
    (void)machine, (void)now;
}
void blitter_wiring_on_event(Machine *machine, Cycles due)
{
    (void)machine, (void)due;
}
uint16_t blitter_wiring_read(const Machine *machine, uint32_t address)
{
    (void)machine, (void)address;
    return 0;
}
void blitter_wiring_write(Machine *machine, uint32_t address, unsigned lines, uint16_t data, Cycles now)
{
    (void)machine, (void)address, (void)lines, (void)data, (void)now;
}
bool blitter_wiring_wants_bus(const Machine *machine)
{
    (void)machine;
    return false;
}
void blitter_wiring_before_cpu_access(Machine *machine, unsigned lines)
{
    (void)machine, (void)lines;
}
