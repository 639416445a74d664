#include "monitor/views/shadow.h"

#include <stdlib.h>
#include <string.h>

Machine *shadow_create(const Machine *machine)
{
    Machine *shadow = aligned_alloc(_Alignof(Machine), sizeof *shadow);
    if (!shadow)
        return NULL;
    memcpy(shadow, machine, sizeof *shadow);
    shadow->host = (MachineHost){ 0 };
    shadow->observer = (MachineObserver){ 0 };
    return shadow;
}
