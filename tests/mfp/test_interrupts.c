/* Expected values are from the MC68901 data sheet. */
#include "base/compiler.h"
#include "mfp/mfp.h"
#include "support/suite.h"

enum { BASE = 0x40, SOFTWARE_END = 0x08 };

static Mfp mfp;

static void put(unsigned reg, uint8_t value)
{
    mfp_write(&mfp, reg, value, 0);
}

static uint8_t get(unsigned reg)
{
    return mfp_read(&mfp, reg, 0);
}

static void set_up(void)
{
    mfp = (Mfp){ 0 };
    mfp_power_on(&mfp, 0xFF);
    put(MFP_VR, BASE | SOFTWARE_END);
    put(MFP_IERA, 0xFF);
    put(MFP_IERB, 0xFF);
    put(MFP_IMRA, 0xFF);
    put(MFP_IMRB, 0xFF);
}

static void pulse(unsigned pin)
{
    mfp_set_pin(&mfp, pin, false);
    mfp_set_pin(&mfp, pin, true);
}

static const int pin_channels[] = { 0, 1, 2, 3, 6, 7, 14, 15 };

START_TEST(each_pin_has_its_channel)
{
    pulse(_i);
    ck_assert_int_eq(mfp_acknowledge(&mfp, 0), BASE + pin_channels[_i]);
    ck_assert(!mfp_irq(&mfp));
}
END_TEST

static const int timer_channels[] = { 13, 8, 5, 4 };

START_TEST(each_timer_has_its_channel)
{
    static const uint8_t controls[][2] = {
        { MFP_TACR, 1 }, { MFP_TBCR, 1 }, { MFP_TCDCR, 0x10 }, { MFP_TCDCR, 1 }
    };
    int vector = BASE + timer_channels[_i];
    put(controls[_i][0], controls[_i][1]);
    ck_assert_int_eq(mfp_acknowledge(&mfp, mfp_next_event(&mfp)), vector);
}
END_TEST

START_TEST(highest_channel_is_acknowledged_first)
{
    put(MFP_VR, 0x10);
    pulse(0);
    pulse(7);
    pulse(4);
    ck_assert_int_eq(mfp_acknowledge(&mfp, 0), 0x1F);
    ck_assert_int_eq(mfp_acknowledge(&mfp, 0), 0x16);
    ck_assert_int_eq(mfp_acknowledge(&mfp, 0), 0x10);
    ck_assert_int_eq(mfp_acknowledge(&mfp, 0), MFP_NO_VECTOR);
}
END_TEST

START_TEST(channel_in_service_holds_off_itself_and_those_below)
{
    pulse(2);
    mfp_acknowledge(&mfp, 0);
    ck_assert_uint_eq(get(MFP_ISRB), 0x04);
    pulse(2);
    pulse(1);
    pulse(0);
    ck_assert(!mfp_irq(&mfp));
    pulse(3);
    ck_assert_int_eq(mfp_acknowledge(&mfp, 0), BASE + 3);
    put(MFP_ISRB, (uint8_t)~0x08);
    ck_assert(!mfp_irq(&mfp));
    put(MFP_ISRB, (uint8_t)~0x04);
    ck_assert_int_eq(mfp_acknowledge(&mfp, 0), BASE + 2);
}
END_TEST

START_TEST(automatic_end_of_interrupt_clears_all_in_service)
{
    pulse(7);
    mfp_acknowledge(&mfp, 0);
    put(MFP_VR, BASE);
    ck_assert_uint_eq(get(MFP_ISRA), 0);
}
END_TEST

START_TEST(masked_channel_goes_pending_and_fires_when_unmasked)
{
    put(MFP_IMRB, 0);
    pulse(0);
    ck_assert(!mfp_irq(&mfp));
    ck_assert_uint_eq(get(MFP_IPRB), 1);
    put(MFP_IMRB, 1);
    ck_assert(mfp_irq(&mfp));
}
END_TEST

START_TEST(disabling_clears_pending_and_ignores_events)
{
    pulse(0);
    put(MFP_IERB, 0xFE);
    pulse(0);
    put(MFP_IERB, 0xFF);
    ck_assert_uint_eq(get(MFP_IPRB), 0);
}
END_TEST

START_TEST(pending_bits_can_only_be_cleared)
{
    pulse(0);
    pulse(1);
    pulse(7);
    put(MFP_IPRB, 0xFE);
    ck_assert_uint_eq(get(MFP_IPRB), 0x02);
    ck_assert_uint_eq(get(MFP_IPRA), 0x80);
}
END_TEST

START_TEST(aer_chooses_the_edge)
{
    put(MFP_AER, 1);
    put(MFP_IPRB, 0);
    mfp_set_pin(&mfp, 0, false);
    ck_assert(!mfp_irq(&mfp));
    mfp_set_pin(&mfp, 0, true);
    ck_assert(mfp_irq(&mfp));
}
END_TEST

START_TEST(changing_aer_can_itself_interrupt)
{
    put(MFP_AER, 1);
    ck_assert_uint_eq(get(MFP_IPRB), 1);
    put(MFP_IPRB, 0);
    put(MFP_AER, 0);
    ck_assert_uint_eq(get(MFP_IPRB), 0);
}
END_TEST

START_TEST(outputs_read_the_latch_and_inputs_the_pins)
{
    mfp_set_pin(&mfp, 7, false);
    put(MFP_GPIP, 0x85);
    put(MFP_DDR, 0x0F);
    ck_assert_uint_eq(get(MFP_GPIP), 0x75);
}
END_TEST

START_TEST(reset_clears_the_interrupt_registers)
{
    pulse(0);
    mfp_reset(&mfp, 0);
    for (unsigned reg = MFP_AER; reg <= MFP_TCDCR; reg++)
        ck_assert_uint_eq(get(reg), 0);
}
END_TEST

START_TEST(irq_never_rises_between_events_whatever_is_written)
{
    uint32_t seed = 1;
    Cycles now = 0;
    for (int i = 0; i < 50000; i++) {
        unsigned reg = random_below(&seed, 32);
        switch (random_below(&seed, 6)) {
        case 0: mfp_read(&mfp, reg, now); break;
        case 1: mfp_set_timer_pin(&mfp, reg & 1, reg & 2, now); break;
        case 2: mfp_acknowledge(&mfp, now); break;
        default: mfp_write(&mfp, reg, random_next(&seed) >> 24, now); break;
        }
        Cycles next = mfp_next_event(&mfp), step = random_below(&seed, 3000);
        bool irq = mfp_irq(&mfp);
        ck_assert_int_gt(next, now);
        now = cycles_min(now + step, next);
        mfp_run_until(&mfp, now);
        ck_assert(now == next || mfp_irq(&mfp) == irq);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("mfp interrupts", &tests);
    tcase_add_checked_fixture(tests, set_up, NULL);
    tcase_add_loop_test(tests, each_pin_has_its_channel, 0, COUNT_OF(pin_channels));
    tcase_add_loop_test(tests, each_timer_has_its_channel, 0, COUNT_OF(timer_channels));
    tcase_add_test(tests, highest_channel_is_acknowledged_first);
    tcase_add_test(tests, channel_in_service_holds_off_itself_and_those_below);
    tcase_add_test(tests, automatic_end_of_interrupt_clears_all_in_service);
    tcase_add_test(tests, masked_channel_goes_pending_and_fires_when_unmasked);
    tcase_add_test(tests, disabling_clears_pending_and_ignores_events);
    tcase_add_test(tests, pending_bits_can_only_be_cleared);
    tcase_add_test(tests, aer_chooses_the_edge);
    tcase_add_test(tests, changing_aer_can_itself_interrupt);
    tcase_add_test(tests, outputs_read_the_latch_and_inputs_the_pins);
    tcase_add_test(tests, reset_clears_the_interrupt_registers);
    tcase_add_test(tests, irq_never_rises_between_events_whatever_is_written);
    return suite;
}
