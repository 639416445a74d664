/* From scancodes to characters: the shift keys, the US layout, key repeat and the mouse keys. */
#ifndef BIOS_KEYBOARD_H
#define BIOS_KEYBOARD_H

#include "include/system.h"

typedef struct {
    const uint8_t *plain, *shifted, *caps;
} KeyTables;

extern IoRecord keyboard_queue;
extern KeyTables key_tables;
extern volatile uint8_t shift_state;

void keyboard_init(void);
void keyboard_use_default_tables(void);
void keyboard_key(uint8_t code);
void keyboard_tick(void);
/* Kbrate. */
unsigned keyboard_set_repeat(int delay, int interval);
int32_t keyboard_status(void);
int32_t keyboard_get(void);

#endif
