#include "mfp/mfp.h"

enum { VR_SOFTWARE_END = 0x08, VR_BASE = 0xF0 };
enum { FIRST_USART_CHANNEL = 9 };
enum { UNUSED_REGISTER = 0xFF };

static const uint16_t timer_channels[MFP_TIMER_COUNT] = { 1 << 13, 1 << 8, 1 << 5, 1 << 4 };

/* The inputs of timers A and B borrow the AER bit of one pin each, and its channel to measure pulses. */
static const uint8_t partner_pins[2] = { 1 << 4, 1 << 3 };

/* ---- Interrupts ---- */

static void request(Mfp *mfp, unsigned channels)
{
    mfp->pending |= channels & mfp->enabled;
}

static void request_for_pins(Mfp *mfp, uint8_t pins)
{
    /* Pins 0-3 are channels 0-3, pins 4-5 channels 6-7, and pins 6-7 channels 14-15. */
    request(mfp, (pins & 0x0F) | (pins & 0x30) << 2 | (pins & 0xC0) << 8);
}

static void request_for_usart(Mfp *mfp)
{
    unsigned requests = mfp->usart.requests;
    mfp->usart.requests = 0;
    /* A receive error whose own channel is disabled uses that of a good character. */
    if (requests & USART_RECEIVE_ERROR & ~(mfp->enabled >> FIRST_USART_CHANNEL))
        requests |= USART_RECEIVE_FULL;
    request(mfp, requests << FIRST_USART_CHANNEL);
}

int mfp_acknowledge(Mfp *mfp, Cycles now)
{
    mfp_run_until(mfp, now);
    if (!mfp_irq(mfp))
        return MFP_NO_VECTOR;
    int channel = 31 - __builtin_clz(mfp->pending & mfp->unmasked);
    mfp->pending &= ~(1U << channel);
    if (mfp->vector & VR_SOFTWARE_END)
        mfp->in_service |= 1U << channel;
    return (mfp->vector & VR_BASE) | channel;
}

/* ---- Time ---- */

static MfpTimer *timer_at(Mfp *mfp, MfpTimerName name, Cycles now)
{
    MfpTimer *timer = &mfp->timers[name];
    if (timer->due <= now) {
        mfp_timer_pass_timeouts(timer, now);
        request(mfp, timer_channels[name]);
    }
    return timer;
}

void mfp_run_until(Mfp *mfp, Cycles now)
{
    /* A timer whose channel is disabled is left behind until its own registers are touched. */
    for (MfpTimerName name = 0; name < MFP_TIMER_COUNT; name++)
        if (mfp->enabled & timer_channels[name])
            timer_at(mfp, name, now);
    while (mfp->usart.due <= now) {
        usart_finish_character(&mfp->usart);
        request_for_usart(mfp);
    }
}

Cycles mfp_next_event(const Mfp *mfp)
{
    unsigned awaited = mfp->enabled & mfp->unmasked & ~mfp->pending;
    Cycles next = mfp->usart.due;
    for (MfpTimerName name = 0; name < MFP_TIMER_COUNT; name++)
        if (awaited & timer_channels[name])
            next = cycles_min(next, mfp->timers[name].due);
    return next;
}

static void clock_usart(Mfp *mfp, Cycles now)
{
    /* Each time-out turns Timer D's output over. */
    Cycles cycles = mfp_timer_duration(&mfp->timers[MFP_TIMER_D], usart_character_edges(&mfp->usart));
    usart_set_character_cycles(&mfp->usart, cycles, now);
    request_for_usart(mfp);
}

/* ---- Pins ---- */

static uint8_t pin_levels(const Mfp *mfp)
{
    return (mfp->pins & ~mfp->direction) | (mfp->output_latch & mfp->direction);
}

/* The edge detectors see the pins through AER, so a change of either can interrupt. */
static uint8_t active_pins(const Mfp *mfp)
{
    return ~(pin_levels(mfp) ^ mfp->active_edge);
}

static void set_port_byte(Mfp *mfp, uint8_t *byte, uint8_t value)
{
    uint8_t before = active_pins(mfp);
    *byte = value;
    uint8_t edges = active_pins(mfp) & ~before;
    for (MfpTimerName name = MFP_TIMER_A; name <= MFP_TIMER_B; name++)
        if (mfp_timer_measures_pulses(&mfp->timers[name]))
            edges &= ~partner_pins[name];
    request_for_pins(mfp, edges);
}

void mfp_set_pin(Mfp *mfp, unsigned pin, bool high)
{
    set_port_byte(mfp, &mfp->pins, (mfp->pins & ~(1U << pin)) | (unsigned)high << pin);
}

static bool is_active_level(const Mfp *mfp, MfpTimerName name, bool high)
{
    return high == ((mfp->active_edge & partner_pins[name]) != 0);
}

void mfp_set_timer_pin(Mfp *mfp, MfpTimerName name, bool high, Cycles now)
{
    MfpTimer *timer = &mfp->timers[name];
    bool active = is_active_level(mfp, name, high);
    mfp->timer_pins[name] = high;
    if (mfp_timer_measures_pulses(timer)) {
        timer_at(mfp, name, now);
        if (timer->input_active && !active)
            request_for_pins(mfp, partner_pins[name]);
    }
    if (mfp_timer_set_input(timer, active, now))
        request(mfp, timer_channels[name]);
}

bool mfp_timer_pin_matters(const Mfp *mfp, MfpTimerName name, bool high)
{
    const MfpTimer *timer = &mfp->timers[name];
    if (timer->mode == MFP_TIMER_COUNTS_EVENTS)
        return is_active_level(mfp, name, high);
    return mfp_timer_measures_pulses(timer);
}

static void set_active_edge(Mfp *mfp, uint8_t value, Cycles now)
{
    set_port_byte(mfp, &mfp->active_edge, value);
    for (MfpTimerName name = MFP_TIMER_A; name <= MFP_TIMER_B; name++)
        mfp_set_timer_pin(mfp, name, mfp->timer_pins[name], now);
}

void mfp_receive(Mfp *mfp, uint8_t character)
{
    usart_receive(&mfp->usart, character);
    request_for_usart(mfp);
}

/* ---- Registers ---- */

void mfp_power_on(Mfp *mfp, uint8_t pins)
{
    mfp->pins = pins;
    for (MfpTimerName name = 0; name < MFP_TIMER_COUNT; name++)
        mfp->timers[name].due = CYCLES_NEVER;
    mfp_reset(mfp, 0);
}

void mfp_reset(Mfp *mfp, Cycles now)
{
    mfp->enabled = mfp->pending = mfp->in_service = mfp->unmasked = 0;
    mfp->vector = mfp->output_latch = mfp->direction = 0;
    for (MfpTimerName name = 0; name < MFP_TIMER_COUNT; name++)
        mfp_timer_set_mode(timer_at(mfp, name, now), MFP_TIMER_STOPPED, now);
    set_active_edge(mfp, 0, now);
    usart_reset(&mfp->usart);
}

/* In each pair of channel registers, A has the odd number. */
static unsigned half_shift(unsigned reg)
{
    return reg & 1 ? 8 : 0;
}

static uint16_t with_half(uint16_t channels, unsigned reg, uint8_t value)
{
    return (channels & ~(0xFF << half_shift(reg))) | value << half_shift(reg);
}

static uint8_t read_usart(Mfp *mfp, UsartRegister reg, Cycles now)
{
    mfp_run_until(mfp, now);
    uint8_t value = usart_read(&mfp->usart, reg);
    request_for_usart(mfp);
    return value;
}

uint8_t mfp_read(Mfp *mfp, unsigned reg, Cycles now)
{
    switch (reg) {
    case MFP_GPIP: return pin_levels(mfp);
    case MFP_AER: return mfp->active_edge;
    case MFP_DDR: return mfp->direction;
    case MFP_IERA:
    case MFP_IERB: return mfp->enabled >> half_shift(reg);
    case MFP_IPRA:
    case MFP_IPRB: mfp_run_until(mfp, now); return mfp->pending >> half_shift(reg);
    case MFP_ISRA:
    case MFP_ISRB: return mfp->in_service >> half_shift(reg);
    case MFP_IMRA:
    case MFP_IMRB: return mfp->unmasked >> half_shift(reg);
    case MFP_VR: return mfp->vector;
    case MFP_TACR:
    case MFP_TBCR: return mfp->timers[reg - MFP_TACR].mode;
    case MFP_TCDCR: return mfp->timers[MFP_TIMER_C].mode << 4 | mfp->timers[MFP_TIMER_D].mode;
    case MFP_TADR:
    case MFP_TBDR:
    case MFP_TCDR:
    case MFP_TDDR: return mfp_timer_counter(timer_at(mfp, reg - MFP_TADR, now), now);
    default: return reg < MFP_REGISTER_COUNT ? read_usart(mfp, reg - MFP_SCR, now) : UNUSED_REGISTER;
    }
}

uint8_t mfp_peek(const Mfp *mfp, unsigned reg, Cycles now)
{
    Mfp copy = *mfp;
    return mfp_read(&copy, reg, now);
}

static void set_enabled(Mfp *mfp, uint16_t channels, Cycles now)
{
    /* Time-outs from before a channel was enabled must not count. */
    for (MfpTimerName name = 0; name < MFP_TIMER_COUNT; name++)
        if (channels & ~mfp->enabled & timer_channels[name])
            timer_at(mfp, name, now);
    mfp->enabled = channels;
    mfp->pending &= channels;
}

static void set_timer_mode(Mfp *mfp, MfpTimerName name, uint8_t mode, Cycles now)
{
    if (mode == mfp->timers[name].mode)
        return;
    mfp_timer_set_mode(timer_at(mfp, name, now), mode, now);
    if (name == MFP_TIMER_D)
        clock_usart(mfp, now);
}

void mfp_write(Mfp *mfp, unsigned reg, uint8_t value, Cycles now)
{
    mfp_run_until(mfp, now);
    switch (reg) {
    case MFP_GPIP: set_port_byte(mfp, &mfp->output_latch, value); break;
    case MFP_AER: set_active_edge(mfp, value, now); break;
    case MFP_DDR: set_port_byte(mfp, &mfp->direction, value); break;
    case MFP_IERA:
    case MFP_IERB: set_enabled(mfp, with_half(mfp->enabled, reg, value), now); break;
    case MFP_IPRA:
    case MFP_IPRB: mfp->pending &= with_half(UINT16_MAX, reg, value); break;
    case MFP_ISRA:
    case MFP_ISRB: mfp->in_service &= with_half(UINT16_MAX, reg, value); break;
    case MFP_IMRA:
    case MFP_IMRB: mfp->unmasked = with_half(mfp->unmasked, reg, value); break;
    case MFP_VR:
        mfp->vector = value;
        if (!(value & VR_SOFTWARE_END))
            mfp->in_service = 0;
        break;
    case MFP_TACR:
    case MFP_TBCR: set_timer_mode(mfp, reg - MFP_TACR, value & MFP_TIMER_MODE_MASK, now); break;
    case MFP_TCDCR:
        set_timer_mode(mfp, MFP_TIMER_C, value >> 4 & 7, now);
        set_timer_mode(mfp, MFP_TIMER_D, value & 7, now);
        break;
    case MFP_TADR:
    case MFP_TBDR:
    case MFP_TCDR:
    case MFP_TDDR:
        mfp_timer_set_data(timer_at(mfp, reg - MFP_TADR, now), value);
        if (reg == MFP_TDDR)
            clock_usart(mfp, now);
        break;
    default:
        if (reg < MFP_REGISTER_COUNT) {
            usart_write(&mfp->usart, reg - MFP_SCR, value, now);
            clock_usart(mfp, now);
        }
    }
}
