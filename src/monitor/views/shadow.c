#include "monitor/views/shadow.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

Machine *shadow_create(void)
{
    return aligned_alloc(_Alignof(Machine), sizeof(Machine));
}

void shadow_follow(Machine *shadow, const Machine *machine)
{
    memcpy(shadow, machine, offsetof(Machine, sound_output));
    shadow->video_output.streamer = machine->video_output.streamer;
    shadow->host = (MachineHost){ 0 };
    shadow->observer = (MachineObserver){ 0 };
}
