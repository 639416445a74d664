/* The YM2149: its registers and ports, and the sound scripts that the system's tick plays. */
#ifndef BIOS_SOUND_H
#define BIOS_SOUND_H

#include "include/system.h"

enum { YM_MIXER = 7, YM_PORT_A = 14, YM_PORT_B = 15 };
enum {
    PORT_SIDE_0 = 0x01,
    PORT_NOT_DRIVE_A = 0x02,
    PORT_NOT_DRIVE_B = 0x04,
    PORT_NO_DRIVE = 0x07,
    PORT_NOT_RTS = 0x08,
    PORT_NOT_STROBE = 0x20,
};

void sound_init(void);
uint8_t ym_read(unsigned index);
void ym_write(unsigned index, uint8_t value);
/* Sets the bits of port A that are in `mask`, and returns the port as it was. */
uint8_t ym_change_port(uint8_t mask, uint8_t bits);

/* Dosound. NULL stops the script. */
void sound_play(const uint8_t *script);
const uint8_t *sound_position(void);
void sound_tick(void);

#endif
