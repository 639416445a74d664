/* The ST's end of the keyboard's line, with bytes written in hex. */
#ifndef TESTS_KEYBOARD_LINE_H
#define TESTS_KEYBOARD_LINE_H

#include <stdio.h>
#include <stdlib.h>

#include "base/compiler.h"
#include "keyboard/ikbd.h"
#include "support/suite.h"

enum { MILLISECOND = CPU_HZ / 1000, HEARD_LIMIT = 4096 };

static Ikbd ikbd;
static Cycles now;
static uint8_t heard[HEARD_LIMIT];
static Cycles heard_at[HEARD_LIMIT];
static size_t heard_count;

static inline void pass(Cycles cycles)
{
    now += cycles;
    for (Cycles due; (due = ikbd_next_event(&ikbd)) <= now;) {
        int byte = ikbd_on_event(&ikbd, due);
        if (byte != IKBD_NOTHING_SENT && heard_count < HEARD_LIMIT) {
            heard_at[heard_count] = due;
            heard[heard_count++] = (uint8_t)byte;
        }
    }
}

/* Sends bytes written in hex, back to back. */
static inline void send(const char *bytes)
{
    for (char *rest; *bytes; bytes = rest) {
        uint8_t byte = (uint8_t)strtoul(bytes, &rest, 16);
        pass(IKBD_BYTE_CYCLES);
        ikbd_receive(&ikbd, byte, now);
    }
}

/* All that was heard since the last call, in hex. */
static inline const char *heard_after(int milliseconds)
{
    static char text[3 * HEARD_LIMIT + 2];
    pass((Cycles)milliseconds * MILLISECOND);
    text[1] = 0;
    for (size_t i = 0; i < heard_count; i++)
        sprintf(text + 3 * i, " %02X", heard[i]);
    heard_count = 0;
    return text + 1;
}

#define EXPECT(bytes) ck_assert_str_eq(heard_after(100), bytes)

static inline void input(IkbdInputKind kind, uint8_t value)
{
    ikbd_input(&ikbd, (IkbdInput){ .kind = kind, .value = value }, now);
}

static inline void move(int16_t x, int16_t y)
{
    ikbd_input(&ikbd, (IkbdInput){ .kind = IKBD_INPUT_MOTION, .motion = { x, y } }, now);
}

static inline void set_up(void)
{
    now = 0;
    heard_count = 0;
    ikbd_power_on(&ikbd, (Calendar){ { 0x89, 0x04, 0x06, 0x12, 0x00, 0x39 } }, now);
    EXPECT("F1");
}

#endif
