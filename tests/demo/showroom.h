/* Whole machines with the built-in ROM, and what their screens should show. */
#ifndef TESTS_DEMO_SHOWROOM_H
#define TESTS_DEMO_SHOWROOM_H

#include "base/bytes.h"
#include "support/rig.h"

extern const unsigned char embedded_rom_st[], embedded_rom_ste[];
extern const size_t embedded_rom_st_size, embedded_rom_ste_size;

/* The frame, in low-resolution pixels, and the normal picture's place in it. */
enum { FRAME_WIDTH = 416, FRAME_HEIGHT = 276, LEFT_BORDER = 48, TOP_BORDER = 29 };

/* The five phases that the video chips can have, come first. */
enum { SHOWROOM_STE = 4, SHOWROOM_PHASES = 5, SHOWROOM_MACHINES = 7 };

static inline MachineConfig showroom_config(int number)
{
    static const MachineModel models[SHOWROOM_MACHINES] = {
        MACHINE_ST, MACHINE_ST, MACHINE_ST, MACHINE_ST, MACHINE_STE, MACHINE_MEGA_ST, MACHINE_MEGA_STE,
    };
    bool ste = models[number] == MACHINE_STE || models[number] == MACHINE_MEGA_STE;
    return (MachineConfig){
        .model = models[number],
        .ram_size = number < SHOWROOM_PHASES ? 512 * 1024 : 4096 * 1024,
        .wake_state = number % 4 + 1,
        .natfeats = true,
        .date = { 1990, 1, 1, 12, 0, 0 },
        .rom = ste ? embedded_rom_ste : embedded_rom_st,
        .rom_size = ste ? embedded_rom_ste_size : embedded_rom_st_size,
    };
}

static inline Machine *showroom_create(MachineConfig config)
{
    Error error;
    Machine *machine = machine_create(&config, &error);
    ck_assert_msg(machine, "%s", error.text);
    return machine;
}

/* A palette word as the monitor shows it. Bit 3 of a gun, the STE's, is its least significant. */
static inline uint16_t shown_colour(unsigned word)
{
    return (uint16_t)((word & 0x777) << 1 | (word & 0x888) >> 3);
}

static inline int colour_number(const uint8_t *line, int x, int planes)
{
    int number = 0;
    for (int plane = 0; plane < planes; plane++)
        number |= (load_be16(&line[(size_t)(x / 16 * planes + plane) * 2]) >> (15 - x % 16) & 1) << plane;
    return number;
}

/* Without ck_assert, which writes to a file each time that it passes. */
static inline void expect_pixel(const Machine *machine, int x, int y, unsigned expected)
{
    if (rig_pixel(machine, x, y) != expected)
        ck_abort_msg("pixel %d, %d is $%03X, not $%03X", x, y, rig_pixel(machine, x, y), expected);
}

#endif
