#include <stdlib.h>

#include "support/monitor_rig.h"
#include "support/sandbox.h"

static Monitor *monitor;

static void start_demo(MachineModel model)
{
    Setup setup = monitor_rig_setup();
    setup.model = model;
    setup.demo = true;
    monitor = monitor_rig_start(setup, NULL);
}

/* The machine, and then its picture. */
typedef struct {
    size_t size;
    uint8_t bytes[2 << 20];
} Snapshot;

static void take_snapshot(Snapshot *snapshot)
{
    const Machine *machine = machine_of(monitor);
    MachinePicture picture = machine_picture(machine);
    size_t state = machine_snapshot_size(machine), row = (size_t)picture.width * sizeof *picture.pixels;
    snapshot->size = state + row * (size_t)picture.height;
    ck_assert_uint_le(snapshot->size, sizeof snapshot->bytes);
    machine_save_snapshot(machine, snapshot->bytes);
    for (int y = 0; y < picture.height; y++)
        memcpy(snapshot->bytes + state + row * (size_t)y, picture.pixels + y * picture.stride, row);
}

static void expect_round_trip(const char *away, const char *home)
{
    static Snapshot *before, *after;
    if (!before) {
        before = malloc(2 * sizeof *before);
        after = before + 1;
    }
    take_snapshot(before);
    int64_t clock = monitor_rig_value("clock");
    monitor_rig_do("%s", away);
    ck_assert_int_lt(monitor_rig_value("clock"), clock);
    monitor_rig_do("%s", home);
    ck_assert_int_eq(monitor_rig_value("clock"), clock);
    take_snapshot(after);
    ck_assert_msg(memcmp(before->bytes, after->bytes, before->size) == 0, "after '%s' at cycle %ld", away,
                  (long)clock);
}

static void go_back_and_forward(uint32_t steps)
{
    char away[32], home[32];
    (void)snprintf(away, sizeof away, "back %u", steps);
    (void)snprintf(home, sizeof home, "step %u", steps);
    expect_round_trip(away, home);
}

/* Through the loading from disk and into the first part, with input in mid-frame on the way. */
START_TEST(back_and_forward_give_the_same_machine_on_the_demo_disk)
{
    uint32_t seed = 1040 + (uint32_t)_i;
    start_demo(_i ? MACHINE_MEGA_STE : MACHINE_ST);
    monitor_rig_do("run 10");
    for (int round = 0; round < 16; round++) {
        monitor_rig_do("run %u\nstep %u", random_below(&seed, 50),
                       random_below(&seed, 2) * random_below(&seed, 300));
        if (round % 3 == 0)
            monitor_rig_do(round % 2 ? "joy up %d" : "mouse 3 %d", round);
        go_back_and_forward(1 + (random_below(&seed, 60000) >> random_below(&seed, 16)) %
                                    (round < 4 ? 5000 : 60000));
    }
    monitor_rig_stop();
}
END_TEST

START_TEST(watching_changes_nothing)
{
    uint32_t checksums[2];
    for (int watched = 0; watched < 2; watched++) {
        start_demo(_i ? MACHINE_STE : MACHINE_ST);
        for (int stretch = 0; stretch < 6; stretch++) {
            if (watched)
                monitor_rig_do(
                    "profile on\nwatch 0 $1000000 if 0\ncatch beam 100 if 0\nmem $ff8000 $8000\nregs\nwhere");
            monitor_rig_do("run 3\nprofile off\ndelete\nrun %d", stretch < 5 ? 37 : 5);
        }
        checksums[watched] = monitor_rig_checksum();
        monitor_rig_stop();
    }
    ck_assert_uint_eq(checksums[0], checksums[1]);
}
END_TEST

START_TEST(reverse_finds_stops_that_were_not_set_at_the_time)
{
    monitor = monitor_rig_start(monitor_rig_setup(), NULL);
    monitor_rig_load("moveq #0,d0\naddq.l #1,d0\ncmp.l #777,d0\nbne.s $20002\nmove.w d0,$28000\nstop #$2700");
    monitor_rig_do("run 100");
    uint32_t before = monitor_rig_checksum();
    ck_assert_contains(monitor_rig_do("who $28001"), "the CPU wrote $0309 to $028000\nin $02000c");
    ck_assert_contains(monitor_rig_do("who $28800"), "Nothing has written there");
    ck_assert_uint_eq(monitor_rig_checksum(), before);

    monitor_rig_do("watch write $28000\nbreak $20002 if d0 %% 500 == 3");
    monitor_rig_do("reverse\nassert pc == $20012 && [$28000] == 777\nback\nassert [$28000] == 0");
    monitor_rig_do("reverse\nassert d0 == 503\nreverse\nassert d0 == 3");
    ck_assert_contains(monitor_rig_do("delete 1\nreverse\nassert frame == 0"), "History begins here");
    monitor_rig_do("continue\nassert d0 == 3");
    monitor_rig_stop();
}
END_TEST

START_TEST(an_edit_is_replayed_until_another_changes_the_course)
{
    monitor = monitor_rig_start(monitor_rig_setup(), NULL);
    monitor_rig_load("addq.l #1,d0\nbra.s $20000");
    monitor_rig_do("set d0 0\nstep 20\nset d0 1000\npoke.w palette $700\nstep 20\nreset\nrun 2");
    expect_round_trip("rewind 2\nback 35", "run 3");
    monitor_rig_do(
        "break $20000 if d0 == 5\nreverse\nset d1 1\nstep 30\nassert d0 == 20 && ([palette] & $777) != $700");
    monitor_rig_stop();
}
END_TEST

START_TEST(a_pixel_leads_to_the_instruction_that_drew_it)
{
    static const struct {
        int mode, x, y;
        const char *source;
    } cases[] = {
        { 0, 96 + 2 * 21, 58 + 2 * 3, "colour 2: bit 10 of the 4 words at $0401e8" },
        { 1, 96 + 37, 58 + 2 * 3, "colour 2: bit 10 of the 2 words at $0401e8" },
    };
    monitor = monitor_rig_start(monitor_rig_setup(), NULL);
    monitor_rig_load("bset #2,$401ea\nbset #3,$401ea\nori.w #$400,$401ea\nstop #$2700");
    monitor_rig_do(
        "poke video_base_high 4\npoke video_base_middle 0\npoke shift_mode %d\npoke sync_mode 2\nrun 3",
        cases[_i].mode);
    const char *answer = monitor_rig_do("who pixel %d %d", cases[_i].x, cases[_i].y);
    ck_assert_contains(answer, cases[_i].source);
    ck_assert_contains(answer, "in $020000");
    ck_assert_contains(monitor_rig_do("who pixel 10 100"), "border");
    monitor_rig_stop();
}
END_TEST

/* A program copies a file from C: to A: by way of $28000, one byte a frame. */
START_TEST(files_on_a_floppy_and_in_a_folder_go_back_and_forward)
{
    static const char copier[] =
        "\t.word 0x601A; .long end-go,0,0,0,0,0; .word 1\n"
        "go: clr.w -(sp); pea from(pc); move.w #0x3D,-(sp); trap #1; move.w d0,d6\n"
        "clr.w -(sp); pea to(pc); move.w #0x3C,-(sp); trap #1; move.w d0,d7; lea 0x28000,a5\n"
        "loop: pea (a5); pea 1.w; move.w d6,-(sp); move.w #0x3F,-(sp); trap #1; tst.l d0; beq.s done\n"
        "move.w d7,2(sp); move.w #0x40,(sp); trap #1; addq.l #1,a5\n"
        "move.w #37,(sp); trap #14; lea 12(sp),sp; bra.s loop\n"
        "done: move.w d7,-(sp); move.w #0x3E,-(sp); trap #1; moveq #-1,d5; 1: bra.s 1b\n"
        "from: .asciz \"C:\\\\FROM\"; to: .asciz \"A:\\\\TO\"; .even; end:\n";
    sandbox_write("copier.s", copier, sizeof copier - 1);
    sandbox_run("mkdir c; printf 'the quick brown fox' > c/FROM; mformat -C -f 720 -i a.st ::;"
                "m68k-linux-gnu-as -m68000 --register-prefix-optional copier.s; m68k-linux-gnu-objcopy -O "
                "binary a.out c/COPIER.TOS");
    Setup setup = monitor_rig_setup();
    setup.files[0] = "c/COPIER.TOS";
    setup.disks[0] = "a.st";
    monitor = monitor_rig_start(setup, NULL);

    ck_assert_contains(monitor_rig_do("catch program\ncontinue\nassert pc == text\ndelete"),
                       "a program starts");
    ck_assert_contains(monitor_rig_do("watch write $28008\ncontinue\ndelete"), "the host wrote $6b");
    expect_round_trip("rewind 5", "watch write $28008\ncontinue\ndelete");
    /* The folder must now go on from the ninth byte. */
    monitor_rig_do("run 300\nassert d5 == -1");
    ck_assert_contains(monitor_rig_do("mem $28000 20"), "the quick brown ");
    /* Back to before the floppy was written, whose directory would otherwise have the file already. */
    char home[32];
    (void)snprintf(home, sizeof home, "run %ld", (long)monitor_rig_value("frame"));
    expect_round_trip("reverse", home);
    monitor_rig_stop();
}
END_TEST

START_TEST(a_watchpoint_catches_disk_dma)
{
    start_demo(MACHINE_ST);
    monitor_rig_do(
        "watch write disk_address_low\ncontinue\ndelete\nwatch write disk_control\ncontinue\ndelete");
    monitor_rig_do(
        "watch write [disk_address_high].b << 16 | [disk_address_middle].b << 8 | [disk_address_low].b");
    ck_assert_contains(monitor_rig_do("continue"), "disk DMA wrote");
    ck_assert_contains(monitor_rig_do("step 10\nreverse"), "disk DMA wrote");
    monitor_rig_stop();
}
END_TEST

START_TEST(history_begins_anew_at_a_loaded_state_or_another_disk)
{
    start_demo(MACHINE_ST);
    monitor_rig_do("run 100\nstep 777\nsave my state\nrun 20");
    uint32_t later = monitor_rig_checksum();
    monitor_rig_do("run 20\nload my state\nassert frame == 100\nrun 20");
    ck_assert_uint_eq(monitor_rig_checksum(), later);
    expect_round_trip("reverse\nassert frame == 100", "run 20");

    sandbox_run("mformat -C -f 720 -i other.st ::");
    monitor_rig_do("insert b other.st\nrun 5\neject a\nrun 5");
    expect_round_trip("reverse\nassert frame == 125", "run 5");
    monitor_rig_stop();
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("time travel", &test_case);
    tcase_add_checked_fixture(test_case, sandbox_enter, sandbox_leave);
    tcase_add_loop_test(test_case, back_and_forward_give_the_same_machine_on_the_demo_disk, 0, 2);
    tcase_add_loop_test(test_case, watching_changes_nothing, 0, 2);
    tcase_add_test(test_case, reverse_finds_stops_that_were_not_set_at_the_time);
    tcase_add_test(test_case, an_edit_is_replayed_until_another_changes_the_course);
    tcase_add_loop_test(test_case, a_pixel_leads_to_the_instruction_that_drew_it, 0, 2);
    tcase_add_test(test_case, files_on_a_floppy_and_in_a_folder_go_back_and_forward);
    tcase_add_test(test_case, a_watchpoint_catches_disk_dma);
    tcase_add_test(test_case, history_begins_anew_at_a_loaded_state_or_another_disk);
    return suite;
}
