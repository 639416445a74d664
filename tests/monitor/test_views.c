/* The commands beam, chip, bitplanes and calls. */
#include <unistd.h>

#include "monitor/beam/beam_chart.h"
#include "support/monitor_rig.h"
#include "support/png_file.h"
#include "support/sandbox.h"

static Monitor *monitor;

static void start(MachineModel model, bool monochrome)
{
    Setup setup = monitor_rig_setup();
    setup.model = model;
    setup.monochrome = monochrome;
    monitor = monitor_rig_start(setup, NULL);
}

static void stop(void)
{
    monitor_rig_stop();
    sandbox_leave();
}

/* Changes the background and the screen's first words all the time. */
static const char stripes[] = "movea.l $44e.w,a0\n"
                              "addq.w #1,d0\n"
                              "move.w d0,$ff8240\n"
                              "move.w d0,(a0)\n"
                              "bra.s $20004";

/* ---- The beam ---- */

START_TEST(the_picture_so_far_is_the_machines_own)
{
    start(MACHINE_ST, _i);
    monitor_rig_do("run 60");
    monitor_rig_load(stripes);
    monitor_rig_do("run 2\ncatch beam 150 100\ncontinue");
    Error error;
    Sweep *sweep = sweep_create(monitor);
    ck_assert(sweep_replay(sweep, &error));
    const Beam *beam = sweep->beam;
    ck_assert_int_eq(beam_line_count(beam), _i ? 501 : 313);
    ck_assert_int_eq(beam_line_length(beam), _i ? 224 : 512);
    ck_assert_int_eq(beam_position(beam).line, 150);
    ck_assert_int_eq(beam_position(beam).cycle, monitor_rig_value("cycle"));

    /* The line under way is in the machine's picture only when it has ended. */
    monitor_rig_do("delete\ncatch beam 151 20\ncontinue");
    MachinePicture picture = machine_picture(machine_of(monitor));
    int compared = 0, different = 0, x, y;
    for (int number = 0; number < beam_line_count(beam); number++) {
        const BeamLine *line = beam_line(beam, number);
        for (int quarter = 0; quarter < 4 * beam_cycles_passed(beam, line); quarter++) {
            if (beam_picture_place(line, quarter, &x, &y) && beam_pixel(line, quarter) != BEAM_BLANKED) {
                compared++;
                different += beam_pixel(line, quarter) != picture.pixels[y * picture.stride + x];
            }
        }
    }
    ck_assert_int_gt(compared, 250000);
    ck_assert_int_eq(different, 0);
    sweep_destroy(sweep);
}
END_TEST

START_TEST(marks_name_their_instructions)
{
    start(MACHINE_STE, false);
    monitor_rig_do("run 60");
    monitor_rig_load("stop #$2300\n"
                     "move.w #$123,$ff8246\n"
                     "move.b #5,$ff8265\n"
                     "move.b #8,$ff820f\n"
                     "clr.b $ff8260\n"
                     "bra.s $20000");
    monitor_rig_do("run 3");
    const char *text = monitor_rig_do("beam 0 312");
    ck_assert_contains(text, "VBL interrupt");
    ck_assert_contains(text, "Timer C interrupt");
    ck_assert_contains(text, "before $020004");
    ck_assert_contains(text, "$0123 to colour 3            $020004  move.w #$123,$ff8246");
    ck_assert_contains(text, "$02000c  move.b #5,$ff8265");
    ck_assert_contains(text, "$020014  move.b #8,$ff820f");
    ck_assert_contains(text, ": low");
    /* Fine scroll fetches a word more of each plane, 16 cycles sooner. */
    ck_assert_contains(monitor_rig_do("beam"), "63-262      512    168  40-376\n");
}
END_TEST

START_TEST(looking_changes_nothing)
{
    start(MACHINE_MEGA_STE, false);
    monitor_rig_do("run 60");
    monitor_rig_load(stripes);
    monitor_rig_do("run 2\nstep 2500");
    uint32_t before = monitor_rig_checksum();
    monitor_rig_do("beam\nbeam 100\nbeam check\nbeam png a.png\nchip\nbitplanes b.png\nbitplanes c.png "
                   "$ff8000 256 256 4\ncalls");
    ck_assert_uint_eq(monitor_rig_checksum(), before);
}
END_TEST

START_TEST(logging_calls_changes_nothing)
{
    start(MACHINE_ST, false);
    monitor_rig_do("run 100");
    uint32_t unwatched = monitor_rig_checksum();
    monitor_rig_stop();
    start(MACHINE_ST, false);
    ck_assert_contains(monitor_rig_do("calls on\nrun 100\ncalls 4096"), "GEMDOS");
    ck_assert_uint_eq(monitor_rig_checksum(), unwatched);
}
END_TEST

START_TEST(mistakes_are_explained_and_write_nothing)
{
    start(MACHINE_ST, false);
    ck_assert_contains(monitor_rig_do("beam\nbeam png first.png"), "frame 0");
    monitor_rig_do("run 60");
    ck_assert_contains(monitor_rig_refusal("beam 400"), "not been past line 312");
    ck_assert_contains(monitor_rig_refusal("beam 100 50"), "LAST must be from 100");
    ck_assert_contains(monitor_rig_refusal("beam png"), "FILE is missing");
    ck_assert_contains(monitor_rig_refusal("beam png a.png 0 10 600"), "FROM must be");
    ck_assert_contains(monitor_rig_refusal("beam png nowhere/a.png"), "nowhere/a.png: No such");
    ck_assert_contains(monitor_rig_refusal("bitplanes a.png 0 100"), "multiple of 16");
    ck_assert_contains(monitor_rig_refusal("bitplanes a.png 0 320 200 5"), "PLANES must be");
    ck_assert_contains(monitor_rig_refusal("chip shiftre"), "shifter");
    ck_assert_contains(monitor_rig_refusal("chip blitter"), "this model has no blitter");
    ck_assert_contains(monitor_rig_refusal("calls on dos"), "gemdos, bios");
    ck_assert_contains(monitor_rig_do("calls"), "'calls on' starts it");
    ck_assert_int_ne(access("a.png", F_OK), 0);
    monitor_rig_do("beam png a.png 5 5 511");
    ck_assert_int_eq(access("a.png", F_OK), 0);
}
END_TEST

/* ---- Chips ---- */

START_TEST(chips_are_decoded)
{
    static const struct {
        const char *commands, *expected;
    } cases[] = {
        { "poke $ff820a 0\nchip glue", "60 Hz, in a 50 Hz frame" },
        { "poke $ff820a 2\npoke $ff8201 7\npoke $ff8203 $80\npoke $ff820f 3\nchip mmu", "$078000" },
        { "chip mmu", "3 words skipped" },
        { "poke.w $ff8250 $abc\npoke $ff8260 1\nchip shifter", "colours 8-15  $abc" },
        { "chip shifter", "$01  medium" },
        { "poke $fffa1f 96\npoke $fffa19 7\nchip mfp", "/200, 128.0 Hz" },
        { "poke $fffa07 $21\npoke $fffa09 $40\nchip mfp", "$2140  Timer A, Timer B, ACIA" },
        { "poke $fffc04 $95\nchip acia", "$95  31250 baud, 8N1, receive IRQ" },
        { "poke $fffc02 $15\nrun 1\nchip keyboard", "on request" },
        { "poke $ff8800 2\npoke $ff8802 $1c\npoke $ff8800 3\npoke $ff8802 1\nchip ym",
          "channel B     $11c  440.7 Hz" },
        { "poke $ff8921 $82\nchip sound", "25033 Hz, mono" },
        { "poke.w $ff8a3a $0206\npoke.w $ff8a20 $fffe\nchip blitter", "d = s ^ d, where s is source" },
        { "chip blitter", "x -2" },
        { "poke.w $ff8606 $84\npoke.w $ff8604 9\npoke.w $ff8606 $80\npoke.w $ff8604 $80\npoke.w $ff8606 "
          "$90\nchip fdc",
          "$80  read sector" },
        { "run 1\nchip fdc", "motor on, busy" },
        { "chip fdc", "sector 9" },
        { "poke.w $ff8604 5\nchip dma", "5 sectors" },
    };
    start(MACHINE_STE, false);
    monitor_rig_do("run 200");
    monitor_rig_load("bra.s $20000");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ck_assert_contains(monitor_rig_do("%s", cases[i].commands), cases[i].expected);
}
END_TEST

START_TEST(the_video_counter_is_shown_as_the_cpu_would_read_it)
{
    start(MACHINE_ST, false);
    monitor_rig_do("run 60");
    monitor_rig_load("nop\nbra.s $20000");
    monitor_rig_do("run 1\ncatch beam 64 200\ncontinue");
    char expected[32];
    (void)snprintf(expected, sizeof expected, "base +%d\n",
                   160 + ((int)monitor_rig_value("cycle") - 64) / 4 * 2);
    ck_assert_contains(monitor_rig_do("chip mmu"), expected);
}
END_TEST

/* ---- Bitplanes ---- */

START_TEST(bitplanes_are_drawn_together_and_apart)
{
    start(MACHINE_ST, false);
    monitor_rig_load("bra.s $20000");
    /* Three pixels of colour 5, and one of colour 10 in the second row. */
    monitor_rig_do(
        "poke.w $ff824a $700\npoke.w $ff8254 $070\npoke.w $40000 $e000 0 $e000 0\npoke.w $40020 0 1 0 1\n"
        "bitplanes a.png $40000 32 2 4 32");
    Raster picture = png_file_read("a.png");
    enum { LEFT = 16, TOP = 38 };
    ck_assert_int_eq(png_file_count(&picture, picture.clip, 0xEE0000), 12);
    ck_assert_int_eq(png_file_count(&picture, (Area){ LEFT, TOP, 6, 2 }, 0xEE0000), 12);
    ck_assert_int_eq(png_file_count(&picture, (Area){ LEFT + 30, TOP + 2, 2, 2 }, 0x00EE00), 4);
    ck_assert_int_eq(
        png_file_count(&picture, (Area){ 0, TOP + 4, picture.width, picture.height - TOP - 4 }, RGB_TEXT),
        2 * 3 + 2 * 1);
    ck_assert_int_gt(png_file_count(&picture, (Area){ 0, 0, picture.width, TOP }, RGB_TEXT), 300);
    raster_free(&picture);
}
END_TEST

/* ---- Calls ---- */

static void boot_and_load(const char *code)
{
    start(MACHINE_ST, false);
    monitor_rig_do("run 200");
    monitor_rig_load(code);
}

START_TEST(calls_are_logged_with_arguments_and_results)
{
    boot_and_load("move.w #2,-(sp)\npea $28000\nmove.w #$3d,-(sp)\ntrap #1\n"
                  "move.w #$1b,-(sp)\nmove.w #2,-(sp)\nmove.w #3,-(sp)\ntrap #13\n"
                  "move.w #4,-(sp)\ntrap #14\nbra.s $2001e");
    monitor_rig_do("poke $28000 \"Z:\\\\NO.TXT\" 0\ncalls on");
    const char *text = monitor_rig_do("until $20024\ncalls");
    ck_assert_contains(text, "$02000e  GEMDOS Fopen(name=\"Z:\\NO.TXT\", mode=2) = -");
    ck_assert_contains(text, "BIOS   Bconout(device=2, character='\\x1b')");
    ck_assert_contains(text, "$020022  XBIOS  Getrez() = 0\n");

    ck_assert_contains(monitor_rig_do("until $20024\nuntil $20024\ncalls 1"), "Getrez() = 0 (3 times)\n");
    monitor_rig_do("break $20010\nreverse\ndelete");
    ck_assert_ptr_null(strstr(monitor_rig_do("calls"), "Getrez"));
    ck_assert_contains(monitor_rig_do("until $20024\ncalls 1"), "Getrez() = 0\n");
}
END_TEST

START_TEST(layers_can_be_chosen_and_printed_at_once)
{
    boot_and_load("move.w #$19,-(sp)\ntrap #1\nmove.w #4,-(sp)\ntrap #14\nbra.s $20000");
    const char *text = monitor_rig_do("calls print gemdos\nuntil $2000c");
    ck_assert_contains(text, "Dgetdrv()\n");
    ck_assert_ptr_null(strstr(text, "XBIOS"));
    ck_assert_ptr_null(strstr(monitor_rig_do("calls off\nuntil $2000c"), "Dgetdrv()"));
    ck_assert_contains(monitor_rig_do("calls"), "Dgetdrv() = ");
}
END_TEST

START_TEST(line_a_and_gem_calls_show_their_blocks)
{
    boot_and_load("dc.w $a000\nmove.l #$00010002,38(a0)\nmove.l #$001e0028,42(a0)\ndc.w $a003\n"
                  "move.l #$28000,d1\nmove.w #115,d0\ntrap #2\n"
                  "move.l #$28100,d1\nmove.w #200,d0\ntrap #2\nnop");
    monitor_rig_do("asm $29000 rte\npoke.l $88 $29000\n"
                   "poke.l $28000 $28020 $28040 $28060\npoke.w $28020 8 1 0 2 0 0 3\npoke.w $28040 'H' "
                   "'i'\npoke.w $28060 10 20\n"
                   "poke.l $28100 $28120 0 $28140 0 $28160 0\npoke.w $28120 52 1 1 1 0\npoke.w $28140 1\n"
                   "poke.l $28160 $28180\npoke $28180 \"[1][Hi][OK]\" 0");
    const char *text = monitor_rig_do("calls on\nuntil $2002c\ncalls");
    ck_assert_contains(text, "LineA  initialise()");
    ck_assert_contains(text, "x1=1, y1=2, x2=30, y2=40)");
    ck_assert_contains(text, "VDI    v_gtext(handle=3, ptsin=10 20, text=\"Hi\")");
    ck_assert_contains(text, "AES    form_alert(intin=1, addrin=\"[1][Hi][OK]\")");
}
END_TEST

START_TEST(a_full_log_keeps_the_latest)
{
    boot_and_load("addq.w #1,d7\nmove.w d7,-(sp)\nmove.w #$3e,-(sp)\ntrap #1\naddq.l #4,sp\nbra.s $20000");
    monitor_rig_do(
        "asm $29000 rte\npoke.l $84 $29000\nset d7 0\ncalls on\nbreak $2000a if d7 == 5000\ncontinue");
    ck_assert_uint_eq(call_log_count(monitor), CALL_LOG_SIZE);
    ck_assert_str_eq(call_log_at(monitor, 0)->text, "Fclose(handle=905)");
    ck_assert_contains(monitor_rig_do("calls 1"), "Fclose(handle=5000)");
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("monitor views", &test_case);
    tcase_add_checked_fixture(test_case, sandbox_enter, stop);
    tcase_add_loop_test(test_case, the_picture_so_far_is_the_machines_own, 0, 2);
    tcase_add_test(test_case, marks_name_their_instructions);
    tcase_add_test(test_case, looking_changes_nothing);
    tcase_add_test(test_case, logging_calls_changes_nothing);
    tcase_add_test(test_case, mistakes_are_explained_and_write_nothing);
    tcase_add_test(test_case, chips_are_decoded);
    tcase_add_test(test_case, the_video_counter_is_shown_as_the_cpu_would_read_it);
    tcase_add_test(test_case, bitplanes_are_drawn_together_and_apart);
    tcase_add_test(test_case, calls_are_logged_with_arguments_and_results);
    tcase_add_test(test_case, layers_can_be_chosen_and_printed_at_once);
    tcase_add_test(test_case, line_a_and_gem_calls_show_their_blocks);
    tcase_add_test(test_case, a_full_log_keeps_the_latest);
    return suite;
}
