/* The vertical counters: frame lengths, the top and bottom borders, and blanking. */
#include "support/switches.h"

enum { SYNC = 0xFF820A, WHITE = 0xEEE, FIRST_ROW_LINE = 34 };

static Cycles frame_length(Machine *machine)
{
    rig_run_frames(machine, 2);
    Cycles start = machine->video.pins.moment_times[GLUE_VSYNC_ENDED];
    rig_run_frames(machine, 1);
    return machine->video.pins.moment_times[GLUE_VSYNC_ENDED] - start;
}

START_TEST(each_mode_has_its_frame_length)
{
    Machine *machine = switches_machine(_i);
    ck_assert_int_eq(frame_length(machine), 313 * 512);
    rig_write_byte(machine, SYNC, 0);
    ck_assert_int_eq(frame_length(machine), 263 * 508);
    rig_write_byte(machine, 0xFF8260, 2);
    ck_assert_int_eq(frame_length(machine), 501 * 224);
    machine_destroy(machine);
}
END_TEST

static const struct {
    bool sixty;
    int switched_lines[2];
    int displayed;
} borders[] = {
    { false, { 0 }, 200 },       { false, { 33 }, 229 },  { false, { 262 }, 247 },
    { false, { 33, 262 }, 276 }, { false, { 233 }, 171 }, { false, { 62 }, 0 },
    { false, { 32, 263 }, 200 }, { true, { 0 }, 200 },    { true, { 233 }, 226 },
};

START_TEST(a_switch_at_the_end_of_a_line_moves_the_borders)
{
    for (int kind = 0; kind < VIDEO_KINDS; kind++) {
        bool sixty = borders[_i].sixty;
        Machine *machine = switches_machine(kind);
        rig_write_byte(machine, SYNC, sixty ? 0 : 2);
        rig_run_frames(machine, 2);
        for (int i = 0; i < 2 && borders[_i].switched_lines[i]; i++)
            switches_apply(machine, rig_wait_for_line(machine, borders[_i].switched_lines[i]),
                           sixty ? "50@480 60@516" : "60@480 50@516");
        rig_wait_until(machine, rig_wait_for_line(machine, sixty ? 259 : 309) + 500);
        ck_assert_uint_eq(switches_video_counter(machine) - RIG_SCREEN, 160U * borders[_i].displayed);
        /* At 50 Hz, the line in which VSYNC starts fetches nothing. */
        rig_wait_until(machine, machine->cpu.clock + 200);
        switches_video_counter(machine);
        ck_assert(sixty || machine->video.pins.enable.count == 0);
        machine_destroy(machine);
    }
}
END_TEST

START_TEST(a_line_with_no_hsync_brings_the_bottom_border_a_line_later)
{
    Machine *machine = switches_machine(_i);
    switches_apply(machine, rig_wait_for_line(machine, 100), "H@460 L@472");
    rig_wait_for_line(machine, 263);
    ck_assert_uint_eq(switches_video_counter(machine) - RIG_SCREEN, 160 * 199);
    rig_wait_for_line(machine, 270);
    ck_assert_uint_eq(switches_video_counter(machine) - RIG_SCREEN, 160 * 200);
    machine_destroy(machine);
}
END_TEST

START_TEST(missing_both_ends_of_blank_leaves_a_line_black)
{
    Machine *machine = switches_machine(_i);
    rig_write_word(machine, 0xFF8240, 0x777);
    switches_apply(machine, rig_wait_for_line(machine, 100), "60@28 50@36");
    rig_run_frames(machine, 1);
    for (int x = 0; x < MACHINE_COLOUR_WIDTH; x++) {
        ck_assert_uint_eq(rig_pixel(machine, x, 100 - FIRST_ROW_LINE), 0);
        ck_assert_uint_eq(rig_pixel(machine, x, 101 - FIRST_ROW_LINE), WHITE);
    }
    machine_destroy(machine);
}
END_TEST

START_TEST(the_last_two_lines_show_only_if_their_blank_is_dodged)
{
    Machine *machine = switches_machine(_i);
    rig_write_word(machine, 0xFF8240, 0x777);
    rig_run_frames(machine, 1);
    ck_assert_uint_eq(rig_pixel(machine, 400, 307 - FIRST_ROW_LINE), WHITE);
    ck_assert_uint_eq(rig_pixel(machine, 400, 308 - FIRST_ROW_LINE), 0);
    switches_apply(machine, rig_wait_for_line(machine, 307), "60@480 50@516");
    rig_run_frames(machine, 1);
    ck_assert_uint_eq(rig_pixel(machine, 400, 309 - FIRST_ROW_LINE), WHITE);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_base_written_during_vsync_still_counts)
{
    Machine *machine = switches_machine(_i);
    rig_wait_until(machine, rig_wait_for_line(machine, 312) + LINE_50_HZ + 44);
    rig_write_byte(machine, 0xFF8201, 7);
    rig_wait_until(machine, machine->cpu.clock + 20);
    rig_write_byte(machine, 0xFF8201, 5);
    rig_wait_for_line(machine, 10);
    ck_assert_uint_eq(switches_video_counter(machine), 0x70000);
    machine_destroy(machine);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("frames", &tests);
    tcase_add_loop_test(tests, each_mode_has_its_frame_length, 0, VIDEO_KINDS);
    tcase_add_loop_test(tests, a_switch_at_the_end_of_a_line_moves_the_borders, 0, COUNT_OF(borders));
    tcase_add_loop_test(tests, a_line_with_no_hsync_brings_the_bottom_border_a_line_later, 0, VIDEO_KINDS);
    tcase_add_loop_test(tests, missing_both_ends_of_blank_leaves_a_line_black, 0, VIDEO_KINDS);
    tcase_add_loop_test(tests, the_last_two_lines_show_only_if_their_blank_is_dodged, 0, VIDEO_KINDS);
    tcase_add_loop_test(tests, a_base_written_during_vsync_still_counts, 0, VIDEO_KINDS);
    return suite;
}
