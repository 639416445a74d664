/* The demo disk as a viewer meets it: from power-on, through each part, by the space bar. */
#include <stdlib.h>

#include "demo/showroom.h"
#include "host/disks/drives.h"

extern const unsigned char embedded_demo_disk[];
extern const size_t embedded_demo_disk_size;

enum { SPACE_BAR = 0x39, TITLE_FRAME = 200, LOADED_FRAME = 520, UNPACK_FRAMES = 60, REVEAL_FRAMES = 100 };

static Machine *machine;
static Drives *drives;

static void switch_on(MachineConfig config)
{
    Error error;
    machine = showroom_create(config);
    drives = drives_create();
    ck_assert(drives_insert_bytes(drives, 0, "demo", embedded_demo_disk, embedded_demo_disk_size, &error));
    drives_connect(drives, machine);
    rig_run_frames(machine, TITLE_FRAME);
}

static void switch_off(void)
{
    Error error;
    drives_close(drives, &error);
    machine_destroy(machine);
}

static void skip_to_next_part(void)
{
    machine_input(machine, (MachineInput){ INPUT_KEY, SPACE_BAR, 1, 0 });
    rig_run_frames(machine, 5);
    machine_input(machine, (MachineInput){ INPUT_KEY, SPACE_BAR, 0, 0 });
    rig_run_frames(machine, UNPACK_FRAMES);
}

static int count_colours(int first_row, int last_row)
{
    bool seen[4096] = { false };
    int count = 0, width = machine_picture(machine).width;
    for (int y = first_row; y <= last_row; y++) {
        for (int x = 0; x < width; x++) {
            count += !seen[rig_pixel(machine, x, y)];
            seen[rig_pixel(machine, x, y)] = true;
        }
    }
    return count;
}

static bool has_edges(int left, int right, int top, int bottom)
{
    for (int y = top; y <= bottom; y++) {
        for (int x = left + 1; x < right; x++) {
            if (rig_pixel(machine, 2 * x, y) != rig_pixel(machine, 2 * left, y))
                return true;
        }
    }
    return false;
}

static bool has_colour(unsigned colour)
{
    for (int y = 0; y < FRAME_HEIGHT; y++) {
        for (int x = 0; x < FRAME_WIDTH; x++) {
            if (rig_pixel(machine, 2 * x, y) == colour)
                return true;
        }
    }
    return false;
}

static bool music_plays(void)
{
    MachineSound sound = machine_sound(machine);
    for (size_t i = 0; i < 2 * sound.count; i++) {
        if (abs(sound.samples[i]) > 1000)
            return true;
    }
    return false;
}

/* A border has one colour on a line. Open, it shows the motto, the mountains at both sides and the grid. */
static void assert_borders_stay_open(void)
{
    for (int frame = 0; frame < 50; frame++) {
        machine_run_frame(machine);
        ck_assert(has_edges(LEFT_BORDER, LEFT_BORDER + 320, 15, 21));
        ck_assert(has_edges(0, LEFT_BORDER, 135, 150));
        ck_assert(has_edges(LEFT_BORDER + 320, LEFT_BORDER + 356, 135, 150));
        ck_assert(has_edges(LEFT_BORDER, LEFT_BORDER + 320, 262, 272));
    }
}

START_TEST(an_st_shows_two_parts_in_turn)
{
    switch_on(showroom_config(_i));
    ck_assert_int_gt(count_colours(0, FRAME_HEIGHT - 1), 8);
    rig_run_frames(machine, LOADED_FRAME - TITLE_FRAME);
    ck_assert(music_plays());
    assert_borders_stay_open();

    skip_to_next_part();
    rig_run_frames(machine, REVEAL_FRAMES);
    ck_assert_int_eq(count_colours(0, TOP_BORDER), 1);
    ck_assert_int_gt(count_colours(TOP_BORDER + 140, TOP_BORDER + 140), 32);

    skip_to_next_part();
    assert_borders_stay_open();
    ck_assert(!machine_drive_status(machine, 0).selected);
    switch_off();
}
END_TEST

START_TEST(an_ste_shows_a_third)
{
    enum { ORB_RED = 0xB21 }; /* which only the blitter draws */
    switch_on(showroom_config(SHOWROOM_STE));
    rig_run_frames(machine, LOADED_FRAME + 60 - TITLE_FRAME);
    assert_borders_stay_open();
    skip_to_next_part();
    skip_to_next_part();
    ck_assert_int_eq(count_colours(0, TOP_BORDER), 1);
    ck_assert(has_colour(ORB_RED));

    /* The shore moves left by one pixel in each frame. */
    enum { SHORE_ROW = TOP_BORDER + 122 - 6 };
    for (int frame = 0; frame < 20; frame++) {
        uint16_t before[320];
        for (int x = 0; x < 320; x++)
            before[x] = rig_pixel(machine, 2 * (LEFT_BORDER + x), SHORE_ROW);
        machine_run_frame(machine);
        int moved = 0, stayed = 0;
        for (int x = 1; x < 320; x++) {
            moved += rig_pixel(machine, 2 * (LEFT_BORDER + x - 1), SHORE_ROW) == before[x];
            stayed += rig_pixel(machine, 2 * (LEFT_BORDER + x), SHORE_ROW) == before[x];
        }
        ck_assert_int_gt(moved, stayed + 20);
    }
    switch_off();
}
END_TEST

START_TEST(a_mono_monitor_gets_a_notice_and_the_music)
{
    MachineConfig config = showroom_config(2);
    config.monochrome = true;
    switch_on(config);
    rig_run_frames(machine, 100);
    ck_assert_int_eq(count_colours(0, 60), 1);
    ck_assert_int_eq(count_colours(210, 223), 2);
    ck_assert(music_plays());
    switch_off();
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("demo disk", &test_case);
    tcase_add_loop_test(test_case, an_st_shows_two_parts_in_turn, 0, 4);
    tcase_add_test(test_case, an_ste_shows_a_third);
    tcase_add_test(test_case, a_mono_monitor_gets_a_notice_and_the_music);
    return suite;
}
