/* Which machine this is, found by trying its registers. */
#ifndef BIOS_MODEL_H
#define BIOS_MODEL_H

#include "include/system.h"

typedef struct {
    bool ste, mega_ste, blitter, high_density, monochrome;
} Model;

extern Model model;

/* Also opens the Mega STE's interrupt gates, which are shut after a reset. */
void model_detect(void);
/* Fills the cookie jar and the Fast RAM variables. */
void model_publish(void);

#endif
