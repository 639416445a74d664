#include <string.h>

#include "keyboard/ikbd_parts.h"

/* The commands that select a mode are in ikbd.h. */
enum {
    SET_BUTTON_ACTION = 0x07,
    SET_THRESHOLD = 0x0B,
    SET_SCALE = 0x0C,
    READ_POSITION = 0x0D,
    SET_POSITION = 0x0E,
    Y_UPWARDS = 0x0F,
    Y_DOWNWARDS = 0x10,
    RESUME = 0x11,
    MOUSE_OFF = 0x12,
    PAUSE = 0x13,
    READ_JOYSTICKS = 0x16,
    JOYSTICKS_OFF = 0x1A,
    SET_CLOCK = 0x1B,
    READ_CLOCK = 0x1C,
    LOAD_MEMORY = 0x20,
    READ_MEMORY = 0x21,
    EXECUTE = 0x22,
    RESET = 0x80,
    RESET_CONFIRMATION = 0x01,
    INQUIRY = 0x80, /* added to a command, asks for its setting */
};

/* From the end of a command to the start of its answer. */
enum { REPLY_CYCLES = 7250, JOYSTICKS_REPLY_CYCLES = 8750, POSITION_REPLY_CYCLES = 10800 };

enum { STATUS_PACKET_SIZE = 8, MEMORY_READ_SIZE = 6 };

/* With the command's own byte; 0 for what is no command. */
static const uint8_t command_lengths[256] = {
    [SET_BUTTON_ACTION] = 2,
    [IKBD_MOUSE_RELATIVE] = 1,
    [IKBD_MOUSE_ABSOLUTE] = 5,
    [IKBD_MOUSE_KEYS] = 3,
    [SET_THRESHOLD] = 3,
    [SET_SCALE] = 3,
    [READ_POSITION] = 1,
    [SET_POSITION] = 6,
    [Y_UPWARDS] = 1,
    [Y_DOWNWARDS] = 1,
    [RESUME] = 1,
    [MOUSE_OFF] = 1,
    [PAUSE] = 1,
    [IKBD_JOYSTICK_EVENTS] = 1,
    [IKBD_JOYSTICK_ON_REQUEST] = 1,
    [READ_JOYSTICKS] = 1,
    [IKBD_JOYSTICK_MONITOR] = 2,
    [IKBD_FIRE_MONITOR] = 1,
    [IKBD_JOYSTICK_KEYS] = 7,
    [JOYSTICKS_OFF] = 1,
    [SET_CLOCK] = 7,
    [READ_CLOCK] = 1,
    [LOAD_MEMORY] = 4,
    [READ_MEMORY] = 3,
    [EXECUTE] = 3,
    [RESET] = 2,
    [INQUIRY | SET_BUTTON_ACTION] = 1,
    [INQUIRY | IKBD_MOUSE_RELATIVE] = 1,
    [INQUIRY | IKBD_MOUSE_ABSOLUTE] = 1,
    [INQUIRY | IKBD_MOUSE_KEYS] = 1,
    [INQUIRY | SET_THRESHOLD] = 1,
    [INQUIRY | SET_SCALE] = 1,
    [INQUIRY | Y_UPWARDS] = 1,
    [INQUIRY | Y_DOWNWARDS] = 1,
    [INQUIRY | MOUSE_OFF] = 1,
    [INQUIRY | IKBD_JOYSTICK_EVENTS] = 1,
    [INQUIRY | IKBD_JOYSTICK_ON_REQUEST] = 1,
    [INQUIRY | IKBD_JOYSTICK_KEYS] = 1,
    [INQUIRY | JOYSTICKS_OFF] = 1,
};

static uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static void read_point(uint16_t point[IKBD_AXES], const uint8_t *bytes)
{
    point[IKBD_X] = word_at(bytes);
    point[IKBD_Y] = word_at(bytes + 2);
}

/* ---- Modes ---- */

static void select_mouse_mode(Ikbd *ikbd, uint8_t mode, const uint8_t *parameters)
{
    IkbdSettings *settings = &ikbd->settings;
    if (mode != settings->mouse_mode)
        memset(ikbd->reports.motion, 0, sizeof ikbd->reports.motion);
    settings->mouse_mode = mode;
    settings->mouse_off = settings->port_0_is_joystick = false;
    if (ikbd_is_monitoring(ikbd))
        settings->joystick_mode = IKBD_JOYSTICK_EVENTS;
    ikbd_stop_timed_reports(ikbd);

    if (mode == IKBD_MOUSE_ABSOLUTE) {
        read_point(settings->maximum, parameters);
        memset(settings->position, 0, sizeof settings->position);
    } else if (mode == IKBD_MOUSE_KEYS) {
        memcpy(settings->key_distance, parameters, IKBD_AXES);
    }
}

static void select_joystick_mode(Ikbd *ikbd, uint8_t mode, const uint8_t *parameters, Cycles now)
{
    IkbdSettings *settings = &ikbd->settings;
    settings->joystick_mode = mode;
    settings->joysticks_off = false;
    settings->port_0_is_joystick = true;
    /* So a stick that is already held is reported at once. */
    memset(ikbd->reports.joysticks, 0, sizeof ikbd->reports.joysticks);
    ikbd_stop_timed_reports(ikbd);

    if (ikbd_is_monitoring(ikbd))
        ikbd->reports.sample_due = now + REPLY_CYCLES;
    if (mode == IKBD_JOYSTICK_MONITOR) {
        settings->monitor_interval = parameters[0];
    } else if (mode == IKBD_JOYSTICK_KEYS) {
        memcpy(settings->breakpoint, parameters, IKBD_AXES);
        memcpy(settings->slow_repeat, parameters + 2, IKBD_AXES);
        memcpy(settings->fast_repeat, parameters + 4, IKBD_AXES);
    }
}

static void switch_joysticks_off(Ikbd *ikbd)
{
    if (ikbd_is_monitoring(ikbd))
        ikbd->settings.joystick_mode = IKBD_JOYSTICK_EVENTS;
    ikbd->settings.joysticks_off = true;
    ikbd_stop_timed_reports(ikbd);
}

/* ---- Questions ---- */

static void reply_position(Ikbd *ikbd, Cycles now)
{
    if (ikbd->settings.mouse_mode != IKBD_MOUSE_ABSOLUTE)
        return;
    uint8_t packet[IKBD_POSITION_PACKET_SIZE];
    ikbd_take_position(ikbd, packet);
    ikbd_reply(ikbd, packet, sizeof packet, now + POSITION_REPLY_CYCLES);
}

static void reply_joysticks(Ikbd *ikbd, Cycles now)
{
    if (ikbd->settings.joysticks_off || ikbd->settings.joystick_mode > IKBD_JOYSTICK_ON_REQUEST)
        return;
    uint8_t packet[] = { IKBD_HEADER_JOYSTICKS, ikbd_joystick_wires(ikbd, 0), ikbd_joystick_wires(ikbd, 1) };
    ikbd_reply(ikbd, packet, sizeof packet, now + JOYSTICKS_REPLY_CYCLES);
}

static void describe_mouse_mode(const IkbdSettings *settings, uint8_t *command)
{
    command[0] = settings->mouse_mode;
    if (settings->mouse_mode == IKBD_MOUSE_ABSOLUTE) {
        for (int axis = 0; axis < IKBD_AXES; axis++) {
            command[1 + 2 * axis] = settings->maximum[axis] >> 8;
            command[2 + 2 * axis] = settings->maximum[axis] & 0xFF;
        }
    } else if (settings->mouse_mode == IKBD_MOUSE_KEYS) {
        memcpy(command + 1, settings->key_distance, IKBD_AXES);
    }
}

static void describe_joystick_mode(const IkbdSettings *settings, uint8_t *command)
{
    command[0] = settings->joystick_mode;
    if (settings->joystick_mode == IKBD_JOYSTICK_KEYS) {
        memcpy(command + 1, settings->breakpoint, IKBD_AXES);
        memcpy(command + 3, settings->slow_repeat, IKBD_AXES);
        memcpy(command + 5, settings->fast_repeat, IKBD_AXES);
    }
}

/* The answer is the command that would restore the setting. */
static void reply_setting(Ikbd *ikbd, uint8_t setting, Cycles now)
{
    const IkbdSettings *settings = &ikbd->settings;
    uint8_t packet[STATUS_PACKET_SIZE] = { IKBD_HEADER_STATUS, setting };
    uint8_t *command = packet + 1;
    switch (setting) {
    case SET_BUTTON_ACTION: command[1] = settings->button_action; break;
    case IKBD_MOUSE_RELATIVE:
    case IKBD_MOUSE_ABSOLUTE:
    case IKBD_MOUSE_KEYS: describe_mouse_mode(settings, command); break;
    case SET_THRESHOLD: memcpy(command + 1, settings->threshold, IKBD_AXES); break;
    case SET_SCALE: memcpy(command + 1, settings->scale, IKBD_AXES); break;
    case Y_UPWARDS:
    case Y_DOWNWARDS: command[0] = settings->y_upwards ? Y_UPWARDS : Y_DOWNWARDS; break;
    case MOUSE_OFF: command[0] = settings->mouse_off ? MOUSE_OFF : 0; break;
    case JOYSTICKS_OFF: command[0] = settings->joysticks_off ? JOYSTICKS_OFF : 0; break;
    default: describe_joystick_mode(settings, command); break;
    }
    ikbd_reply(ikbd, packet, sizeof packet, now + REPLY_CYCLES);
}

/* ---- The clock ---- */

static void run_clock(Ikbd *ikbd, Cycles now)
{
    if (ikbd->second_began == CYCLES_NEVER)
        ikbd->second_began = now;
    for (; now - ikbd->second_began >= CPU_HZ; ikbd->second_began += CPU_HZ)
        calendar_step(&ikbd->clock, CALENDAR_SECOND, bcd_decode(ikbd->clock.fields[CALENDAR_YEAR]) % 4 == 0);
}

static void set_clock(Ikbd *ikbd, const uint8_t *fields, Cycles now)
{
    run_clock(ikbd, now);
    for (int i = 0; i < CALENDAR_FIELD_COUNT; i++)
        if (fields[i] >> 4 <= 9 && (fields[i] & 15) <= 9)
            ikbd->clock.fields[i] = fields[i];
}

static void reply_clock(Ikbd *ikbd, Cycles now)
{
    uint8_t packet[1 + CALENDAR_FIELD_COUNT] = { IKBD_HEADER_CLOCK };
    run_clock(ikbd, now);
    memcpy(packet + 1, ikbd->clock.fields, CALENDAR_FIELD_COUNT);
    ikbd_reply(ikbd, packet, sizeof packet, now + REPLY_CYCLES);
}

/* ---- Memory ---- */

static void load_byte(Ikbd *ikbd, uint8_t byte)
{
    if (hd6301_is_ram(ikbd->load_address))
        ikbd->chip.ram[ikbd->load_address - HD6301_RAM_START] = byte;
    ikbd->load_address++;
    ikbd->load_count--;
}

static void reply_memory(Ikbd *ikbd, uint16_t address, Cycles now)
{
    uint8_t packet[STATUS_PACKET_SIZE] = { IKBD_HEADER_STATUS, LOAD_MEMORY };
    for (int i = 0; i < MEMORY_READ_SIZE; i++, address++)
        packet[2 + i] = hd6301_is_ram(address) ? ikbd->chip.ram[address - HD6301_RAM_START] : 0;
    ikbd_reply(ikbd, packet, sizeof packet, now + REPLY_CYCLES);
}

/* ---- Decoding ---- */

static void obey(Ikbd *ikbd, uint8_t command, const uint8_t *parameters, Cycles now)
{
    IkbdSettings *settings = &ikbd->settings;
    if (command == RESET && parameters[0] != RESET_CONFIRMATION)
        return;
    settings->paused = command == PAUSE;
    switch (command) {
    case IKBD_MOUSE_RELATIVE:
    case IKBD_MOUSE_ABSOLUTE:
    case IKBD_MOUSE_KEYS: select_mouse_mode(ikbd, command, parameters); break;
    case SET_BUTTON_ACTION: settings->button_action = parameters[0]; break;
    case SET_THRESHOLD: memcpy(settings->threshold, parameters, IKBD_AXES); break;
    case SET_SCALE: memcpy(settings->scale, parameters, IKBD_AXES); break;
    case READ_POSITION: reply_position(ikbd, now); break;
    case SET_POSITION: read_point(settings->position, parameters + 1); break;
    case Y_UPWARDS:
    case Y_DOWNWARDS: settings->y_upwards = command == Y_UPWARDS; break;
    case MOUSE_OFF: settings->mouse_off = true; break;
    case IKBD_JOYSTICK_EVENTS:
    case IKBD_JOYSTICK_ON_REQUEST:
    case IKBD_JOYSTICK_MONITOR:
    case IKBD_FIRE_MONITOR:
    case IKBD_JOYSTICK_KEYS: select_joystick_mode(ikbd, command, parameters, now); break;
    case READ_JOYSTICKS: reply_joysticks(ikbd, now); break;
    case JOYSTICKS_OFF: switch_joysticks_off(ikbd); break;
    case SET_CLOCK: set_clock(ikbd, parameters, now); break;
    case READ_CLOCK: reply_clock(ikbd, now); break;
    case LOAD_MEMORY:
        ikbd->load_address = word_at(parameters);
        ikbd->load_count = parameters[2];
        break;
    case READ_MEMORY: reply_memory(ikbd, word_at(parameters), now); break;
    case RESET: ikbd_reset(ikbd, now); break;
    case EXECUTE: ikbd_start_program(ikbd, word_at(parameters), now); break;
    case PAUSE:
    case RESUME: break;
    default: reply_setting(ikbd, command & ~INQUIRY, now); break;
    }
}

void ikbd_take_command_byte(Ikbd *ikbd, uint8_t byte, Cycles now)
{
    if (ikbd->load_count) {
        load_byte(ikbd, byte);
        return;
    }
    ikbd->command[ikbd->command_length++ % IKBD_LONGEST_COMMAND] = byte;
    unsigned length = command_lengths[ikbd->command[0]];
    if (ikbd->command_length < length)
        return;
    ikbd->command_length = 0;
    if (length)
        obey(ikbd, ikbd->command[0], ikbd->command + 1, now);
}
