/* Rewinding and running ahead. The reference is the same session running forwards. */
#include <stdlib.h>

#include "host/sessions.h"
#include "host/states/rewind.h"
#include "host/states/run_ahead.h"
#include "machine/board.h"
#include "support/disk_sandbox.h"

static void run_noted(Session *session, Rewind *rewind, int count)
{
    while (count-- > 0) {
        rewind_note(rewind);
        session_run_frame(session);
    }
}

START_TEST(each_step_back_reaches_the_frame_that_was_shown)
{
    enum { START = 480, FRAMES = 200 };
    uint32_t sums[FRAMES + 1], seed = 0xBAC;
    Session *session = open_demo(MACHINE_STE);
    run_frames(session, START);
    Rewind *rewind = rewind_create(session, REWIND_MEMORY);
    for (int frame = 1; frame <= FRAMES; frame++) {
        rewind_note(rewind);
        if (frame == 70 || frame == 75)
            set_key(session, SPACE_BAR, frame == 70);
        session_run_frame(session);
        sums[frame] = frame_sum(session);
    }
    for (int frame = FRAMES; frame > 1;) {
        int step = 1 + (int)random_below(&seed, 6);
        ck_assert_int_eq(rewind_back(rewind, (unsigned)step), REWIND_MOVED);
        frame = frame > step ? frame - step : 1;
        ck_assert_uint_eq(frame_of(session), START + frame);
        ck_assert_uint_eq(frame_sum(session), sums[frame]);
    }
    ck_assert_int_eq(rewind_back(rewind, 1), REWIND_AT_START);

    /* The key that was taken back is not pressed again. */
    run_noted(session, rewind, 68);
    ck_assert_uint_eq(frame_sum(session), sums[69]);
    run_noted(session, rewind, 60);
    ck_assert_uint_ne(frame_sum(session), sums[129]);
    rewind_destroy(rewind);
    close_session(session);
}
END_TEST

START_TEST(a_minute_fits_even_if_all_memory_keeps_changing)
{
    enum { MINUTE = 60 * 50 };
    Setup setup = plain_setup(MACHINE_ST);
    setup.ram_size = (_i ? 4 : 1) << 20;
    Session *session = open_session(setup);
    Machine *machine = session_machine(session);
    machine->cpu.activity = CPU_HALTED;
    Rewind *rewind = rewind_create(session, REWIND_MEMORY);
    for (int frame = 0; frame < MINUTE + 1000; frame += 50) {
        memset(machine->ram, frame / 50, setup.ram_size);
        run_noted(session, rewind, 50);
        ck_assert_uint_le(rewind_memory_used(rewind), REWIND_MEMORY);
    }
    ck_assert_uint_ge(rewind_frames_kept(rewind), MINUTE);
    ck_assert_uint_lt(rewind_frames_kept(rewind), frame_of(session) - 1);
    rewind_destroy(rewind);
    close_session(session);
}
END_TEST

START_TEST(the_journal_does_not_outgrow_the_history)
{
    enum { MEMORY = 4 << 20, INPUTS = 400 };
    Session *session = open_session(plain_setup(MACHINE_ST));
    Rewind *rewind = rewind_create(session, MEMORY);
    uint32_t sum = 0;
    for (int frame = 1; frame <= 400; frame++) {
        rewind_note(rewind);
        for (int i = 0; i < INPUTS; i++)
            session_input(session, (MachineInput){ INPUT_MOUSE_MOVE, 0, i == 0, i == 1 && frame % 2 });
        session_run_frame(session);
        sum = frame == 350 ? frame_sum(session) : sum;
    }
    ck_assert_uint_lt(session_journal(session)->size, MEMORY / 2 + INPUTS * 25 * 64);
    ck_assert_int_eq(rewind_back(rewind, 50), REWIND_MOVED);
    ck_assert_uint_eq(frame_sum(session), sum);
    rewind_destroy(rewind);
    close_session(session);
}
END_TEST

START_TEST(writes_are_taken_back_with_a_word_and_another_disk_ends_the_history)
{
    Error error;
    disk_sandbox_put("game.st", image_with_file(9, 1000));
    disk_sandbox_put("other.st", image_with_file(9, 2000));
    Session *session = open_file("game.st");
    Rewind *rewind = rewind_create(session, REWIND_MEMORY);
    run_noted(session, rewind, 20);
    save_game(session, 1);
    ck_assert_int_eq(rewind_back(rewind, 5), REWIND_UNDID_WRITES);
    ck_assert_uint_eq(saved_game(session), 0);
    ck_assert(drives_insert_file(session_drives(session), 0, "other.st", &error));
    ck_assert_int_eq(rewind_back(rewind, 5), REWIND_AT_START);
    ck_assert_uint_eq(frame_of(session), 15);
    rewind_destroy(rewind);
    close_session(session);
}
END_TEST

START_TEST(running_ahead_shows_the_later_picture_and_changes_nothing)
{
    Session *session = open_demo(MACHINE_ST), *plain = open_demo(MACHINE_ST), *later = open_demo(MACHINE_ST);
    RunAhead ahead = { 0 };
    run_frames(session, 450);
    run_frames(plain, 450);
    run_frames(later, 450 + _i);
    for (int frame = 0; frame < 20; frame++) {
        session_run_frame(session);
        session_run_frame(plain);
        session_run_frame(later);
        ck_assert_uint_eq(frame_sum(session), frame_sum(plain));
        uint32_t shown = picture_sum(run_ahead_picture(&ahead, session, _i));
        ck_assert_uint_eq(shown, picture_sum(machine_picture(session_machine(later))));
        ck_assert_uint_ne(shown, picture_sum(machine_picture(session_machine(plain))));
    }
    run_ahead_free(&ahead);
    close_session(session);
    close_session(plain);
    close_session(later);
}
END_TEST

START_TEST(running_ahead_stops_short_of_the_host_folder)
{
    sandbox_run("mkdir files; touch files/A.TXT");
    Session *session = open_file("files"), *plain = open_file("files");
    RunAhead ahead = { 0 };
    int stops = 0;
    for (int frame = 0; frame < 120; frame++) {
        session_run_frame(session);
        session_run_frame(plain);
        ck_assert_uint_eq(frame_sum(session), frame_sum(plain));
        MachinePicture shown = run_ahead_picture(&ahead, session, 2);
        if (ahead.rest > 0) {
            ck_assert_uint_eq(picture_sum(shown), picture_sum(machine_picture(session_machine(plain))));
            stops++;
        }
    }
    ck_assert_int_gt(stops, 0);
    run_ahead_free(&ahead);
    close_session(session);
    close_session(plain);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("rewind and run-ahead", &tests);
    tcase_add_checked_fixture(tests, disk_sandbox_enter, sandbox_leave);
    tcase_add_test(tests, each_step_back_reaches_the_frame_that_was_shown);
    tcase_add_loop_test(tests, a_minute_fits_even_if_all_memory_keeps_changing, 0, 2);
    tcase_add_test(tests, the_journal_does_not_outgrow_the_history);
    tcase_add_test(tests, writes_are_taken_back_with_a_word_and_another_disk_ends_the_history);
    tcase_add_loop_test(tests, running_ahead_shows_the_later_picture_and_changes_nothing, 2, 3);
    tcase_add_test(tests, running_ahead_stops_short_of_the_host_folder);
    return suite;
}
