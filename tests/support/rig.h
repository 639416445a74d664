/* A whole machine on the bench, with no operating system. */
#ifndef TESTS_SUPPORT_RIG_H
#define TESTS_SUPPORT_RIG_H

#include "machine/board.h"
#include "support/suite.h"

enum { RIG_STACK = 0x8000, RIG_CODE = 0x10000, RIG_SCREEN = 0x60000, RIG_ROM_CODE_OFFSET = 0x100 };

/* Memory is sized, the video runs at 50 Hz (or in mono) from RIG_SCREEN, and the CPU is stopped with
   interrupts masked, at the start of a frame. What is 0 in `config` becomes 1 MB and wake state 3. A `rom` in
   it is only code, which goes RIG_ROM_CODE_OFFSET into the ROM. */
Machine *rig_create_with(MachineConfig config);
Machine *rig_create(MachineModel model);

void rig_load(Machine *machine, uint32_t address, const uint16_t *words, size_t count);
void rig_jump(Machine *machine, uint32_t address);
/* Puts the code at RIG_CODE with `stop #$2700` after it, and runs until the CPU has stopped. */
void rig_run_code(Machine *machine, const uint16_t *words, size_t count);
void rig_run_frames(Machine *machine, int count);

uint16_t rig_peek_word(const Machine *machine, uint32_t address);
uint32_t rig_peek_long(const Machine *machine, uint32_t address);

/* ---- The test as the bus master, while the CPU is stopped ---- */

void rig_wait_until(Machine *machine, Cycles time);
/* Waits for the next time that the beam is at cycle 0 of this line, and returns that time. */
Cycles rig_wait_for_line(Machine *machine, int line);

/* Supervisor data cycles from the present clock on. They may return BUS_ERROR. */
int32_t rig_read_byte(Machine *machine, uint32_t address);
int32_t rig_read_word(Machine *machine, uint32_t address);
int32_t rig_write_byte(Machine *machine, uint32_t address, uint8_t value);
int32_t rig_write_word(Machine *machine, uint32_t address, uint16_t value);

/* So that the next access, were it to have no wait states, would end at `time`. */
void rig_aim_at(Machine *machine, Cycles time);

uint16_t rig_pixel(const Machine *machine, int x, int y);

#endif
