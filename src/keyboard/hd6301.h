/* The HD6301V1 in single-chip mode, without its ROM: the CPU, 128 bytes of RAM, four ports, the timer and the
   serial port's registers. Its clock is a whole instruction at a time. Left out: input capture, the timer's
   output pin, standby, the serial port's wake-up, and baud rates, since bytes come and go whole. */
#ifndef KEYBOARD_HD6301_H
#define KEYBOARD_HD6301_H

#include <stdbool.h>
#include <stdint.h>

enum { HD6301_RAM_START = 0x80, HD6301_RAM_SIZE = 128, HD6301_ROM_START = 0xF000 };
enum { HD6301_PORT_1, HD6301_PORT_2, HD6301_PORT_3, HD6301_PORT_4, HD6301_PORTS };

/* The vectors are in the ROM, so an exception ends with the program counter at the vector itself. */
enum {
    HD6301_VECTOR_TRAP = 0xFFEE,
    HD6301_VECTOR_SERIAL = 0xFFF0,
    HD6301_VECTOR_OVERFLOW = 0xFFF2,
    HD6301_VECTOR_COMPARE = 0xFFF4,
    HD6301_VECTOR_SOFTWARE = 0xFFFA,
};

enum { HD6301_C = 1, HD6301_V = 2, HD6301_Z = 4, HD6301_N = 8, HD6301_I = 0x10, HD6301_H = 0x20 };

enum {
    HD6301_OVERFLOW_INTERRUPT = 0x04,
    HD6301_COMPARE_INTERRUPT = 0x08,
    HD6301_OVERFLOWED = 0x20,
    HD6301_COMPARED = 0x40,
};

enum {
    HD6301_TRANSMITTER_ON = 0x02,
    HD6301_TRANSMIT_INTERRUPT = 0x04,
    HD6301_RECEIVER_ON = 0x08,
    HD6301_RECEIVE_INTERRUPT = 0x10,
    HD6301_TRANSMIT_EMPTY = 0x20,
    HD6301_OVERRUN = 0x40,
    HD6301_RECEIVED = 0x80,
};

/* Every value of every field is safe. */
typedef struct {
    uint8_t a, b, flags;
    uint16_t x, stack, pc;
    bool sleeping, waiting; /* after SLP, and after WAI */
    uint8_t ram[HD6301_RAM_SIZE];

    uint8_t direction[HD6301_PORTS], latch[HD6301_PORTS];
    uint8_t pins[HD6301_PORTS]; /* what an input reads; the board keeps it up to date */

    uint16_t counter, compare;
    uint8_t counter_buffer; /* makes two byte writes to the counter into one */
    /* A flag is cleared by a read of its status register that sees it, and then an access to the data. */
    uint8_t timer_status, timer_seen;
    uint8_t serial_status, serial_seen;
    uint8_t received, to_send;
} Hd6301;

/* One instruction or exception. Returns its length in the chip's cycles. */
int hd6301_step(Hd6301 *chip);
/* As JSR would from just before `return_address`. */
void hd6301_call(Hd6301 *chip, uint16_t address, uint16_t return_address);

/* What is neither RAM nor a register reads $FF. */
uint8_t hd6301_read(Hd6301 *chip, uint16_t address);
void hd6301_write(Hd6301 *chip, uint16_t address, uint8_t value);
void hd6301_count(Hd6301 *chip, int cycles);
/* The vector of the most urgent request, masked or not; 0 for none. */
uint16_t hd6301_request(const Hd6301 *chip);
void hd6301_receive(Hd6301 *chip, uint8_t byte);
/* Moves the waiting byte to the transmitter; false if there is none. */
bool hd6301_transmit(Hd6301 *chip, uint8_t *byte);

static inline bool hd6301_is_ram(uint16_t address)
{
    return address >= HD6301_RAM_START && address < HD6301_RAM_START + HD6301_RAM_SIZE;
}

static inline bool hd6301_has_byte_to_send(const Hd6301 *chip)
{
    return (chip->serial_status & (HD6301_TRANSMITTER_ON | HD6301_TRANSMIT_EMPTY)) == HD6301_TRANSMITTER_ON;
}

/* A port's lines as the chip alone leaves them: inputs float high. */
static inline uint8_t hd6301_driven(const Hd6301 *chip, int port)
{
    return chip->latch[port] | (uint8_t)~chip->direction[port];
}

#endif
