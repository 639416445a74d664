#include "bios/clock.h"

#include "bios/acia.h"
#include "include/hardware.h"

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELD_COUNT };
enum { KEYBOARD_SET_CLOCK = 0x1B, KEYBOARD_READ_CLOCK = 0x1C, POLLS_FOR_A_REPLY = 30000 };
enum { CHIP_ALARM = 2, CHIP_24_HOURS = 10, CHIP_LEAP_YEAR = 11, CHIP_MODE = 13 };
enum { MODE_BANK_1 = 1, MODE_RUN = 8 };

/* The year counts from 1980. */
typedef struct {
    uint8_t field[FIELD_COUNT];
} Time;

/* Where each field has its units; the tens follow. */
static const uint8_t chip_registers[FIELD_COUNT] = { 11, 9, 7, 4, 2, 0 };

static bool has_chip;
static Time keyboard_time;
static volatile bool keyboard_answered;

static volatile uint8_t *chip(unsigned index)
{
    return &BYTE_AT(MEGA_CLOCK + 2 * index);
}

/* The chip's addresses answer on every model, so the test is whether the alarm keeps a value. */
void clock_detect(void)
{
    *chip(CHIP_MODE) = MODE_RUN | MODE_BANK_1;
    *chip(CHIP_ALARM) = 0xA;
    *chip(CHIP_ALARM + 1) = 0x5;
    has_chip = (*chip(CHIP_ALARM) & 15) == 0xA && (*chip(CHIP_ALARM + 1) & 15) == 0x5;
    *chip(CHIP_24_HOURS) = 1;
    *chip(CHIP_MODE) = MODE_RUN;
}

static Time read_chip(void)
{
    Time time;
    do {
        for (int i = SECOND; i >= YEAR; i--)
            time.field[i] = (*chip(chip_registers[i]) & 15) + 10 * (*chip(chip_registers[i] + 1) & 15);
    } while (time.field[SECOND] % 10 != (*chip(chip_registers[SECOND]) & 15) % 10);
    return time;
}

static void write_chip(Time time)
{
    *chip(CHIP_MODE) = MODE_BANK_1;
    *chip(CHIP_LEAP_YEAR) = time.field[YEAR] % 4;
    *chip(CHIP_MODE) = 0;
    for (int i = YEAR; i <= SECOND; i++) {
        *chip(chip_registers[i]) = time.field[i] % 10;
        *chip(chip_registers[i] + 1) = time.field[i] / 10;
    }
    *chip(CHIP_MODE) = MODE_RUN;
}

/* The keyboard has two digits of the year: those below 80 are taken to be after 2000. */
void clock_packet(const uint8_t *packet)
{
    for (int i = YEAR; i <= SECOND; i++)
        keyboard_time.field[i] = (packet[i] & 15) + 10 * (packet[i] >> 4);
    keyboard_time.field[YEAR] += keyboard_time.field[YEAR] < 80 ? 20 : -80;
    keyboard_answered = true;
}

/* If a program has taken the keyboard's interrupt, the last answer has to do. */
static Time read_keyboard(void)
{
    keyboard_answered = false;
    keyboard_put(KEYBOARD_READ_CLOCK);
    for (int polls = POLLS_FOR_A_REPLY; polls && !keyboard_answered; polls--)
        continue;
    return keyboard_time;
}

static void write_keyboard(Time time)
{
    time.field[YEAR] = (time.field[YEAR] + 80) % 100;
    keyboard_put(KEYBOARD_SET_CLOCK);
    for (int i = YEAR; i <= SECOND; i++)
        keyboard_put(time.field[i] / 10 << 4 | time.field[i] % 10);
}

uint32_t clock_get(void)
{
    Time time = has_chip ? read_chip() : read_keyboard();
    const uint8_t *field = time.field;
    if (!field[MONTH] || !field[DAY])
        return (uint32_t)sysbase->dos_date << 16;
    return (uint32_t)field[YEAR] << 25 | field[MONTH] << 21 | field[DAY] << 16 | field[HOUR] << 11 |
           field[MINUTE] << 5 | field[SECOND] >> 1;
}

void clock_set(uint32_t stamp)
{
    Time time = { { stamp >> 25, stamp >> 21 & 15, stamp >> 16 & 31, stamp >> 11 & 31, stamp >> 5 & 63,
                    (stamp & 31) * 2 } };
    if (has_chip)
        write_chip(time);
    else
        write_keyboard(time);
}
