#include "bios/acia.h"

#include "bios/clock.h"
#include "bios/entries.h"
#include "bios/keyboard.h"
#include "bios/mfp.h"
#include "bios/processor.h"
#include "bios/queue.h"
#include "include/hardware.h"

enum { ACIA_DATA = 2, ACIA_RESET = 0x03, ACIA_KEYBOARD_FORMAT = 0x96, ACIA_MIDI_FORMAT = 0x95 };
enum { ACIA_CAN_SEND = 0x02 };
enum { RESET_REPLY = 0xF0, FIRST_HEADER = 0xF6, TICKS_FOR_SELF_TEST = 20 };

enum { NO_PACKET, STATUS, POSITION, MOTION, CLOCK, BOTH_JOYSTICKS, JOYSTICK_0, JOYSTICK_1 };

/* Only a motion or a joystick event is handed on with its header. */
extern struct {
    uint8_t status[7], position[5], motion[3], clock[6], joysticks[3];
} keyboard_packets;

/* Just before Kbdvbase's vectors, where TOS 2 has it: gets each key's scancode in d0. */
extern Routine key_vector;

static uint8_t midi_buffer[128];
static volatile bool reset_answered;

static const struct {
    uint8_t *start;
    uint8_t bytes_after_header, position_after_last;
    const Routine *handler;
} packets[] = {
    [STATUS] = { keyboard_packets.status, 7, 7, &keyboard_vectors.status },
    [POSITION] = { keyboard_packets.position, 5, 5, &keyboard_vectors.mouse },
    [MOTION] = { keyboard_packets.motion, 2, 3, &keyboard_vectors.mouse },
    [CLOCK] = { keyboard_packets.clock, 6, 6, &keyboard_vectors.clock },
    [BOTH_JOYSTICKS] = { keyboard_packets.joysticks, 2, 2, &keyboard_vectors.joystick },
    [JOYSTICK_0] = { keyboard_packets.joysticks, 1, 2, &keyboard_vectors.joystick },
    [JOYSTICK_1] = { keyboard_packets.joysticks, 1, 3, &keyboard_vectors.joystick },
};

static void begin_packet(uint8_t header)
{
    static const uint8_t kinds[] = { STATUS, POSITION, MOTION,         MOTION,     MOTION,
                                     MOTION, CLOCK,    BOTH_JOYSTICKS, JOYSTICK_0, JOYSTICK_1 };
    unsigned kind = kinds[header - FIRST_HEADER];
    keyboard_vectors.packet_kind = kind;
    keyboard_vectors.bytes_to_come = packets[kind].bytes_after_header;
    packets[kind].start[0] = header;
}

static void continue_packet(unsigned kind, uint8_t byte)
{
    packets[kind].start[packets[kind].position_after_last - keyboard_vectors.bytes_to_come] = byte;
    if (--keyboard_vectors.bytes_to_come)
        return;
    keyboard_vectors.packet_kind = NO_PACKET;
    call_with_pointer(*packets[kind].handler, packets[kind].start, byte);
}

void keyboard_byte(uint8_t byte)
{
    if (keyboard_vectors.packet_kind) {
        continue_packet(keyboard_vectors.packet_kind & 7, byte);
    } else if (byte >= FIRST_HEADER) {
        begin_packet(byte);
    } else {
        if ((byte & ~1) == RESET_REPLY)
            reset_answered = true;
        call_with_pointer(key_vector, &keyboard_queue, byte);
    }
}

void acia_init(void)
{
    BYTE_AT(MIDI_ACIA) = ACIA_RESET;
    BYTE_AT(MIDI_ACIA) = ACIA_MIDI_FORMAT;
    BYTE_AT(KEYBOARD_ACIA) = ACIA_RESET;
    BYTE_AT(KEYBOARD_ACIA) = ACIA_KEYBOARD_FORMAT;
    queue_init(&midi_queue, midi_buffer, sizeof midi_buffer);
    key_vector = keyboard_key_entry;
    keyboard_vectors = (KeyboardVectors){
        .midi_byte = midi_byte_entry,
        .keyboard_error = just_return,
        .midi_error = just_return,
        .status = just_return,
        .mouse = just_return,
        .clock = (Routine)clock_packet,
        .joystick = just_return,
        .midi_system = serve_midi,
        .keyboard_system = serve_keyboard,
    };
    mfp_install(CHANNEL_ACIA, acia_interrupt);
}

/* A command that arrives during the self-test is lost; but then that test's own reply will do. */
void acia_reset_keyboard(void)
{
    reset_answered = false;
    keyboard_send((const uint8_t[]){ 0x80, 0x01 }, 2);
    unsigned status = interrupts_off();
    for (uint32_t start = hz_200; !reset_answered && hz_200 - start < TICKS_FOR_SELF_TEST;)
        sleep_until_interrupt(status);
    set_status_register(status);
}

void acia_leave_no_key(void)
{
    enum { ASK_FOR_BUTTON_ACTION = 0x87 }; /* the answer ends in zeros */
    keyboard_put(ASK_FOR_BUTTON_ACTION);
}

int32_t keyboard_ready(void)
{
    return BYTE_AT(KEYBOARD_ACIA) & ACIA_CAN_SEND ? -1 : 0;
}

void keyboard_put(uint8_t byte)
{
    while (!keyboard_ready())
        continue;
    BYTE_AT(KEYBOARD_ACIA + ACIA_DATA) = byte;
}

void keyboard_send(const uint8_t *bytes, unsigned count)
{
    while (count--)
        keyboard_put(*bytes++);
}

/* The parameters are: whether y grows upwards, button action, x and y steps; for absolute mode then the
   largest x and y, and the first x and y, as words. */
bool keyboard_set_mouse_mode(int mode, const uint8_t *parameters)
{
    enum { OFF = 0, RELATIVE = 1, ABSOLUTE = 2, CURSOR_KEYS = 4 };
    const uint8_t *p = parameters;
    switch (mode) {
    case OFF: keyboard_put(0x12); return true;
    case RELATIVE: keyboard_send((const uint8_t[]){ 0x08, 0x0B, p[2], p[3] }, 4); break;
    case ABSOLUTE:
        keyboard_send((const uint8_t[]){ 0x09, p[4], p[5], p[6], p[7], 0x0C, p[2], p[3] }, 8);
        keyboard_send((const uint8_t[]){ 0x0E, 0, p[8], p[9], p[10], p[11] }, 6);
        break;
    case CURSOR_KEYS: keyboard_send((const uint8_t[]){ 0x0A, p[2], p[3] }, 3); break;
    default: return false;
    }
    keyboard_send((const uint8_t[]){ p[0] ? 0x0F : 0x10, 0x07, p[1] }, 3);
    return true;
}

int32_t midi_status(void)
{
    return queue_status(&midi_queue);
}

int32_t midi_get(void)
{
    return queue_take(&midi_queue, 1);
}

int32_t midi_ready(void)
{
    return BYTE_AT(MIDI_ACIA) & ACIA_CAN_SEND ? -1 : 0;
}

void midi_put(uint8_t byte)
{
    while (!midi_ready())
        continue;
    BYTE_AT(MIDI_ACIA + ACIA_DATA) = byte;
}
