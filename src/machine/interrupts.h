/* The three interrupt requests, from the chips' pins to the CPU's acknowledge. */
#ifndef MACHINE_INTERRUPTS_H
#define MACHINE_INTERRUPTS_H

#include "machine/machine.h"

typedef enum { REQUEST_HBL, REQUEST_VBL, REQUEST_MFP, REQUEST_COUNT } Request;

typedef struct {
    Cycles seen_from[REQUEST_COUNT]; /* when the CPU's sampling has caught up with each, or CYCLES_NEVER */
    bool cpu_is_stopped;
    Cycles stop_looks_from; /* while it is: when STOP first compares the pins with its new mask */
} Interrupts;

/* The GLUE drops HBL and VBL. */
void interrupts_reset(Machine *machine);
/* The request reached the CPU's pins at `when`. One that is already waiting stays as it is. */
void interrupts_request(Machine *machine, Request request, Cycles when);
/* At an instruction boundary: sets the CPU's interrupt level, and its deadline. */
void interrupts_sample(Machine *machine);

#endif
