#include "sound/microwire.h"

enum { BITS = 16, CYCLES_PER_BIT = 8, ADDRESS_BITS = 2, LMC_ADDRESS = 2 };

void microwire_send(Microwire *wire, uint16_t data, Cycles now)
{
    if (wire->busy)
        return;
    wire->data = data;
    wire->busy = true;
    wire->start = now;
}

void microwire_set_mask(Microwire *wire, uint16_t mask)
{
    if (!wire->busy)
        wire->mask = mask;
}

static unsigned bits_sent(const Microwire *wire, Cycles now)
{
    return wire->busy ? (unsigned)cycles_min(cycles_max(now - wire->start, 0) / CYCLES_PER_BIT, BITS) : BITS;
}

uint16_t microwire_data(const Microwire *wire, Cycles now)
{
    return (uint16_t)((uint32_t)wire->data << bits_sent(wire, now));
}

uint16_t microwire_mask(const Microwire *wire, Cycles now)
{
    uint32_t shifted = (uint32_t)wire->mask << bits_sent(wire, now);
    return (uint16_t)(shifted | shifted >> BITS);
}

Cycles microwire_end(const Microwire *wire)
{
    return wire->busy ? wire->start + BITS * CYCLES_PER_BIT : CYCLES_NEVER;
}

/* The mask is the enable line, so a message is what lies under a run of ones: an address, and then a command
   in its last nine bits. */
void microwire_deliver(Microwire *wire, Lmc1992 *lmc)
{
    unsigned message = 0;
    int length = 0;
    for (int bit = BITS - 1; bit >= -1; bit--) {
        if (bit >= 0 && wire->mask >> bit & 1) {
            message = message << 1 | (wire->data >> bit & 1);
            length++;
            continue;
        }
        if (length >= ADDRESS_BITS + LMC_COMMAND_BITS && message >> (length - ADDRESS_BITS) == LMC_ADDRESS)
            lmc1992_command(lmc, message & ((1 << LMC_COMMAND_BITS) - 1));
        message = 0;
        length = 0;
    }
    wire->busy = false;
}
