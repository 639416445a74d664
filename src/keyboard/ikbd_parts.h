/* What the keyboard processor's files share: ikbd.c has the line, ikbd_commands.c what comes in on it, and
   ikbd_reports.c what goes out about the keys, the mouse and the joysticks. ikbd_program.c and ikbd_pins.c
   serve a loaded program. */
#ifndef KEYBOARD_IKBD_PARTS_H
#define KEYBOARD_IKBD_PARTS_H

#include <stddef.h>

#include "keyboard/ikbd.h"

enum {
    IKBD_HEADER_RESET = 0xF1,
    IKBD_HEADER_STATUS = 0xF6,
    IKBD_HEADER_POSITION = 0xF7,
    IKBD_HEADER_MOTION = 0xF8,
    IKBD_HEADER_CLOCK = 0xFC,
    IKBD_HEADER_JOYSTICKS = 0xFD,
    IKBD_HEADER_JOYSTICK_0 = 0xFE,
};

enum { IKBD_POSITION_PACKET_SIZE = 6 };

static inline bool ikbd_is_monitoring(const Ikbd *ikbd)
{
    uint8_t mode = ikbd->settings.joystick_mode;
    return mode == IKBD_JOYSTICK_MONITOR || mode == IKBD_FIRE_MONITOR;
}

/* An answer to a command, which starts no sooner than `when`. It is dropped whole if it does not fit. */
void ikbd_reply(Ikbd *ikbd, const uint8_t *packet, size_t size, Cycles when);
/* News of an input, which always fits. */
void ikbd_report(Ikbd *ikbd, const uint8_t *packet, size_t size);

void ikbd_take_command_byte(Ikbd *ikbd, uint8_t byte, Cycles now);

IkbdInputKind ikbd_take_oldest_input(Ikbd *ikbd);
void ikbd_take_input(Ikbd *ikbd, IkbdInput input);
/* Makes the next report that is owed; false if there is none. */
bool ikbd_report_changes(Ikbd *ikbd, Cycles now);
/* Makes the reports that go by the clock. */
void ikbd_report_on_time(Ikbd *ikbd, Cycles now);
void ikbd_stop_timed_reports(Ikbd *ikbd);
/* The levels on a port's wires, which the mouse's buttons share. */
uint8_t ikbd_joystick_wires(const Ikbd *ikbd, unsigned port);
void ikbd_take_position(Ikbd *ikbd, uint8_t packet[IKBD_POSITION_PACKET_SIZE]);

void ikbd_start_program(Ikbd *ikbd, uint16_t address, Cycles now);
void ikbd_stop_program(Ikbd *ikbd);
Cycles ikbd_program_due(const Ikbd *ikbd);
/* Brings it up to date, if one is running. It may have ended by then. */
void ikbd_run_program(Ikbd *ikbd, Cycles now);
void ikbd_give_program_input(Ikbd *ikbd, IkbdInput input);
/* Works out what the chip's inputs read. */
void ikbd_settle_pins(Ikbd *ikbd);

#endif
