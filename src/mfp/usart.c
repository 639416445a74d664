#include "mfp/usart.h"

enum {
    UCR_WRITABLE = 0xFE,
    UCR_PARITY = 0x04,
    UCR_FORMAT_SHIFT = 3,
    UCR_LENGTH_SHIFT = 5,
    UCR_DIVIDE_BY_16 = 0x80,
    RSR_WRITABLE = 0x03,
    TSR_WRITABLE = 0x2F,
};

void usart_reset(Usart *usart)
{
    *usart = (Usart){
        .due = CYCLES_NEVER,
        .received = usart->received,
        .transmitter_status =
            USART_TSR_EMPTY | (usart->transmitter_status & TSR_WRITABLE & ~USART_TSR_ENABLE),
    };
}

static unsigned data_bits(const Usart *usart)
{
    return 8 - (usart->control >> UCR_LENGTH_SHIFT & 3);
}

static uint8_t cut_to_length(const Usart *usart, uint8_t character)
{
    return character & ((1U << data_bits(usart)) - 1);
}

static bool loops_back(const Usart *usart)
{
    return (usart->transmitter_status & USART_TSR_LOOPBACK) == USART_TSR_LOOPBACK;
}

unsigned usart_character_edges(const Usart *usart)
{
    /* Synchronous; then a start bit with 1, 1.5 or 2 stop bits. */
    static const uint8_t framing_half_bits[4] = { 0, 4, 5, 6 };
    unsigned bits = data_bits(usart) + (usart->control & UCR_PARITY ? 1 : 0);
    unsigned half_bits = 2 * bits + framing_half_bits[usart->control >> UCR_FORMAT_SHIFT & 3];
    return usart->control & UCR_DIVIDE_BY_16 ? 16 * half_bits : half_bits;
}

static void start_character(Usart *usart, Cycles now)
{
    bool waiting = (usart->transmitter_status & (USART_TSR_ENABLE | USART_TSR_EMPTY)) == USART_TSR_ENABLE;
    if (!waiting || usart->shifting || !usart->character_cycles)
        return;
    usart->shifter = cut_to_length(usart, usart->to_send);
    usart->shifting = true;
    usart->due = now + usart->character_cycles;
    usart->transmitter_status |= USART_TSR_EMPTY;
    usart->requests |= USART_TRANSMIT_EMPTY;
}

void usart_set_character_cycles(Usart *usart, Cycles cycles, Cycles now)
{
    if (cycles == usart->character_cycles)
        return;
    usart->character_cycles = cycles;
    if (usart->shifting)
        usart->due = cycles ? cycles_min(usart->due, now + cycles) : CYCLES_NEVER;
    start_character(usart, now);
}

static void end_transmission(Usart *usart)
{
    usart->transmitter_status |= USART_TSR_END;
    usart->requests |= USART_TRANSMIT_ERROR;
    if (usart->transmitter_status & USART_TSR_TURNAROUND) {
        usart->transmitter_status &= ~USART_TSR_TURNAROUND;
        usart->receiver_status |= USART_RSR_ENABLE;
    }
}

void usart_finish_character(Usart *usart)
{
    Cycles now = usart->due;
    usart->due = CYCLES_NEVER;
    usart->shifting = false;
    if (loops_back(usart)) {
        usart_receive(usart, usart->shifter);
    } else {
        usart->sent = usart->shifter;
        usart->has_sent = true;
    }

    if (!(usart->transmitter_status & USART_TSR_ENABLE)) {
        end_transmission(usart);
    } else if (usart->transmitter_status & USART_TSR_EMPTY) {
        usart->transmitter_status |= USART_TSR_UNDERRUN;
        usart->requests |= USART_TRANSMIT_ERROR;
    } else {
        start_character(usart, now);
    }
}

bool usart_can_receive(const Usart *usart)
{
    return (usart->receiver_status & (USART_RSR_ENABLE | USART_RSR_FULL)) == USART_RSR_ENABLE &&
           usart->character_cycles && !loops_back(usart);
}

void usart_receive(Usart *usart, uint8_t character)
{
    if (!(usart->receiver_status & USART_RSR_ENABLE))
        return;
    if (usart->receiver_status & USART_RSR_FULL) {
        usart->overrun = true;
        return;
    }
    usart->received = cut_to_length(usart, character);
    usart->receiver_status |= USART_RSR_FULL;
    usart->requests |= USART_RECEIVE_FULL;
}

static uint8_t read_and_clear(uint8_t *status, uint8_t flag)
{
    uint8_t value = *status;
    *status &= ~flag;
    return value;
}

static uint8_t read_data(Usart *usart)
{
    usart->receiver_status &= ~USART_RSR_FULL;
    if (usart->overrun) {
        usart->overrun = false;
        usart->receiver_status |= USART_RSR_OVERRUN;
        usart->requests |= USART_RECEIVE_ERROR;
    }
    return usart->received;
}

uint8_t usart_read(Usart *usart, UsartRegister reg)
{
    switch (reg) {
    case USART_SCR: return usart->sync_character;
    case USART_UCR: return usart->control;
    case USART_RSR: return read_and_clear(&usart->receiver_status, USART_RSR_OVERRUN);
    case USART_TSR: return read_and_clear(&usart->transmitter_status, USART_TSR_UNDERRUN);
    default: return read_data(usart);
    }
}

static void write_receiver_status(Usart *usart, uint8_t value)
{
    if (!(value & USART_RSR_ENABLE)) {
        usart->receiver_status = 0;
        usart->overrun = false;
    }
    usart->receiver_status = (usart->receiver_status & ~RSR_WRITABLE) | (value & RSR_WRITABLE);
}

static void write_transmitter_status(Usart *usart, uint8_t value)
{
    bool was_enabled = usart->transmitter_status & USART_TSR_ENABLE;
    usart->transmitter_status = (usart->transmitter_status & ~TSR_WRITABLE) | (value & TSR_WRITABLE);
    if (value & USART_TSR_ENABLE) {
        usart->transmitter_status &= ~USART_TSR_END;
    } else if (was_enabled) {
        usart->transmitter_status &= ~USART_TSR_UNDERRUN;
        if (!usart->shifting)
            end_transmission(usart);
    }
}

void usart_write(Usart *usart, UsartRegister reg, uint8_t value, Cycles now)
{
    switch (reg) {
    case USART_SCR: usart->sync_character = value; break;
    case USART_UCR: usart->control = value & UCR_WRITABLE; break;
    case USART_RSR: write_receiver_status(usart, value); break;
    case USART_TSR: write_transmitter_status(usart, value); break;
    case USART_UDR:
        usart->to_send = value;
        usart->transmitter_status &= ~USART_TSR_EMPTY;
        break;
    }
    start_character(usart, now);
}
