/* Expected values are from the MC68901 data sheet. */
#include "base/compiler.h"
#include "mfp/mfp.h"
#include "support/suite.h"

enum { TRANSMIT_ERROR = 0x02, TRANSMIT_EMPTY = 0x04, RECEIVE_ERROR = 0x08, RECEIVE_FULL = 0x10 };
enum { EIGHT_N_ONE = 0x88 };

static Mfp mfp;
static Cycles now;

static void put(unsigned reg, uint8_t value)
{
    mfp_write(&mfp, reg, value, now);
}

static uint8_t get(unsigned reg)
{
    return mfp_read(&mfp, reg, now);
}

/* 9600 baud, as TOS leaves it. */
static void set_up(void)
{
    mfp = (Mfp){ 0 };
    now = 0;
    mfp_power_on(&mfp, 0xFF);
    put(MFP_IERA, TRANSMIT_ERROR | TRANSMIT_EMPTY | RECEIVE_ERROR | RECEIVE_FULL);
    put(MFP_TDDR, 2);
    put(MFP_TCDCR, 1);
    put(MFP_UCR, EIGHT_N_ONE);
    put(MFP_RSR, USART_RSR_ENABLE);
    put(MFP_TSR, USART_TSR_ENABLE);
}

static void finish_character(void)
{
    now = mfp_next_event(&mfp);
    ck_assert_int_ne(now, CYCLES_NEVER);
    mfp_run_until(&mfp, now);
}

static const struct {
    uint8_t control, half_bits, sent;
} formats[] = { { EIGHT_N_ONE, 20, 0xE5 }, { 0x9C, 24, 0xE5 }, { 0xAE, 20, 0x65 }, { 0xF0, 15, 0x05 } };

START_TEST(character_takes_its_bits_at_timer_d_rate)
{
    put(MFP_UCR, formats[_i].control);
    put(MFP_UDR, 0xE5);
    finish_character();
    ck_assert_int_eq(now, (Cycles)CPU_HZ * formats[_i].half_bits / (2 * 9600) + 1);
    ck_assert(mfp.usart.has_sent);
    ck_assert_uint_eq(mfp.usart.sent, formats[_i].sent);
}
END_TEST

START_TEST(transmitter_is_double_buffered)
{
    put(MFP_UDR, 'a');
    ck_assert(get(MFP_TSR) & USART_TSR_EMPTY);
    ck_assert_uint_eq(get(MFP_IPRA), TRANSMIT_EMPTY);
    put(MFP_IPRA, 0);
    put(MFP_UDR, 'b');
    ck_assert(!(get(MFP_TSR) & USART_TSR_EMPTY));
    finish_character();
    ck_assert_uint_eq(mfp.usart.sent, 'a');
    ck_assert_uint_eq(get(MFP_IPRA), TRANSMIT_EMPTY);
    finish_character();
    ck_assert_uint_eq(mfp.usart.sent, 'b');
}
END_TEST

START_TEST(underrun_is_cleared_by_reading_the_status)
{
    put(MFP_UDR, 'a');
    finish_character();
    ck_assert(get(MFP_IPRA) & TRANSMIT_ERROR);
    ck_assert(mfp_peek(&mfp, MFP_TSR, now) & USART_TSR_UNDERRUN);
    ck_assert(get(MFP_TSR) & USART_TSR_UNDERRUN);
    ck_assert(!(get(MFP_TSR) & USART_TSR_UNDERRUN));
}
END_TEST

START_TEST(disabled_transmitter_finishes_its_character_and_turns_around)
{
    put(MFP_RSR, 0);
    put(MFP_UDR, 'a');
    put(MFP_TSR, USART_TSR_TURNAROUND);
    ck_assert(!(get(MFP_TSR) & USART_TSR_END));
    finish_character();
    ck_assert_uint_eq(get(MFP_TSR), USART_TSR_EMPTY | USART_TSR_END);
    ck_assert_uint_eq(get(MFP_RSR), USART_RSR_ENABLE);
}
END_TEST

START_TEST(transmitter_waits_while_timer_d_is_stopped)
{
    put(MFP_TCDCR, 0);
    put(MFP_UDR, 'a');
    ck_assert_int_eq(mfp_next_event(&mfp), CYCLES_NEVER);
    put(MFP_TCDCR, 1);
    finish_character();
    ck_assert_uint_eq(mfp.usart.sent, 'a');
}
END_TEST

START_TEST(received_character_interrupts_and_is_read_once)
{
    mfp_receive(&mfp, 'x');
    ck_assert_uint_eq(get(MFP_IPRA), RECEIVE_FULL);
    ck_assert(get(MFP_RSR) & USART_RSR_FULL);
    ck_assert_uint_eq(get(MFP_UDR), 'x');
    ck_assert(!(get(MFP_RSR) & USART_RSR_FULL));
}
END_TEST

START_TEST(disabled_receiver_hears_nothing)
{
    put(MFP_RSR, 0);
    mfp_receive(&mfp, 'x');
    ck_assert_uint_eq(get(MFP_RSR), 0);
}
END_TEST

START_TEST(overrun_keeps_the_old_character_and_shows_after_it_is_read)
{
    mfp_receive(&mfp, 'x');
    mfp_receive(&mfp, 'y');
    ck_assert(!(get(MFP_RSR) & USART_RSR_OVERRUN));
    put(MFP_IPRA, 0);
    ck_assert_uint_eq(get(MFP_UDR), 'x');
    ck_assert_uint_eq(get(MFP_IPRA), RECEIVE_ERROR);
    ck_assert(get(MFP_RSR) & USART_RSR_OVERRUN);
    ck_assert(!(get(MFP_RSR) & USART_RSR_OVERRUN));
}
END_TEST

START_TEST(loopback_feeds_the_receiver_and_not_the_line)
{
    put(MFP_TSR, USART_TSR_LOOPBACK | USART_TSR_ENABLE);
    put(MFP_UDR, 'a');
    finish_character();
    ck_assert(!mfp.usart.has_sent);
    ck_assert_uint_eq(get(MFP_UDR), 'a');
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("mfp usart", &tests);
    tcase_add_checked_fixture(tests, set_up, NULL);
    tcase_add_loop_test(tests, character_takes_its_bits_at_timer_d_rate, 0, COUNT_OF(formats));
    tcase_add_test(tests, transmitter_is_double_buffered);
    tcase_add_test(tests, underrun_is_cleared_by_reading_the_status);
    tcase_add_test(tests, disabled_transmitter_finishes_its_character_and_turns_around);
    tcase_add_test(tests, transmitter_waits_while_timer_d_is_stopped);
    tcase_add_test(tests, received_character_interrupts_and_is_read_once);
    tcase_add_test(tests, disabled_receiver_hears_nothing);
    tcase_add_test(tests, overrun_keeps_the_old_character_and_shows_after_it_is_read);
    tcase_add_test(tests, loopback_feeds_the_receiver_and_not_the_line);
    return suite;
}
