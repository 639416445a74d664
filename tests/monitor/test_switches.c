/* The verdicts on border switches. The expected figures follow from the comparisons and wake states in
   docs/timing.md. */
#include <stdio.h>

#include "monitor/beam/switches.h"
#include "support/switches.h"

static Machine *machine;
static Beam *beam;
static SwitchMemo memo;

static void on_access(void *context, const BusAccess *access)
{
    beam_note_access(context, machine, access);
}

static void on_line(void *context, int length)
{
    beam_note_line(context, machine, length);
}

static void start(int kind)
{
    machine = switches_machine(kind);
    beam = beam_create();
    memo = (SwitchMemo){ 0 };
    beam_begin(beam, machine);
    machine_observe(machine, &(MachineObserver){ .context = beam, .access = on_access, .line = on_line });
}

static void stop(void)
{
    beam_destroy(beam);
    machine_destroy(machine);
}

static Switches judge(int line, const char *writes)
{
    Cycles origin = rig_wait_for_line(machine, line - 1) + LINE_50_HZ;
    switches_apply(machine, origin, writes);
    rig_wait_until(machine, origin + 3 * LINE_50_HZ);
    beam_finish(beam, machine);
    ck_assert_int_eq(beam_line(beam, line)->origin, origin);
    return switches_judge(beam, beam_line(beam, line), &memo);
}

static const struct {
    int line;
    const char *writes;
    SwitchEffect border;
    int late[VIDEO_KINDS]; /* in wake states 1, 2, 3 and 4, and on the STE */
    int bytes;
} misses[] = {
    { 100, "60@376 50@384", EFFECT_RIGHT, { 0, 0, 0, 0, 0 }, 204 },
    { 100, "60@380 50@388", EFFECT_RIGHT, { 4, 2, 4, 2, 4 }, 204 },
    { 100, "60@378 50@386", EFFECT_RIGHT, { 2, 0, 2, 0, 2 }, 204 },
    { 100, "60@372 50@384", EFFECT_RIGHT, { -2, -4, -2, -4, -2 }, 204 },
    { 100, "60@352 50@360", EFFECT_RIGHT, { -22, -24, -22, -24, -22 }, 204 },
    { 100, "H@384 L@392", EFFECT_RIGHT, { 8, 4, 6, 6, 8 }, 204 },
    { 100, "H@12 L@24", EFFECT_LEFT, { 8, 4, 6, 6, 12 }, 186 },
    { 33, "60@496 50@508", EFFECT_TOP, { 0, 0, 0, 0, 0 }, 0 },
    { 33, "60@300 50@312", EFFECT_TOP, { -192, -194, -192, -194, -192 }, 0 },
    { 262, "60@496 50@508", EFFECT_BOTTOM, { 0, 0, 0, 0, 0 }, 0 },
    { 262, "60@508 50@520", EFFECT_BOTTOM, { 6, 4, 6, 4, 6 }, 0 },
    { 263, "60@100 50@112", EFFECT_BOTTOM, { 110, 108, 110, 108, 110 }, 0 },
};

START_TEST(a_miss_is_measured_in_each_wake_state)
{
    start(_i);
    for (size_t i = 0; i < COUNT_OF(misses); i++) {
        Switches switches = judge(misses[i].line, misses[i].writes);
        const Switch *judged = &switches.list[0];
        ck_assert_int_eq(switches.count, 1);
        ck_assert_msg(judged->border == misses[i].border && switch_miss(judged) == misses[i].late[_i] &&
                          judged->bytes == misses[i].bytes,
                      "%s: border %d, %d late, %d bytes", misses[i].writes, judged->border,
                      switch_miss(judged), judged->bytes);
        ck_assert_int_eq(judged->effect == judged->border, misses[i].late[_i] == 0);
    }
    stop();
}
END_TEST

static int bytes_with_pulse(bool high, int start_cycle, int length, Switch *judged)
{
    char writes[32];
    (void)snprintf(writes, sizeof writes, high ? "H@%d L@%d" : "60@%d 50@%d", start_cycle,
                   start_cycle + length);
    int line = machine_beam(machine).line + 4;
    line = line < 70 || line > 250 ? 70 : line;
    *judged = judge(line, writes).list[0];
    return beam_line(beam, line)->bytes;
}

START_TEST(the_machine_agrees_with_the_advice_at_both_its_ends)
{
    uint32_t seed = 7 + (uint32_t)_i;
    start(_i);
    for (int round = 0; round < 20; round++) {
        bool high = random_below(&seed, 2);
        int cycle = 344 + 2 * (int)random_below(&seed, 32), length = 8 + 4 * (int)random_below(&seed, 4);
        Switch advice, other;
        bytes_with_pulse(high, cycle, length, &advice);
        ck_assert_int_eq(advice.border, EFFECT_RIGHT);
        ck_assert_int_eq(bytes_with_pulse(high, cycle + advice.earliest, length, &other), 204);
        ck_assert_int_eq(bytes_with_pulse(high, cycle + advice.latest, length, &other), 204);
        ck_assert_int_ne(bytes_with_pulse(high, cycle + advice.earliest - 2, length, &other), 204);
        ck_assert_int_ne(bytes_with_pulse(high, cycle + advice.latest + 2, length, &other), 204);
    }
    stop();
}
END_TEST

START_TEST(a_stabiliser_is_no_miss_even_next_to_the_vertical_sync)
{
    start(_i);
    for (int line = 100; line <= 308; line += 208) {
        if (line > 262)
            judge(262, "60@496 50@508");
        Switches switches = judge(line, "H@0 L@12 60@376 50@384 H@444 L@456");
        ck_assert_int_eq(beam_line(beam, line)->bytes, 230);
        ck_assert_int_eq(switches.count, 3);
        ck_assert_int_eq(switches.list[0].effect, EFFECT_LEFT);
        ck_assert_int_eq(switches.list[1].effect, EFFECT_RIGHT);
        ck_assert_int_eq(switches.list[2].effect, EFFECT_NONE);
        ck_assert_int_eq(switch_miss(&switches.list[2]), 0);
    }
    stop();
}
END_TEST

START_TEST(other_effects_are_told_apart)
{
    start(0);
    ck_assert_int_eq(judge(80, "H@164 L@176").list[0].effect, EFFECT_BYTES);
    ck_assert_int_eq(beam_line(beam, 80)->bytes, 54);
    ck_assert_int_eq(judge(90, "60@28 50@36").list[0].effect, EFFECT_BLANK);
    ck_assert_int_eq(judge(100, "60@200 50@208").list[0].border, EFFECT_NONE);
    ck_assert_int_eq(judge(233, "60@496 50@508").list[0].effect, EFFECT_CLOSES);
    ck_assert_int_eq(judge(280, "60@40 50@80").list[0].effect, EFFECT_LENGTH);
    ck_assert_int_eq(beam_line(beam, 280)->length, LINE_60_HZ);
    ck_assert_int_eq(judge(110, "H@460 L@472").list[0].effect, EFFECT_HSYNC);
    ck_assert_int_eq(judge(120, "50@376 L@384 M@392").count, 0);
    ck_assert_int_eq(judge(130, "60@376").count, 0);
    stop();
}
END_TEST

START_TEST(any_writes_can_be_judged)
{
    uint32_t seed = 99 + (uint32_t)_i;
    start(_i);
    rig_wait_for_line(machine, 10);
    for (int i = 0; i < 3000; i++) {
        static const uint32_t registers[] = { 0xFF820A, 0xFF8260, 0xFF8261, 0xFF8265 };
        rig_wait_until(machine, machine->cpu.clock + 2 * random_below(&seed, 32));
        rig_write_byte(machine, registers[random_below(&seed, COUNT_OF(registers))],
                       (uint8_t)random_next(&seed));
    }
    beam_finish(beam, machine);
    int judged = 0;
    for (int line = 0; line < beam_line_count(beam); line += 8)
        judged += beam_line(beam, line) ? switches_judge(beam, beam_line(beam, line), &memo).count : 0;
    ck_assert_int_gt(judged, 0);
    stop();
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("border switches", &test_case);
    tcase_add_loop_test(test_case, a_miss_is_measured_in_each_wake_state, 0, VIDEO_KINDS);
    tcase_add_loop_test(test_case, the_machine_agrees_with_the_advice_at_both_its_ends, 0, VIDEO_KINDS);
    tcase_add_loop_test(test_case, a_stabiliser_is_no_miss_even_next_to_the_vertical_sync, 0, VIDEO_KINDS);
    tcase_add_test(test_case, other_effects_are_told_apart);
    tcase_add_loop_test(test_case, any_writes_can_be_judged, 0, VIDEO_KINDS);
    return suite;
}
