#include "bios/keyboard.h"

#include "bios/acia.h"
#include "bios/processor.h"
#include "bios/queue.h"

enum {
    RIGHT_SHIFT = 0x01,
    LEFT_SHIFT = 0x02,
    CONTROL = 0x04,
    ALTERNATE = 0x08,
    CAPS_LOCK = 0x10,
    RIGHT_BUTTON = 0x20,
    LEFT_BUTTON = 0x40,
    SHIFT = RIGHT_SHIFT | LEFT_SHIFT,
};

enum {
    KEY_1 = 0x02,
    KEY_EQUALS = 0x0D,
    KEY_CONTROL = 0x1D,
    KEY_LEFT_SHIFT = 0x2A,
    KEY_RIGHT_SHIFT = 0x36,
    KEY_ALTERNATE = 0x38,
    KEY_CAPS_LOCK = 0x3A,
    KEY_F1 = 0x3B,
    KEY_F10 = 0x44,
    KEY_HOME = 0x47,
    KEY_UP = 0x48,
    KEY_LEFT = 0x4B,
    KEY_RIGHT = 0x4D,
    KEY_DOWN = 0x50,
    KEY_INSERT = 0x52,
    KEY_DELETE = 0x53,
    KEY_SHIFT_F1 = 0x54,
    KEY_HELP = 0x62,
    KEYPAD_7 = 0x67,
    KEYPAD_0 = 0x70,
    KEY_CONTROL_LEFT = 0x73,
    KEY_CONTROL_RIGHT = 0x74,
    KEY_CONTROL_HOME = 0x77,
    KEY_ALTERNATE_1 = 0x78,
    KEY_RELEASED = 0x80,
};

enum { KEY_BUFFER_SIZE = 256, MOUSE_HEADER = 0xF8, MOUSE_KEY_STEP = 8 };

extern uint8_t keyboard_buffer[KEY_BUFFER_SIZE];

KeyTables key_tables;

static struct {
    uint8_t key, ticks_left, delay, interval;
} repeat;

/* As in TOS 2, a character can be typed by its number: on the keypad, while Alternate is held. */
static struct {
    bool begun;
    uint8_t code;
} typed;

/* clang-format off */
#define KEYPAD "\0\0\0()/*7894561230.\r"
static const uint8_t plain_keys[128] =
    "\0\033" "1234567890-=\b\t" "qwertyuiop[]\r\0" "asdfghjkl;'`\0\\" "zxcvbnm,./\0\0\0 \0"
    "\0\0\0\0\0\0\0\0\0\0" "\0\0\0\0\0-\0\0\0+\0\0\0\0\177" "\0\0\0\0\0\0\0\0\0\0\0\0" KEYPAD;
static const uint8_t shifted_keys[128] =
    "\0\033" "!@#$%^&*()_+\b\t" "QWERTYUIOP{}\r\0" "ASDFGHJKL:\"~\0|" "ZXCVBNM<>?\0\0\0 \0"
    "\0\0\0\0\0\0\0\0\0\0" "\0\0" "78\0-4\0" "6+\0" "2\0" "0\177" "\0\0\0\0\0\0\0\0\0\0\0\0" KEYPAD;
static const uint8_t caps_keys[128] =
    "\0\033" "1234567890-=\b\t" "QWERTYUIOP[]\r\0" "ASDFGHJKL;'`\0\\" "ZXCVBNM,./\0\0\0 \0"
    "\0\0\0\0\0\0\0\0\0\0" "\0\0\0\0\0-\0\0\0+\0\0\0\0\177" "\0\0\0\0\0\0\0\0\0\0\0\0" KEYPAD;
/* clang-format on */

void keyboard_use_default_tables(void)
{
    key_tables = (KeyTables){ plain_keys, shifted_keys, caps_keys };
}

void keyboard_init(void)
{
    queue_init(&keyboard_queue, keyboard_buffer, KEY_BUFFER_SIZE);
    keyboard_use_default_tables();
    shift_state = 0;
    repeat.key = 0;
    keyboard_set_repeat(15, 2);
}

unsigned keyboard_set_repeat(int delay, int interval)
{
    unsigned old = repeat.delay << 8 | repeat.interval;
    if (delay >= 0)
        repeat.delay = delay;
    if (interval >= 0)
        repeat.interval = interval;
    return old;
}

static void click(void)
{
    if (conterm & CONTERM_CLICK)
        call_plain(kcl_hook);
}

static void deliver(uint8_t key, uint8_t character)
{
    uint32_t *place = queue_add(&keyboard_queue, sizeof *place);
    if (place)
        *place = (conterm & CONTERM_SHIFT_STATE ? (uint32_t)shift_state << 24 : 0) | key << 16 | character;
}

static void fake_mouse(int dx, int dy)
{
    int step = shift_state & SHIFT ? 1 : MOUSE_KEY_STEP;
    uint8_t packet[] = { MOUSE_HEADER | (shift_state >> 5 & 3), dx * step, dy * step };
    call_with_pointer(keyboard_vectors.mouse, packet, 0);
}

static uint8_t mouse_button_of(uint8_t key)
{
    return key == KEY_INSERT ? LEFT_BUTTON : key == KEY_HOME ? RIGHT_BUTTON : 0;
}

static void press_with_alternate(uint8_t key, uint8_t character)
{
    if (key == KEY_DELETE && shift_state & CONTROL) {
        if (shift_state & RIGHT_SHIFT)
            memvalid = 0;
        reset();
    } else if (key == KEY_HELP) {
        dumpflg++;
    } else if (mouse_button_of(key)) {
        shift_state |= mouse_button_of(key);
        fake_mouse(0, 0);
    } else if (key == KEY_LEFT || key == KEY_RIGHT || key == KEY_UP || key == KEY_DOWN) {
        fake_mouse((key == KEY_RIGHT) - (key == KEY_LEFT), (key == KEY_DOWN) - (key == KEY_UP));
    } else if (key >= KEYPAD_7 && key <= KEYPAD_0) {
        typed.code = typed.code * 10 + plain_keys[key] - '0';
        typed.begun = true;
        repeat.key = 0;
    } else if (key >= KEY_1 && key <= KEY_EQUALS) {
        deliver(key - KEY_1 + KEY_ALTERNATE_1, 0);
    } else {
        bool letter = (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
        deliver(key, letter ? 0 : character);
    }
}

static void press_with_control(uint8_t key, uint8_t character)
{
    if (key == KEY_HOME)
        deliver(KEY_CONTROL_HOME, character & 0x1F);
    else if (key == KEY_LEFT || key == KEY_RIGHT)
        deliver(key == KEY_LEFT ? KEY_CONTROL_LEFT : KEY_CONTROL_RIGHT, 0);
    else if (character == '\r')
        deliver(key, '\n');
    else
        deliver(key, character == '2'   ? 0
                     : character == '6' ? 0x1E
                     : character == '-' ? 0x1F
                                        : character & 0x1F);
}

static void press(uint8_t key)
{
    const uint8_t *table = shift_state & SHIFT       ? key_tables.shifted
                           : shift_state & CAPS_LOCK ? key_tables.caps
                                                     : key_tables.plain;
    click();
    if (shift_state & SHIFT && key >= KEY_F1 && key <= KEY_F10)
        deliver(key - KEY_F1 + KEY_SHIFT_F1, 0);
    else if (shift_state & ALTERNATE)
        press_with_alternate(key, table[key]);
    else if (shift_state & CONTROL)
        press_with_control(key, table[key]);
    else
        deliver(key, table[key]);
}

static uint8_t modifier_of(uint8_t key)
{
    switch (key) {
    case KEY_LEFT_SHIFT: return LEFT_SHIFT;
    case KEY_RIGHT_SHIFT: return RIGHT_SHIFT;
    case KEY_CONTROL: return CONTROL;
    case KEY_ALTERNATE: return ALTERNATE;
    default: return 0;
    }
}

static void release(uint8_t key)
{
    if (key == repeat.key)
        repeat.key = 0;
    shift_state &= ~modifier_of(key);
    if (key == KEY_ALTERNATE && typed.begun) {
        deliver(0, typed.code);
        typed.begun = false;
        typed.code = 0;
    }
    if (shift_state & mouse_button_of(key)) {
        shift_state &= ~mouse_button_of(key);
        fake_mouse(0, 0);
    }
}

void keyboard_key(uint8_t code)
{
    if (code & KEY_RELEASED) {
        release(code & ~KEY_RELEASED);
    } else if (modifier_of(code)) {
        shift_state |= modifier_of(code);
    } else if (code == KEY_CAPS_LOCK) {
        shift_state ^= CAPS_LOCK;
        click();
    } else {
        repeat.key = code;
        repeat.ticks_left = repeat.delay;
        press(code);
    }
}

void keyboard_tick(void)
{
    if (!repeat.key || !(conterm & CONTERM_REPEAT) || !repeat.ticks_left || --repeat.ticks_left)
        return;
    repeat.ticks_left = repeat.interval;
    press(repeat.key);
}

int32_t keyboard_status(void)
{
    return queue_status(&keyboard_queue);
}

int32_t keyboard_get(void)
{
    return queue_take(&keyboard_queue, sizeof(uint32_t));
}
