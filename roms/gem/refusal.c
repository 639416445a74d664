#include "boot/crash.h"
#include "gem/gem.h"

void gem_refuse(const char *part, unsigned function)
{
    char message[256];
    char *end = append_text(append_text(message, "This program needs GEM ("), part);
    end = append_number(append_text(end, " function "), function, 10, 1);
    append_text(end, "), which the built-in ROM lacks. Get the free EmuTOS from emutos.sourceforge.io, "
                     "and start Lockstep with --tos FILE.");
    stop_program(message, 0);
}
