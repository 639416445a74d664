#include <stdlib.h>

#include "monitor/language/command.h"
#include "monitor/language/completion.h"
#include "support/monitor_rig.h"
#include "support/sandbox.h"

static Monitor *monitor;

static void start(void)
{
    sandbox_enter();
    Setup setup = monitor_rig_setup();
    setup.model = MACHINE_STE;
    monitor = monitor_rig_start(setup, NULL);
}

static void stop(void)
{
    monitor_rig_stop();
    sandbox_leave();
}

/* A loop that calls a routine, which calls another, which counts. */
static const char calls[] = "moveq #0,d0\n"
                            "bsr.w $20100\n"
                            "bra.s $20002\n"
                            "@$100 pea 1.w\n"
                            "jsr $20200\n"
                            "addq.l #4,sp\n"
                            "rts\n"
                            "@$200 addq.l #1,d0\n"
                            "move.w d0,$28000\n"
                            "rts";

/* ---- Looking and changing ---- */

START_TEST(expressions_follow_c)
{
    static const struct {
        const char *text;
        int64_t value;
    } cases[] = {
        { "1 + 2 * 3 - 010", -3 },
        { "$ff & ~0x0F | %101", 0xF5 },
        { "1 << 4 + 1", 32 },
        { "7 / 2 + 7 % 2", 4 },
        { "1 < 2 == 2 >= 2", 1 },
        { "0 && 1 / 0 || 3", 1 },
        { "0 ? 1 : 2 ? 3 : 4", 3 },
        { "'AB'", 0x4142 },
        { "d1", 0xFFFFFFFE },
        { "d1 == -2", 1 },
        { "d1.w == -2 && -2 == d1.b && [$28004].b == -1 && (d1.w) > -3", 1 },
        { "d1 < 0 && 0 > d1.w && !(d1.b >= 0) && [$28000] >= 0", 1 },
        { "d1 > 0 && d1.b > 127 && d1.w == $fffe && d1.w + 0 >= 0 && $ffff != -1", 1 },
        { "d1.w + D1.b", 0xFFFE + 0xFE },
        { "[$28000]", 0x1234 },
        { "[$28000 + 1].b", 0x34 },
        { "[$28000].l", 0x12345678 },
        { "sp == a7 && a7 == ssp", 1 },
        { "sync_mode", 0xFF820A },
        { "_v_bas_ad", 0x44E },
        { "frame", 3 },
    };
    monitor_rig_do("run 3\nset d1 = -2\npoke.l $28000 $12345678 -1");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ck_assert_msg(monitor_rig_value(cases[i].text) == cases[i].value, "%s", cases[i].text);
    ck_assert_str_eq(monitor_rig_do("print 6 * 7 # comment"), "$2a = 42\n");
}
END_TEST

START_TEST(memory_is_shown_changed_found_saved_and_loaded)
{
    monitor_rig_do("run 3\npoke $28000 \"Hello\" 0 -1\npoke.w $28008 1 -2");
    ck_assert_contains(monitor_rig_do("mem $28000 12"), "$028000  48 65 6c 6c 6f 00 ff 00 00 01 ff fe");
    ck_assert_contains(monitor_rig_do("mem.l $28000 8"), "48656c6c 6f00ff00");
    monitor_rig_do("dump \"my file\" $28000 6\nrestore \"my file\" $29001");
    ck_assert_str_eq(monitor_rig_do("find \"Hello\" 0"), "$028000\n$029001\n2 found.\n");
    ck_assert_str_eq(monitor_rig_do("find.w in $28000 16 $fffe"), "$02800a\n1 found.\n");
    monitor_rig_do("poke.w palette+2 $0123\nassert [palette+2] == $123");
}
END_TEST

START_TEST(a_comment_is_no_part_of_an_instruction_or_a_file_name)
{
    monitor_rig_do("run 3\nasm $28000 move.w #1,d0 # one\nassert [$28000].l == $303c0001");
    monitor_rig_do("asm $28000 dbf d0,* ; delay\nassert [$28000].l == $51c8fffe");
    monitor_rig_do("screenshot take #2.png\t# the second");
    sandbox_run("test -s 'take #2.png'");
}
END_TEST

START_TEST(the_listing_names_registers_variables_calls_and_later_cpus)
{
    monitor_rig_load("move.b $ffff8209.w,$44e.w\nmove.w #9,-(sp)\ntrap #1\ndc.w $a00a\ndc.l $4e7a8801");
    const char *listing = monitor_rig_do("disasm pc 5");
    ck_assert_contains(listing, "; video_counter_low, v_bas_ad\n");
    ck_assert_contains(listing, "; Cconws\n");
    ck_assert_contains(listing, "; line A: hide mouse\n");
    ck_assert_contains(listing, "movec   vbr,a0");
    ck_assert_contains(listing, "; needs a 68010\n");
}
END_TEST

START_TEST(a_mistake_is_explained_and_changes_nothing)
{
    static const char *const mistakes[][2] = {
        { "stpe", "did you mean 'step'?" },
        { "xyzzy", "'help' lists them" },
        { "step 1 2", "'2' is not expected; usage: step [N]" },
        { "step -1", "N must be from 0" },
        { "run", "FRAMES is missing" },
        { "mem fc0000", "hex starts with $" },
        { "print 1 +", "expected a value" },
        { "print (1", "expected ')'" },
        { "print 1 / 0", "division by zero" },
        { "print 99999999999999999999", "a decimal number" },
        { "break $20000 if d0 = 1", "use ==" },
        { "break $20000 if d8", "no name 'd8'" },
        { "break $20001", "odd" },
        { "watch write sync_mod", "did you mean 'sync_mode'?" },
        { "catch fish", "help catch" },
        { "delete 7", "no stop 7" },
        { "set d9 1", "REGISTER is" },
        { "set d0.b 256", "VALUE must be" },
        { "poke $28000 1 2 300", "a byte VALUE must be" },
        { "poke $ffffe 1 2 3", "no RAM at $100000" },
        { "poke $ff8000+$1f00 1", "no chip" },
        { "asm $20000 moveq #200,d0", "-128 to 127" },
        { "asm $20000 move.w (d0),d1", "register d0 cannot stand there" },
        { "asm $20000 move.w d0.w,d1", "register d0 cannot stand there" },
        { "asm $20000 clr.w 4#5", "'#5' is not expected" },
        { "asm $20000 move.w d0,", "operand is missing" },
        { "set d0 == 5", "expected a value" },
        { "set d0.x 5", "size must be" },
        { "poke.q $28000 1", "size must be" },
        { "d0=5", "'set d0 VALUE'" },
        { "exit", "did you mean 'quit'?" },
        { "trace of", "did you mean 'off'?" },
        { "watch wirte $28000", "did you mean 'write'?" },
        { "until $20001", "odd" },
        { "stopwatch $20000 $20003", "odd" },
        { "watch frame 2", "write @frame" },
        { "restore missing $28000", "missing" },
        { "insert a missing.st", "missing.st" },
        { "eject c", "a or b" },
        { "key sapce", "did you mean 'space'?" },
        { "type \xE6\x97\xA5", "cannot type" },
        { "joy sideways 5", "DIRECTIONS are" },
        { "mouse 1 1 middle", "no name 'middle'" },
        { "profile", "profile on" },
        { "who pixel 900 0", "X must be" },
        { "assert d0 + 2 == 1", "(d0 + 2 is $" },
    };
    monitor_rig_do("run 60");
    monitor_rig_load(calls);
    sandbox_write("list", "28000 frame", 11);
    monitor_rig_do("symbols list\nmem @frame\nmem (frame)");
    uint32_t before = monitor_rig_checksum();
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        ck_assert_contains(monitor_rig_refusal(mistakes[i][0]), mistakes[i][1]);
        ck_assert(!monitor_is_running(monitor) && monitor->stops.count == 0 &&
                  monitor_rig_checksum() == before);
    }
}
END_TEST

START_TEST(no_jumble_of_words_does_harm)
{
    static const char *const words[] = {
        " ",    " ",       " ",    "(",      ")",     "[",     "]",
        ".l",   "-",       "/",    "<<",     "?",     ":",     "'",
        "\"",   "\\",      "#",    "$",      "%",     "@",     ",",
        "if ",  "0",       "1",    "63",     "pc",    "d0",    "$8000000000000000",
        "-1",   "on",      "last", "write ", "beam ", "move ", "(a0)",
        "\xFF", "\033[2J",
    };
    uint32_t seed = 7;
    size_t count = 0;
    while (command_at(count))
        count++;
    monitor_rig_load(calls);
    unsigned accepted = 0;
    for (int round = 0; round < 2500; round++) {
        char line[512];
        const Command *command = command_at(random_below(&seed, (uint32_t)count));
        int length = snprintf(line, sizeof line, "%s ", command->name);
        for (uint32_t left = random_below(&seed, 7); left; left--)
            length += snprintf(line + length, sizeof line - (size_t)length, "%s",
                               words[random_below(&seed, COUNT_OF(words))]);
        if (command->flags & COMMAND_TAKES_FILE || strstr("find mem disasm quit", command->name))
            continue;
        Error error = { "" };
        bool done = monitor_execute(monitor, line, &error);
        ck_assert_msg(done || *error.text, "%s", line);
        accepted += done;
        monitor_interrupt(monitor);
        monitor_forget_history(monitor);
    }
    ck_assert_uint_gt(accepted, 200);
}
END_TEST

START_TEST(commands_and_names_are_completed)
{
    static Completions found;
    completion_find(monitor, "stopw", &found);
    ck_assert_str_eq(found.addition, "atch ");
    completion_find(monitor, "watch write [video_c", &found);
    ck_assert_str_eq(found.addition, "ounter_");
    ck_assert_uint_eq(found.count, 3);
    sandbox_write("game.sym", "", 0);
    completion_find(monitor, "symbols ./ga", &found);
    ck_assert_str_eq(found.addition, "me.sym ");
}
END_TEST

/* ---- Stops ---- */

START_TEST(a_breakpoint_stops_before_its_instruction_when_its_condition_holds)
{
    monitor_rig_load(calls);
    ck_assert_contains(monitor_rig_do("break $20200 if d0 == 5000\ncontinue"),
                       "Stop 1: breakpoint at $020200");
    monitor_rig_do("assert pc == $20200 && d0 == 5000");
    ck_assert_contains(monitor_rig_do("where"), "#1  $020104");
    ck_assert_contains(monitor_rig_do("where"), "#2  $020002");
    monitor_rig_do("break $20200\ncontinue\nassert d0 == 5001\ndisable 2\nrun 1\nassert d0 > 5002");
}
END_TEST

START_TEST(a_watchpoint_stops_after_the_access_and_ignores_prefetches)
{
    monitor_rig_load("bra.s $20004\ndc.w $1234\n@$4 move.b d0,$28000\nmove.w $28000,d1\nmove.w "
                     "$20002(pc),d2\nmove.l d0,$27ffe\nbra.s $20000");
    monitor_rig_do("watch read $20002 2\nwatch write $28001\nwatch $28001");
    ck_assert_contains(monitor_rig_do("continue\nassert pc == $20010"), "Stop 3: watchpoint: the CPU read");
    ck_assert_contains(monitor_rig_do("continue\nassert pc == $20014"),
                       "Stop 1: watchpoint: the CPU read $1234 from $020002");
    ck_assert_contains(monitor_rig_do("continue\nassert pc == $2001a"), "Stop 2: watchpoint: the CPU wrote");
}
END_TEST

START_TEST(a_watchpoint_catches_the_blitter)
{
    monitor_rig_load("move.b #$c0,blit_control.w\nnop\nnop\nbra.s $2000a");
    monitor_rig_do("poke.w blit_mask_1 -1 -1 -1 2 2 2 $8000 8 1 $000f\nwatch write $28006");
    ck_assert_contains(monitor_rig_do("continue"), "the blitter wrote $ffff to $028006");
    ck_assert_contains(monitor_rig_do("trace last 3"), "for the blitter");
    ck_assert_contains(monitor_rig_do("delete\nrun 1\nwho $28002"), "the blitter wrote");
}
END_TEST

START_TEST(the_beam_stops_a_running_or_a_waiting_cpu)
{
    monitor_rig_load(_i ? "stop #$2700" : "nop\nnop\nnop\nnop\nbra.s $20000");
    monitor_rig_do(
        "catch beam 100 200\ncatch beam 101\ncontinue\nassert line == 100 && cycle >= 200 && cycle < 212");
    int64_t frame = monitor_rig_value("frame");
    monitor_rig_do("continue\nassert line == 101 && cycle < 12\ncontinue\nassert line == 100");
    ck_assert_int_eq(monitor_rig_value("frame"), frame + 1);
    ck_assert_str_eq(monitor_rig_do("delete\ncatch beam 400\nrun 2"), "3: catch beam 400 0\n");
}
END_TEST

START_TEST(a_caught_fault_explains_itself)
{
    monitor_rig_load("tst.w $28001\ndc.w $49c0");
    ck_assert_contains(monitor_rig_do("catch faults\ncontinue"),
                       "address error reading $028001, from $020000");
    const char *report = monitor_rig_do("set pc $20006\ncontinue");
    ck_assert_contains(report, "illegal instruction, from $020006");
    ck_assert_contains(report, "needs a 68020");
    ck_assert_int_eq(monitor_rig_value("pc"), monitor_rig_value("[illegal_vector].l"));
}
END_TEST

START_TEST(next_and_finish_pass_over_calls_and_interrupts)
{
    monitor_rig_load(calls);
    monitor_rig_do(
        "asm $20300 addq.l #1,d7\nasm $20302 rte\npoke.l hbl_vector $20300\npoke.l vbl_vector $20300\n"
        "poke mfp_iera 0\npoke mfp_ierb 0\nset d7 0\nset sr $2100");
    for (int lap = 1; lap <= 20; lap++) {
        monitor_rig_do(lap == 1 ? "next" : "next\nassert pc == $20002");
        monitor_rig_do("next\nassert pc == $20006 && d0 == %d", lap);
    }
    for (int lap = 1; lap <= 20; lap++)
        monitor_rig_do("until $20200\nfinish\nassert pc == $2010a\nfinish\nassert pc == $20006");
    monitor_rig_do("assert d7 > 8 && d0 == 40");
}
END_TEST

START_TEST(finish_waits_for_the_routines_own_return)
{
    static const char *const bodies[] = {
        "addq.l #8,sp\nbsr.w $20200\nrts",
        "addq.l #8,sp\ntrap #0\nrts",
        "addq.l #8,sp\nmove.w #$2300,sr\nstop #$2300\nrts",
        "pea $2010e\nrts\n@$10e addq.l #8,sp\nrts",
        "lea 8(sp),a0\nmove.l a0,usp\nmove.w #$700,sr\nbsr.w $20200\nrts",
    };
    char program[256];
    (void)snprintf(program, sizeof program, "bsr.w $20100\nbra.s *\n@$200 rts\nrte\n@$100 subq.l #8,sp\n%s",
                   bodies[_i]);
    monitor_rig_load(program);
    monitor_rig_do("poke.l $80 $20202\npoke.l vbl_vector $20202\npoke mfp_iera 0\npoke mfp_ierb 0");
    monitor_rig_do("step 2\nfinish\nassert pc == $20004");
}
END_TEST

START_TEST(a_halted_cpu_ends_a_run_without_end)
{
    monitor_rig_load("addq.l #1,sp\nillegal");
    ck_assert_contains(monitor_rig_do("continue"), "halted by a double fault");
    monitor_rig_do("reverse\nrun 1");
}
END_TEST

/* ---- Cycles ---- */

START_TEST(the_trace_says_why_each_cycle_waited)
{
    monitor_rig_load("nop\nexg d0,d1\nmove.b d0,(a0)\ntst.b (a1)\ntst.b (a2)");
    monitor_rig_do("set a0 $28001\nset a1 mfp_gpip\nset a2 keyboard_control\nset d1 $5a\nstep 2");
    const char *trace = monitor_rig_do("trace 3");
    ck_assert_contains(trace, " 10  $020004  move.b  d0,(a0)\n");
    ck_assert_contains(trace, "write $028001 $5a, waited 2 for the slot\n");
    ck_assert_contains(trace, "<mfp_gpip>, waited 4 for a slow chip\n");
    ck_assert_contains(trace, "for the E clock\n");
    monitor_rig_do("back 3\ntrace on trace.txt\nstep 3\ntrace off");
    sandbox_run("grep -q 'waited 2 for the slot' trace.txt");
}
END_TEST

/* By Motorola's tables, with BSR's 18 and BRA's 10 each waiting 2 for the slot. */
START_TEST(the_stopwatch_and_the_profiler_count_every_cycle)
{
    enum { INNER = 8 + 16 + 16, OUTER = 16 + 20 + 8 + 16, LOOP = 20 + 12 };
    monitor_rig_load(calls);
    static const char list[] = "20000 T main\n20100 T outer\n20200 T inner\n";
    sandbox_write("list", list, sizeof list - 1);
    monitor_rig_do(
        "symbols list\nstep\nstopwatch main+2 main+2\nprofile on\nbreak main+2 if d0 == 100\ncontinue");
    monitor_rig_do("assert stopwatch_count == 100 && stopwatch_min == stopwatch_max");
    ck_assert_int_eq(monitor_rig_value("stopwatch"), INNER + OUTER + LOOP);
    ck_assert_contains(
        monitor_rig_do("profile"),
        " 45.45%         6000          400  outer\n 30.30%         4000          300  inner\n");
    ck_assert_contains(monitor_rig_do("profile addresses 1"), "2000          100  $020002 <main+2>");
    monitor_rig_do("profile save out");
    sandbox_run("tr '\\n' '|' < out | grep -F 'fn=main|0x20002 2000 100|cfn=outer|calls=100 0x20100|0x20002 "
                "10000 700|'");
}
END_TEST

/* ---- Input ---- */

START_TEST(keys_joystick_and_mouse_reach_the_keyboard_port)
{
    monitor_rig_do("run 60");
    monitor_rig_load("btst #0,keyboard_control.w\nbeq.s $20000\nmove.b keyboard_data.w,(a0)+\nbra.s $20000");
    monitor_rig_do(
        "run 2\nset a0 $28000\nkey control+c\ntype \"Hi\\n\"\njoy up+left 3\nrun 2\nmouse 5 -3 left");
    const char *bytes = monitor_rig_do("mem $28000 a0-$28000");
    ck_assert_contains(bytes, "1d 2e ae 9d 2a 23 aa a3 17 97 1c 9c ff 05 ff 00");
    ck_assert_contains(bytes, "fa 00 00");
    monitor_rig_do("assert [$28010].b == $f8");
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("monitor commands", &test_case);
    tcase_add_checked_fixture(test_case, start, stop);
    tcase_add_test(test_case, expressions_follow_c);
    tcase_add_test(test_case, memory_is_shown_changed_found_saved_and_loaded);
    tcase_add_test(test_case, a_comment_is_no_part_of_an_instruction_or_a_file_name);
    tcase_add_test(test_case, the_listing_names_registers_variables_calls_and_later_cpus);
    tcase_add_test(test_case, a_mistake_is_explained_and_changes_nothing);
    tcase_add_test(test_case, no_jumble_of_words_does_harm);
    tcase_add_test(test_case, commands_and_names_are_completed);
    tcase_add_test(test_case, a_breakpoint_stops_before_its_instruction_when_its_condition_holds);
    tcase_add_test(test_case, a_watchpoint_stops_after_the_access_and_ignores_prefetches);
    tcase_add_test(test_case, a_watchpoint_catches_the_blitter);
    tcase_add_loop_test(test_case, the_beam_stops_a_running_or_a_waiting_cpu, 0, 2);
    tcase_add_test(test_case, a_caught_fault_explains_itself);
    tcase_add_test(test_case, next_and_finish_pass_over_calls_and_interrupts);
    tcase_add_loop_test(test_case, finish_waits_for_the_routines_own_return, 0, 5);
    tcase_add_test(test_case, a_halted_cpu_ends_a_run_without_end);
    tcase_add_test(test_case, the_trace_says_why_each_cycle_waited);
    tcase_add_test(test_case, the_stopwatch_and_the_profiler_count_every_cycle);
    tcase_add_test(test_case, keys_joystick_and_mouse_reach_the_keyboard_port);
    return suite;
}
