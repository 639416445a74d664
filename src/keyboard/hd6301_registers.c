/* What surrounds the HD6301's CPU: its memory map, ports, timer and serial port. */
#include "keyboard/hd6301.h"

enum {
    /* Two directions and then two data registers, for ports 1 and 2 and again for 3 and 4. */
    LAST_PORT_REGISTER = 0x07,
    PORT_DATA_BIT = 0x02,
    TIMER_STATUS = 0x08,
    COUNTER_HIGH = 0x09,
    COUNTER_LOW = 0x0A,
    COMPARE_HIGH = 0x0B,
    COMPARE_LOW = 0x0C,
    SERIAL_STATUS = 0x11,
    RECEIVE_DATA = 0x12,
    TRANSMIT_DATA = 0x13,
};

enum { TIMER_CONTROL_BITS = 0x1F, SERIAL_CONTROL_BITS = 0x1E, COUNTER_PRESET = 0xFFF8, UNDRIVEN = 0xFF };
/* Port 2 has five lines. The rest of its register shows the chip's mode, which is 7. */
enum { PORT_2_MODE = 0xE0 };

static int port_at(uint16_t address)
{
    return (address >> 2) * 2 + (address & 1);
}

static uint8_t read_port(const Hd6301 *chip, int port)
{
    uint8_t outputs = chip->direction[port];
    return (chip->latch[port] & outputs) | (chip->pins[port] & ~outputs) |
           (port == HD6301_PORT_2 ? PORT_2_MODE : 0);
}

static void clear_if_seen(uint8_t *status, uint8_t *seen, uint8_t flags)
{
    *status &= ~(*seen & flags);
    *seen &= ~flags;
}

uint8_t hd6301_read(Hd6301 *chip, uint16_t address)
{
    if (hd6301_is_ram(address))
        return chip->ram[address - HD6301_RAM_START];
    if (address <= LAST_PORT_REGISTER)
        return address & PORT_DATA_BIT ? read_port(chip, port_at(address)) : UNDRIVEN;
    switch (address) {
    case TIMER_STATUS: return chip->timer_seen = chip->timer_status;
    case COUNTER_HIGH:
        clear_if_seen(&chip->timer_status, &chip->timer_seen, HD6301_OVERFLOWED);
        return chip->counter >> 8;
    case COUNTER_LOW: return chip->counter & 0xFF;
    case COMPARE_HIGH: return chip->compare >> 8;
    case COMPARE_LOW: return chip->compare & 0xFF;
    case SERIAL_STATUS: return chip->serial_seen = chip->serial_status;
    case RECEIVE_DATA:
        clear_if_seen(&chip->serial_status, &chip->serial_seen, HD6301_RECEIVED | HD6301_OVERRUN);
        return chip->received;
    default: return UNDRIVEN;
    }
}

static void write_register(Hd6301 *chip, uint16_t address, uint8_t value)
{
    switch (address) {
    case TIMER_STATUS:
        chip->timer_status = (chip->timer_status & ~TIMER_CONTROL_BITS) | (value & TIMER_CONTROL_BITS);
        break;
    case COUNTER_HIGH:
        chip->counter = COUNTER_PRESET;
        chip->counter_buffer = value;
        break;
    case COUNTER_LOW: chip->counter = chip->counter_buffer << 8 | value; break;
    case COMPARE_HIGH:
    case COMPARE_LOW:
        chip->compare =
            address == COMPARE_HIGH ? value << 8 | (chip->compare & 0xFF) : (chip->compare & 0xFF00) | value;
        clear_if_seen(&chip->timer_status, &chip->timer_seen, HD6301_COMPARED);
        break;
    case SERIAL_STATUS:
        chip->serial_status = (chip->serial_status & ~SERIAL_CONTROL_BITS) | (value & SERIAL_CONTROL_BITS);
        break;
    case TRANSMIT_DATA:
        chip->to_send = value;
        clear_if_seen(&chip->serial_status, &chip->serial_seen, HD6301_TRANSMIT_EMPTY);
        break;
    default: break;
    }
}

void hd6301_write(Hd6301 *chip, uint16_t address, uint8_t value)
{
    if (hd6301_is_ram(address))
        chip->ram[address - HD6301_RAM_START] = value;
    else if (address <= LAST_PORT_REGISTER)
        (address & PORT_DATA_BIT ? chip->latch : chip->direction)[port_at(address)] = value;
    else
        write_register(chip, address, value);
}

void hd6301_count(Hd6301 *chip, int cycles)
{
    if ((uint16_t)(chip->compare - chip->counter - 1) < cycles)
        chip->timer_status |= HD6301_COMPARED;
    if (chip->counter + cycles > UINT16_MAX)
        chip->timer_status |= HD6301_OVERFLOWED;
    chip->counter += cycles;
}

uint16_t hd6301_request(const Hd6301 *chip)
{
    uint8_t timer = chip->timer_status, serial = chip->serial_status;
    if (timer & HD6301_COMPARE_INTERRUPT && timer & HD6301_COMPARED)
        return HD6301_VECTOR_COMPARE;
    if (timer & HD6301_OVERFLOW_INTERRUPT && timer & HD6301_OVERFLOWED)
        return HD6301_VECTOR_OVERFLOW;
    if ((serial & HD6301_RECEIVE_INTERRUPT && serial & (HD6301_RECEIVED | HD6301_OVERRUN)) ||
        (serial & HD6301_TRANSMIT_INTERRUPT && serial & HD6301_TRANSMIT_EMPTY))
        return HD6301_VECTOR_SERIAL;
    return 0;
}

void hd6301_receive(Hd6301 *chip, uint8_t byte)
{
    if (!(chip->serial_status & HD6301_RECEIVER_ON))
        return;
    if (chip->serial_status & HD6301_RECEIVED) {
        chip->serial_status |= HD6301_OVERRUN;
    } else {
        chip->received = byte;
        chip->serial_status |= HD6301_RECEIVED;
    }
}

bool hd6301_transmit(Hd6301 *chip, uint8_t *byte)
{
    if (!hd6301_has_byte_to_send(chip))
        return false;
    chip->serial_status |= HD6301_TRANSMIT_EMPTY;
    *byte = chip->to_send;
    return true;
}
