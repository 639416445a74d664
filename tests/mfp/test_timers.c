/* Expected values are from the MC68901 data sheet. */
#include "base/compiler.h"
#include "mfp/mfp.h"
#include "support/suite.h"

enum { TIMER_A_BIT = 0x20, TIMER_B_BIT = 0x01, TIMER_D_BIT = 0x10, DIVIDE_BY_4 = 1, DIVIDE_BY_200 = 7 };

static Mfp mfp;

static void set_up(void)
{
    mfp = (Mfp){ 0 };
    mfp_power_on(&mfp, 0xFF);
    mfp_write(&mfp, MFP_IERA, TIMER_A_BIT | TIMER_B_BIT, 0);
    mfp_write(&mfp, MFP_IMRA, TIMER_A_BIT | TIMER_B_BIT, 0);
}

/* The first cycle by which the crystal has ticked so often. */
static Cycles at_tick(int64_t tick)
{
    return (tick * CPU_HZ + MFP_CRYSTAL_HZ - 1) / MFP_CRYSTAL_HZ;
}

static void start_timer_a(uint8_t mode, uint8_t count, Cycles now)
{
    mfp_write(&mfp, MFP_TADR, count, now);
    mfp_write(&mfp, MFP_TACR, mode, now);
}

static Cycles take_timeout(void)
{
    Cycles due = mfp_next_event(&mfp);
    ck_assert_int_ne(mfp_acknowledge(&mfp, due), MFP_NO_VECTOR);
    return due;
}

static void pulse_timer_b(void)
{
    mfp_set_timer_pin(&mfp, MFP_TIMER_B, true, 0);
    mfp_set_timer_pin(&mfp, MFP_TIMER_B, false, 0);
}

static const int prescales[] = { 4, 10, 16, 50, 64, 100, 200 };

START_TEST(period_is_prescale_times_count)
{
    start_timer_a(_i + 1, 77, 0);
    ck_assert_int_eq(take_timeout(), at_tick(prescales[_i] * 77));
    ck_assert_int_eq(take_timeout(), at_tick(prescales[_i] * 77 * 2));
}
END_TEST

START_TEST(count_of_zero_means_256)
{
    start_timer_a(DIVIDE_BY_4, 0, 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(3)), 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(4)), 255);
    ck_assert_int_eq(take_timeout(), at_tick(1024));
}
END_TEST

START_TEST(tos_200_hz_timer_does_not_drift_in_an_hour)
{
    start_timer_a(5, 192, 0);
    Cycles last = 0;
    for (int i = 0; i < 200 * 3600; i++) {
        last = mfp_next_event(&mfp);
        mfp_acknowledge(&mfp, last);
    }
    ck_assert_int_eq(last, (Cycles)CPU_HZ * 3600);
}
END_TEST

START_TEST(timer_is_right_after_years)
{
    Cycles later = (Cycles)CPU_HZ * 3600 * 24 * 365 * 10;
    start_timer_a(5, 192, 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, later + at_tick(64 * 2)), 190);
}
END_TEST

START_TEST(counter_goes_from_one_to_the_reload_value)
{
    start_timer_a(DIVIDE_BY_4, 3, 0);
    static const uint8_t expected[] = { 3, 2, 1, 3, 2, 1, 3 };
    for (int i = 0; i < (int)COUNT_OF(expected); i++) {
        ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(4 * i)), expected[i]);
        ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(4 * i + 4) - 1), expected[i]);
    }
}
END_TEST

START_TEST(data_written_while_running_waits_for_the_reload)
{
    start_timer_a(DIVIDE_BY_4, 100, 0);
    mfp_write(&mfp, MFP_TADR, 10, at_tick(40));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(40)), 90);
    ck_assert_int_eq(take_timeout(), at_tick(400));
    ck_assert_int_eq(take_timeout(), at_tick(440));
}
END_TEST

START_TEST(stopping_keeps_the_counter_and_loses_the_prescaler)
{
    start_timer_a(DIVIDE_BY_200, 10, 0);
    mfp_write(&mfp, MFP_TACR, 0, at_tick(750));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(9000)), 7);
    mfp_write(&mfp, MFP_TACR, DIVIDE_BY_200, at_tick(10000));
    ck_assert_int_eq(take_timeout(), at_tick(10000 + 7 * 200));
}
END_TEST

START_TEST(new_prescale_keeps_the_counter)
{
    start_timer_a(DIVIDE_BY_200, 10, 0);
    mfp_write(&mfp, MFP_TACR, DIVIDE_BY_4, at_tick(600));
    ck_assert_int_eq(take_timeout(), at_tick(600 + 7 * 4));
}
END_TEST

START_TEST(starting_timer_d_leaves_timer_c_alone)
{
    mfp_write(&mfp, MFP_TCDR, 10, 0);
    mfp_write(&mfp, MFP_TCDCR, DIVIDE_BY_200 << 4, 0);
    mfp_write(&mfp, MFP_TCDCR, DIVIDE_BY_200 << 4 | DIVIDE_BY_4, at_tick(150));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TCDR, at_tick(200)), 9);
}
END_TEST

START_TEST(unused_control_bits_read_zero)
{
    mfp_write(&mfp, MFP_TACR, 0xFF, 0);
    mfp_write(&mfp, MFP_TCDCR, 0xFF, 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TACR, 0), 0x0F);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TCDCR, 0), 0x77);
}
END_TEST

START_TEST(disabled_timer_runs_without_events)
{
    mfp_write(&mfp, MFP_TDDR, 2, 0);
    mfp_write(&mfp, MFP_TCDCR, DIVIDE_BY_4, 0);
    ck_assert_int_eq(mfp_next_event(&mfp), CYCLES_NEVER);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TDDR, at_tick(800004)), 1);
    mfp_write(&mfp, MFP_IERB, TIMER_D_BIT, at_tick(1600000));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_IPRB, at_tick(1600007)), 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_IPRB, at_tick(1600008)), TIMER_D_BIT);
}
END_TEST

START_TEST(event_mode_counts_falling_edges)
{
    mfp_write(&mfp, MFP_TBDR, 2, 0);
    mfp_write(&mfp, MFP_TBCR, MFP_TIMER_COUNTS_EVENTS, 0);
    mfp_set_timer_pin(&mfp, MFP_TIMER_B, true, 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TBDR, 0), 2);
    mfp_set_timer_pin(&mfp, MFP_TIMER_B, false, 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TBDR, 0), 1);
    ck_assert(!mfp_irq(&mfp));
    pulse_timer_b();
    ck_assert(mfp_irq(&mfp));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TBDR, 0), 2);
}
END_TEST

START_TEST(aer_bit_3_makes_timer_b_count_rising_edges)
{
    mfp_write(&mfp, MFP_AER, 0x08, 0);
    mfp_write(&mfp, MFP_TBDR, 1, 0);
    mfp_write(&mfp, MFP_TBCR, MFP_TIMER_COUNTS_EVENTS, 0);
    ck_assert(mfp_timer_pin_matters(&mfp, MFP_TIMER_B, true));
    ck_assert(!mfp_timer_pin_matters(&mfp, MFP_TIMER_B, false));
    mfp_set_timer_pin(&mfp, MFP_TIMER_B, true, 0);
    ck_assert(mfp_irq(&mfp));
}
END_TEST

START_TEST(data_written_in_event_mode_waits_for_the_reload)
{
    mfp_write(&mfp, MFP_TBDR, 2, 0);
    mfp_write(&mfp, MFP_TBCR, MFP_TIMER_COUNTS_EVENTS, 0);
    mfp_write(&mfp, MFP_TBDR, 50, 0);
    pulse_timer_b();
    pulse_timer_b();
    ck_assert(mfp_irq(&mfp));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TBDR, 0), 50);
}
END_TEST

START_TEST(pulse_mode_counts_while_active_and_interrupts_at_the_end)
{
    enum { PIN_4_BIT = 0x40 };
    mfp_write(&mfp, MFP_AER, 0x10, 0);
    mfp_write(&mfp, MFP_IERB, PIN_4_BIT, 0);
    start_timer_a(MFP_TIMER_COUNTS_EVENTS + DIVIDE_BY_4, 100, 0);
    mfp_set_timer_pin(&mfp, MFP_TIMER_A, true, at_tick(1000));
    mfp_set_pin(&mfp, 4, false);
    mfp_set_pin(&mfp, 4, true);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_IPRB, at_tick(1050)), 0);
    mfp_set_timer_pin(&mfp, MFP_TIMER_A, false, at_tick(1120));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(5000)), 70);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_IPRB, at_tick(5000)), PIN_4_BIT);
}
END_TEST

START_TEST(reset_stops_the_timers_and_keeps_their_data)
{
    start_timer_a(DIVIDE_BY_4, 100, 0);
    mfp_reset(&mfp, at_tick(40));
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TACR, at_tick(9000)), 0);
    ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, at_tick(9000)), 90);
}
END_TEST

/* The data sheet's timer, one tick at a time. */
typedef struct {
    uint8_t mode, reload, counter;
    int prescaler;
    bool pending;
} PlainTimer;

static void tick_plain_timer(PlainTimer *timer)
{
    if (!timer->mode || ++timer->prescaler < prescales[timer->mode - 1])
        return;
    timer->prescaler = 0;
    if (--timer->counter == 0) {
        timer->counter = timer->reload;
        timer->pending = true;
    }
}

START_TEST(sleeping_timer_agrees_with_one_that_ticks)
{
    uint32_t seed = 68901;
    PlainTimer plain = { 0 };
    int64_t tick = 0;
    Cycles now = 0;
    for (int i = 0; i < 20000; i++) {
        now += random_below(&seed, 1U << random_below(&seed, 14));
        for (; at_tick(tick + 1) <= now; tick++)
            tick_plain_timer(&plain);
        uint8_t value = random_next(&seed) >> 24 >> random_below(&seed, 8);
        switch (random_below(&seed, 5)) {
        case 0:
            mfp_write(&mfp, MFP_TACR, value & 7, now);
            plain.prescaler = plain.mode == (value & 7) ? plain.prescaler : 0;
            plain.mode = value & 7;
            break;
        case 1:
            mfp_write(&mfp, MFP_TADR, value, now);
            plain.reload = value;
            plain.counter = plain.mode ? plain.counter : value;
            break;
        case 2:
            mfp_write(&mfp, MFP_IPRA, 0, now);
            plain.pending = false;
            break;
        case 3: ck_assert_uint_eq(mfp_read(&mfp, MFP_TADR, now), plain.counter); break;
        default: ck_assert_uint_eq(mfp_read(&mfp, MFP_IPRA, now), plain.pending ? TIMER_A_BIT : 0); break;
        }
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("mfp timers", &tests);
    tcase_add_checked_fixture(tests, set_up, NULL);
    tcase_add_loop_test(tests, period_is_prescale_times_count, 0, COUNT_OF(prescales));
    tcase_add_test(tests, count_of_zero_means_256);
    tcase_add_test(tests, tos_200_hz_timer_does_not_drift_in_an_hour);
    tcase_add_test(tests, timer_is_right_after_years);
    tcase_add_test(tests, counter_goes_from_one_to_the_reload_value);
    tcase_add_test(tests, data_written_while_running_waits_for_the_reload);
    tcase_add_test(tests, stopping_keeps_the_counter_and_loses_the_prescaler);
    tcase_add_test(tests, new_prescale_keeps_the_counter);
    tcase_add_test(tests, starting_timer_d_leaves_timer_c_alone);
    tcase_add_test(tests, unused_control_bits_read_zero);
    tcase_add_test(tests, disabled_timer_runs_without_events);
    tcase_add_test(tests, event_mode_counts_falling_edges);
    tcase_add_test(tests, aer_bit_3_makes_timer_b_count_rising_edges);
    tcase_add_test(tests, data_written_in_event_mode_waits_for_the_reload);
    tcase_add_test(tests, pulse_mode_counts_while_active_and_interrupts_at_the_end);
    tcase_add_test(tests, reset_stops_the_timers_and_keeps_their_data);
    tcase_add_test(tests, sleeping_timer_agrees_with_one_that_ticks);
    return suite;
}
