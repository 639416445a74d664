/* The benchmark's still overscan screen, booted from its disk: every pixel against the picture in memory. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "demo/showroom.h"
#include "host/disks/drives.h"

enum {
    SCREEN = 0x40000, /* as in tests/benchmark/workload.inc */
    PALETTE = 0xFF8240,
    FIRST_LINE_SIZE = 160,
    LINE_SIZE = 230,
    OPEN_LINES = 275,
    /* A line that starts at cycle 4 has its first pixel 52 before the normal picture's. */
    HIDDEN_PIXELS = 52 - LEFT_BORDER,
    /* The stabiliser's high resolution, from cycle 444 on, turns the colour outputs off. */
    FIRST_DARK_COLUMN = LEFT_BORDER + 444 - 83,
    FIRST_BLANKED_ROW = 308 - 34,
    BOOT_LIMIT = 500,
};

static uint8_t picture[FIRST_LINE_SIZE + OPEN_LINES * LINE_SIZE];
static uint16_t palette[16];

static void note_greeting(void *context, const char *text)
{
    *(bool *)context |= strstr(text, "workload running") != NULL;
}

static void boot(Machine *machine, Drives *drives)
{
    char path[1024];
    Error error;
    snprintf(path, sizeof path, "%s/tests/benchmark/overscan.msa",
             getenv("BUILD") ? getenv("BUILD") : "build");
    drives_discard_saves(drives);
    ck_assert_msg(drives_insert_file(drives, 0, path, &error), "%s", error.text);
    drives_connect(drives, machine);
    bool running = false;
    machine_set_host(machine, &(MachineHost){ .context = &running, .message = note_greeting });
    for (int frame = 0; frame < BOOT_LIMIT && !running; frame++)
        machine_run_frame(machine);
    machine_set_host(machine, &(MachineHost){ 0 });
    ck_assert(running);
}

static unsigned expected_colour(int x, int y)
{
    if (y == 0) { /* the line on which the program finds the beam */
        bool inside = x >= LEFT_BORDER && x < LEFT_BORDER + 320;
        return palette[inside ? colour_number(picture, x - LEFT_BORDER, 4) : 0];
    }
    if (x >= FIRST_DARK_COLUMN || y >= FIRST_BLANKED_ROW)
        return 0;
    return palette[colour_number(&picture[FIRST_LINE_SIZE + (size_t)(y - 1) * LINE_SIZE], x + HIDDEN_PIXELS,
                                 4)];
}

START_TEST(all_four_borders_show_the_picture)
{
    Machine *machine = showroom_create(showroom_config(_i));
    Drives *drives = drives_create();
    boot(machine, drives);
    uint32_t seed = 230 + _i;
    for (uint32_t at = 0; at < sizeof picture; at++)
        machine_poke(machine, SCREEN + at, picture[at] = (uint8_t)(random_next(&seed) >> 8));
    for (uint32_t number = 0; number < 16; number++)
        palette[number] = shown_colour(rig_peek_word(machine, PALETTE + 2 * number) & 0x777);
    ck_assert_uint_ne(palette[0], palette[1]);
    rig_run_frames(machine, 2);

    /* The E clock delays the interrupts differently in each of five frames. */
    for (int frame = 0; frame < 5; frame++) {
        machine_run_frame(machine);
        for (int y = 0; y < FRAME_HEIGHT; y++) {
            for (int x = 0; x < 2 * FRAME_WIDTH; x++)
                expect_pixel(machine, x, y, expected_colour(x / 2, y));
        }
    }
    Error error;
    drives_close(drives, &error);
    machine_destroy(machine);
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("overscan screen", &test_case);
    tcase_add_loop_test(test_case, all_four_borders_show_the_picture, 0, SHOWROOM_PHASES);
    return suite;
}
