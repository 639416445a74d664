/* The manual's walk-through, run as its reader would. */
#include <limits.h>
#include <stdlib.h>

#include "monitor/beam/beam_chart.h"
#include "support/monitor_rig.h"
#include "support/png_file.h"
#include "support/sandbox.h"
#include "support/whole_program.h"

static void export_path(const char *name, const char *path)
{
    char whole[PATH_MAX];
    ck_assert_msg(realpath(path, whole), "there is no %s", path);
    setenv(name, whole, 1);
}

static void enter(void)
{
    char program[PATH_MAX];
    (void)snprintf(program, sizeof program, "%s/examples/border.tos",
                   getenv("BUILD") ? getenv("BUILD") : "build");
    export_path("PROGRAM", program);
    export_path("SCRIPT", "examples/border.script");
    whole_program_enter();
}

static void expect_in(const char *path, const char *part)
{
    char *text = whole_program_read(path, NULL);
    ck_assert_contains(text, part);
    free(text);
}

static int count_in(const char *path, Area area, Rgb colour)
{
    Raster picture = png_file_read(path);
    int count = png_file_count(&picture, area, colour);
    raster_free(&picture);
    return count;
}

static const struct {
    const char *options, *verdict;
    int late;
} machines[] = {
    { "--wake-state 3", "4 cycles late; it opens the border if it starts at 374 to 376, for 204 bytes", 4 },
    { "--wake-state 2", "2 cycles late; it opens the border if it starts at 376 to 378, for 204 bytes", 2 },
    { "--machine ste", "4 cycles late; it opens the border if it starts at 374 to 376, for 204 bytes", 4 },
};

START_TEST(the_late_switch_is_found_and_fixed)
{
    setenv("OPTIONS", machines[_i].options, 1);
    ck_assert_int_eq(
        whole_program_shell("$LOCKSTEP --no-config --headless $OPTIONS --script \"$SCRIPT\" \"$PROGRAM\""),
        0);
    expect_in("out", "163-229     512    160  56-376   60 Hz at 380-388 misses the right border");
    expect_in("out", "<switch+2>  move.b d0,(a0)");
    expect_in("out", machines[_i].verdict);
    expect_in("out", "163-262     512    204  56-464   60 Hz at 376-384 opens the right border");

    /* The 21st bar, of colour 6, fills the first 16 pixels of the border on 100 lines. */
    Area bar = { 96 + 640, 58 + 200, 32, 200 };
    ck_assert_int_eq(count_in("border-broken.png", bar, 0x222244), 32 * 200);
    ck_assert_int_eq(count_in("border-fixed.png", bar, 0x44CC44), 32 * 200);

    /* The whole frame has two pixels to a cycle and to a line. */
    enum { LEFT = 56, TOP = 76 };
    ck_assert_int_eq(
        count_in("beam-broken.png", (Area){ LEFT + 2 * 380, TOP + 2 * 170, 2, 100 }, mark_colour(MARK_SYNC)),
        200);
    ck_assert_int_eq(count_in("beam-broken.png", (Area){ LEFT + 2 * 384, TOP + 2 * 170, 2, 100 }, RGB_MISS),
                     200);
    ck_assert_int_eq(count_in("beam-broken.png",
                              (Area){ LEFT + 2 * (380 - machines[_i].late), TOP + 2 * 170, 2, 100 },
                              RGB_TARGET),
                     200);
    ck_assert_int_eq(count_in("beam-broken.png", (Area){ LEFT + 2 * 200, TOP + 2 * 230, 1, 2 }, RGB_BEAM), 2);
}
END_TEST

START_TEST(the_check_fails_before_the_fix)
{
    ck_assert_int_eq(
        whole_program_shell(
            "grep -v ^asm \"$SCRIPT\" | $LOCKSTEP --no-config --headless --script - \"$PROGRAM\""),
        1);
    expect_in("err", "line 163: 60 Hz at 380-388 misses the right border: 4 cycles late");
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("walk-through", &test_case);
    tcase_add_checked_fixture(test_case, enter, sandbox_leave);
    tcase_add_loop_test(test_case, the_late_switch_is_found_and_fixed, 0, COUNT_OF(machines));
    tcase_add_test(test_case, the_check_fails_before_the_fix);
    return suite;
}
