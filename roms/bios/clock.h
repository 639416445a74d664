/* The date and time: from the Mega's clock chip if there is one, and otherwise from the keyboard's processor.
   A stamp is GEMDOS's date in the high word and its time in the low. */
#ifndef BIOS_CLOCK_H
#define BIOS_CLOCK_H

#include "include/system.h"

void clock_detect(void);
uint32_t clock_get(void);
void clock_set(uint32_t stamp);
void clock_packet(const uint8_t *packet);

#endif
