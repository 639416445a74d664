#include <stdlib.h>

#include "keyboard/ikbd_parts.h"

enum { ACTION_REPORT_PRESS = 1, ACTION_REPORT_RELEASE = 2, ACTION_KEYS = 4 };

enum {
    KEY_UP = 0x48,
    KEY_LEFT = 0x4B,
    KEY_RIGHT = 0x4D,
    KEY_DOWN = 0x50,
    KEY_LEFT_BUTTON = 0x74,
    KEY_RIGHT_BUTTON = 0x75,
};

/* Motion that is still owed is cut to this: far more than a screen, and too little to overflow. */
enum { MOTION_LIMIT = 1 << 20 };
/* Each cursor key takes two bytes, so a sweep of the mouse could otherwise go on typing for seconds. */
enum { CURSOR_KEY_BACKLOG = 16 };

static int32_t clamp(int32_t value, int32_t lowest, int32_t highest)
{
    return value < lowest ? lowest : value > highest ? highest : value;
}

static int at_least_one(uint8_t setting)
{
    return setting ? setting : 1;
}

static void report_byte(Ikbd *ikbd, uint8_t byte)
{
    ikbd_report(ikbd, &byte, 1);
}

static void report_cursor_key(Ikbd *ikbd, int axis, bool forwards)
{
    static const uint8_t keys[IKBD_AXES][2] = { { KEY_LEFT, KEY_RIGHT }, { KEY_UP, KEY_DOWN } };
    uint8_t key = keys[axis][forwards];
    ikbd_report(ikbd, (const uint8_t[]){ key, key | IKBD_KEY_RELEASED }, 2);
}

/* ---- The wires: the left button is port 0's fire, and the right button is port 1's ---- */

uint8_t ikbd_joystick_wires(const Ikbd *ikbd, unsigned port)
{
    bool button = ikbd->buttons & (port ? IKBD_RIGHT_BUTTON : IKBD_LEFT_BUTTON);
    return ikbd->joysticks[port] | (button ? IKBD_FIRE : 0);
}

static uint8_t button_wires(const Ikbd *ikbd)
{
    return (ikbd_joystick_wires(ikbd, 0) & IKBD_FIRE ? IKBD_LEFT_BUTTON : 0) |
           (ikbd_joystick_wires(ikbd, 1) & IKBD_FIRE ? IKBD_RIGHT_BUTTON : 0);
}

static bool mouse_is_on(const Ikbd *ikbd)
{
    return !ikbd->settings.mouse_off && !ikbd->settings.port_0_is_joystick;
}

/* ---- The mouse ---- */

static void take_motion(Ikbd *ikbd, int axis, int32_t distance)
{
    IkbdSettings *settings = &ikbd->settings;
    int32_t *motion = &ikbd->reports.motion[axis];
    if (settings->mouse_mode == IKBD_MOUSE_KEYS) {
        int32_t limit = CURSOR_KEY_BACKLOG * at_least_one(settings->key_distance[axis]);
        *motion = clamp(*motion + distance, -limit, limit);
        return;
    }
    if (axis == IKBD_Y && settings->y_upwards)
        distance = -distance;
    *motion = clamp(*motion + distance, -MOTION_LIMIT, MOTION_LIMIT);
    if (settings->mouse_mode == IKBD_MOUSE_ABSOLUTE) {
        int scale = at_least_one(settings->scale[axis]);
        settings->position[axis] =
            clamp(settings->position[axis] + *motion / scale, 0, settings->maximum[axis]);
        *motion %= scale;
    }
}

static void report_motion(Ikbd *ikbd)
{
    uint8_t packet[1 + IKBD_AXES] = { IKBD_HEADER_MOTION | ikbd->reports.buttons };
    for (int axis = 0; axis < IKBD_AXES; axis++) {
        int32_t step = clamp(ikbd->reports.motion[axis], INT8_MIN, INT8_MAX);
        ikbd->reports.motion[axis] -= step;
        packet[1 + axis] = (uint8_t)step;
    }
    ikbd_report(ikbd, packet, sizeof packet);
}

void ikbd_take_position(Ikbd *ikbd, uint8_t packet[IKBD_POSITION_PACKET_SIZE])
{
    packet[0] = IKBD_HEADER_POSITION;
    packet[1] = ikbd->reports.button_history;
    ikbd->reports.button_history = 0;
    for (int axis = 0; axis < IKBD_AXES; axis++) {
        packet[2 + 2 * axis] = ikbd->settings.position[axis] >> 8;
        packet[3 + 2 * axis] = ikbd->settings.position[axis] & 0xFF;
    }
}

static void report_buttons_as_keys(Ikbd *ikbd, uint8_t changed)
{
    uint8_t down = ikbd->reports.buttons;
    if (changed & IKBD_LEFT_BUTTON)
        report_byte(ikbd, KEY_LEFT_BUTTON | (down & IKBD_LEFT_BUTTON ? 0 : IKBD_KEY_RELEASED));
    if (changed & IKBD_RIGHT_BUTTON)
        report_byte(ikbd, KEY_RIGHT_BUTTON | (down & IKBD_RIGHT_BUTTON ? 0 : IKBD_KEY_RELEASED));
}

/* The right button has bit 0 of the history and the left one bit 2; a release is the bit above a press. */
static uint8_t history_bits(uint8_t buttons)
{
    return (buttons & IKBD_RIGHT_BUTTON) | (buttons & IKBD_LEFT_BUTTON) << 1;
}

static void report_buttons(Ikbd *ikbd, uint8_t changed)
{
    const IkbdSettings *settings = &ikbd->settings;
    uint8_t pressed = changed & ikbd->reports.buttons, released = changed & ~pressed;
    if (settings->mouse_mode == IKBD_MOUSE_ABSOLUTE)
        ikbd->reports.button_history |= history_bits(pressed) | history_bits(released) << 1;

    if (settings->button_action & ACTION_KEYS || settings->mouse_mode == IKBD_MOUSE_KEYS) {
        report_buttons_as_keys(ikbd, changed);
    } else if (settings->mouse_mode == IKBD_MOUSE_RELATIVE) {
        report_motion(ikbd);
    } else if ((pressed && settings->button_action & ACTION_REPORT_PRESS) ||
               (released && settings->button_action & ACTION_REPORT_RELEASE)) {
        uint8_t packet[IKBD_POSITION_PACKET_SIZE];
        ikbd_take_position(ikbd, packet);
        ikbd_report(ikbd, packet, sizeof packet);
    }
}

static void report_owed_motion(Ikbd *ikbd)
{
    const IkbdSettings *settings = &ikbd->settings;
    int32_t *motion = ikbd->reports.motion;
    if (settings->mouse_mode == IKBD_MOUSE_RELATIVE) {
        if (abs(motion[IKBD_X]) >= at_least_one(settings->threshold[IKBD_X]) ||
            abs(motion[IKBD_Y]) >= at_least_one(settings->threshold[IKBD_Y]))
            report_motion(ikbd);
    } else if (settings->mouse_mode == IKBD_MOUSE_KEYS) {
        for (int axis = 0; axis < IKBD_AXES; axis++) {
            int distance = at_least_one(settings->key_distance[axis]);
            if (abs(motion[axis]) >= distance) {
                report_cursor_key(ikbd, axis, motion[axis] > 0);
                motion[axis] -= motion[axis] > 0 ? distance : -distance;
            }
        }
    }
}

/* ---- The joysticks ---- */

static void report_joystick_events(Ikbd *ikbd)
{
    for (unsigned port = ikbd->settings.port_0_is_joystick ? 0 : 1; port < 2; port++) {
        /* While the mouse is on, fire is its right button and nothing else. */
        uint8_t state = ikbd_joystick_wires(ikbd, port) & (mouse_is_on(ikbd) ? IKBD_DIRECTIONS : UINT8_MAX);
        if (state != ikbd->reports.joysticks[port])
            ikbd_report(ikbd, (const uint8_t[]){ IKBD_HEADER_JOYSTICK_0 + port, state }, 2);
        ikbd->reports.joysticks[port] = state;
    }
}

static uint8_t axis_directions(int axis)
{
    return axis == IKBD_X ? IKBD_LEFT | IKBD_RIGHT : IKBD_UP | IKBD_DOWN;
}

static void repeat_joystick_key(Ikbd *ikbd, int axis, Cycles now)
{
    enum { TENTH_CYCLES = CPU_HZ / 10 };
    const IkbdSettings *settings = &ikbd->settings;
    IkbdReports *reports = &ikbd->reports;
    if (!settings->paused)
        report_cursor_key(ikbd, axis,
                          reports->joysticks[0] & axis_directions(axis) & (IKBD_RIGHT | IKBD_DOWN));
    bool slow = now - reports->held_since[axis] < settings->breakpoint[axis] * TENTH_CYCLES;
    int tenths = at_least_one(slow ? settings->slow_repeat[axis] : settings->fast_repeat[axis]);
    reports->repeat_due[axis] = now + tenths * TENTH_CYCLES;
}

static void report_joystick_as_keys(Ikbd *ikbd, Cycles now)
{
    IkbdReports *reports = &ikbd->reports;
    uint8_t changed = ikbd->joysticks[0] ^ reports->joysticks[0];
    reports->joysticks[0] = ikbd->joysticks[0];
    for (int axis = 0; axis < IKBD_AXES; axis++) {
        if (!(changed & axis_directions(axis)))
            continue;
        reports->held_since[axis] = now;
        reports->repeat_due[axis] = CYCLES_NEVER;
        if (reports->joysticks[0] & axis_directions(axis))
            repeat_joystick_key(ikbd, axis, now);
    }
}

static void report_sample(Ikbd *ikbd, Cycles now)
{
    const IkbdSettings *settings = &ikbd->settings;
    uint8_t buttons = button_wires(ikbd);
    if (settings->joystick_mode == IKBD_FIRE_MONITOR) {
        /* Inputs are taken between bytes, so the eight samples of one byte agree. */
        uint8_t samples = buttons & IKBD_RIGHT_BUTTON ? UINT8_MAX : 0;
        if (!settings->paused)
            ikbd_reply(ikbd, &samples, 1, now);
        ikbd->reports.sample_due = now + IKBD_BYTE_CYCLES;
    } else {
        uint8_t directions = ikbd->joysticks[0] << 4 | (ikbd->joysticks[1] & IKBD_DIRECTIONS);
        if (!settings->paused)
            ikbd_reply(ikbd, (const uint8_t[]){ buttons, directions }, 2, now);
        ikbd->reports.sample_due = now + at_least_one(settings->monitor_interval) * (CPU_HZ / 100);
    }
}

/* ---- All together ---- */

void ikbd_take_input(Ikbd *ikbd, IkbdInput input)
{
    bool reporting = !ikbd->program.running;
    if (!reporting)
        ikbd_give_program_input(ikbd, input);
    switch (input.kind) {
    case IKBD_INPUT_KEY:
        ikbd->keys[input.value & ~IKBD_KEY_RELEASED] = !(input.value & IKBD_KEY_RELEASED);
        if (reporting && !ikbd_is_monitoring(ikbd))
            report_byte(ikbd, input.value);
        break;
    case IKBD_INPUT_MOTION:
        for (int axis = 0; axis < IKBD_AXES && reporting && mouse_is_on(ikbd); axis++)
            take_motion(ikbd, axis, input.motion[axis]);
        break;
    case IKBD_INPUT_BUTTONS: ikbd->buttons = input.value & (IKBD_LEFT_BUTTON | IKBD_RIGHT_BUTTON); break;
    default:
        ikbd->joysticks[input.kind == IKBD_INPUT_JOYSTICK_1] = input.value & (IKBD_DIRECTIONS | IKBD_FIRE);
        break;
    }
}

bool ikbd_report_changes(Ikbd *ikbd, Cycles now)
{
    const IkbdSettings *settings = &ikbd->settings;
    uint8_t changed = button_wires(ikbd) ^ ikbd->reports.buttons;
    ikbd->reports.buttons ^= changed;

    if (mouse_is_on(ikbd)) {
        if (changed)
            report_buttons(ikbd, changed);
        report_owed_motion(ikbd);
    }
    if (!settings->joysticks_off && settings->joystick_mode == IKBD_JOYSTICK_EVENTS)
        report_joystick_events(ikbd);
    if (!settings->joysticks_off && settings->joystick_mode == IKBD_JOYSTICK_KEYS &&
        settings->port_0_is_joystick) {
        report_buttons_as_keys(ikbd, changed);
        report_joystick_as_keys(ikbd, now);
    }
    return ikbd->report_backlog;
}

void ikbd_report_on_time(Ikbd *ikbd, Cycles now)
{
    if (ikbd->reports.sample_due <= now)
        report_sample(ikbd, now);
    for (int axis = 0; axis < IKBD_AXES; axis++)
        if (ikbd->reports.repeat_due[axis] <= now)
            repeat_joystick_key(ikbd, axis, now);
}

void ikbd_stop_timed_reports(Ikbd *ikbd)
{
    IkbdReports *reports = &ikbd->reports;
    reports->sample_due = reports->repeat_due[IKBD_X] = reports->repeat_due[IKBD_Y] = CYCLES_NEVER;
}
