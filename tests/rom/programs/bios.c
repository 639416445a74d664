/* The BIOS, short of disks, and the system variables. The host loops MIDI and RS-232 back, and sends what is
   printed to MIDI in. */
#include "check.h"

enum { LEFT_SHIFT = 0x2A, CONTROL = 0x1D, ALTERNATE = 0x38, CAPS_LOCK = 0x3A, KEY_A = 0x1E };

static volatile uint32_t calls, last_argument;

static void count_call(void)
{
    calls++;
}

/* The one long word is two of TOS's word arguments. */
static void note_arguments(uint32_t words)
{
    calls++;
    last_argument = words;
}

static void check_header(void)
{
    const OsHeader *header = POINTER(OsHeader, LONG_AT(0x4F2));
    CHECK_EQUAL(header->start, header);
    CHECK_EQUAL(header->reset, LONG_AT(4));
    CHECK(header->version >= 0x104);
    CHECK_EQUAL(LONG_AT(header->gem_usage), 0x87654321);
    const uint32_t *basepage = *header->process;
    CHECK_EQUAL(basepage[0], basepage);
    CHECK(basepage[2] < (uintptr_t)test && (uintptr_t)test < basepage[2] + basepage[3]);
    CHECK_EQUAL(Kbshift(2), 0);
    CHECK_EQUAL(*header->shift_state, 2);
    CHECK_EQUAL(Kbshift(-1), 2);
    CHECK_EQUAL(Kbshift(0), 2);
}

static void check_variables(void)
{
    CHECK_EQUAL(LONG_AT(0x420), 0x752019F3);
    CHECK_EQUAL(LONG_AT(0x43A), 0x237698AA);
    CHECK_EQUAL(LONG_AT(0x51A), 0x5555AAAA);
    CHECK_EQUAL(BYTE_AT(0x424), 5);
    CHECK_EQUAL(LONG_AT(0x42E), 0x100000);
    CHECK_EQUAL(LONG_AT(0x436), 0xF8000);
    CHECK_EQUAL(LONG_AT(0x44E), 0xF8000);
    CHECK_EQUAL(WORD_AT(0x440), 3);
    CHECK_EQUAL(WORD_AT(0x452), 1);
    CHECK_EQUAL(WORD_AT(0x454), 8);
    CHECK_EQUAL(LONG_AT(0x456), 0x4CE);
    CHECK_EQUAL(BYTE_AT(0x484), 7);
    CHECK_EQUAL(WORD_AT(0x4A6), 2);
    CHECK_EQUAL(WORD_AT(0x4EE), 0xFFFF);
    CHECK_EQUAL(WORD_AT(0x59E), 0);
    CHECK_EQUAL(cookie("_CPU"), 0);
    CHECK_EQUAL(Drvmap(), 7);
    CHECK_EQUAL(Tickcal(), 20);
    CHECK_EQUAL(BYTE_AT(MFP_VECTOR), 0x48);
    CHECK_EQUAL(BYTE_AT(MFP_CONTROL_CD), 0x51);
    CHECK_EQUAL(BIOS(99), 99);
    MemoryParameters parameters;
    Getmpb(&parameters);
    CHECK_EQUAL(parameters.free, 0x48E);
    CHECK_EQUAL(parameters.allocated, NULL);
    CHECK_EQUAL(parameters.free->start + parameters.free->length, LONG_AT(0x436));
}

static void check_clocks(void)
{
    Vsync();
    uint32_t ticks = LONG_AT(0x4BA), frames = LONG_AT(0x466), old_timer = Setexc(0x100, note_arguments);
    CHECK_EQUAL(Setexc(0x100, -1), note_arguments);
    calls = 0;
    while (LONG_AT(0x4BA) - ticks < 40)
        continue;
    Setexc(0x100, old_timer);
    CHECK_EQUAL(calls, 10);
    CHECK_EQUAL(last_argument >> 16, 20);
    CHECK(LONG_AT(0x466) - frames - 9 <= 1);

    Vsync();
    calls = 0;
    LONG_AT(0x4CE + 7 * 4) = (uintptr_t)count_call;
    wait_frames(3);
    WORD_AT(0x452) = 0;
    frames = LONG_AT(0x462);
    wait_frames(2);
    CHECK_EQUAL(LONG_AT(0x462), frames);
    WORD_AT(0x452) = 1;
    LONG_AT(0x4CE + 7 * 4) = 0;
    CHECK_EQUAL(calls, 3);
}

static int32_t key_with(uint8_t modifier, uint8_t key)
{
    ask(ASK_KEY, modifier, 1);
    tap_key(key);
    ask(ASK_KEY, modifier, 0);
    return Bconstat(DEVICE_CONSOLE) ? Bconin(DEVICE_CONSOLE) : -1;
}

static int keys_waiting(void)
{
    int count = 0;
    for (; Bconstat(DEVICE_CONSOLE); count++)
        Bconin(DEVICE_CONSOLE);
    return count;
}

static void check_keys(void)
{
    CHECK_EQUAL(Bconstat(DEVICE_CONSOLE), 0);
    tap_key(0x12);
    CHECK_EQUAL(Bconstat(DEVICE_CONSOLE), -1);
    const IoRecord *record = Iorec(1);
    CHECK_EQUAL(LONG_AT(record->buffer + record->tail) & 0xFFFFFF, 0x120065);
    CHECK_EQUAL(Bconin(DEVICE_CONSOLE), 0x120065);
    CHECK_EQUAL(key_with(LEFT_SHIFT, 0x12), 0x120045);
    CHECK_EQUAL(key_with(LEFT_SHIFT, 0x3B), 0x540000);
    CHECK_EQUAL(key_with(LEFT_SHIFT, 0x48), 0x480038);
    CHECK_EQUAL(key_with(CONTROL, 0x12), 0x120005);
    CHECK_EQUAL(key_with(CONTROL, 0x1C), 0x1C000A);
    CHECK_EQUAL(key_with(CONTROL, 0x4B), 0x730000);
    CHECK_EQUAL(key_with(ALTERNATE, 0x12), 0x120000);
    CHECK_EQUAL(key_with(ALTERNATE, 0x02), 0x780000);
    ask(ASK_KEY, ALTERNATE, 1);
    tap_key(0x6C);
    CHECK_EQUAL(key_with(ALTERNATE, 0x6B) & 0xFF, 65); /* by its number, on the keypad */
    CHECK_EQUAL(key_with(CAPS_LOCK, 0x12), 0x120045);
    BYTE_AT(0x484) |= CONTERM_SHIFT_STATE;
    CHECK_EQUAL(key_with(CONTROL, 0x12), 0x14120005);
    tap_key(CAPS_LOCK);
    BYTE_AT(0x484) &= ~CONTERM_SHIFT_STATE;

    uint8_t *table = allocate(128);
    table[KEY_A] = '!';
    const uint8_t *const *tables = Keytbl(-1, -1, -1), *plain = tables[0];
    CHECK(plain[0x0E] == '\b' && plain[0x39] == ' ' && plain[0x4A] == '-' && plain[0x53] == 0x7F);
    CHECK(plain[0x67] == '7' && plain[0x72] == '\r' && tables[1][0x52] == '0' && tables[2][0x12] == 'E');
    CHECK_EQUAL(Keytbl(table, -1, -1)[0], table);
    tap_key(KEY_A);
    CHECK_EQUAL(Bconin(DEVICE_CONSOLE), 0x1E0021);
    Bioskeys();
    CHECK_EQUAL(tables[0], plain);
}

static void check_repeat(void)
{
    CHECK_EQUAL(Kbrate(10, 5), 0x0F02);
    CHECK_EQUAL(Kbrate(-1, -1), 0x0A05);
    ask(ASK_KEY, KEY_A, 1);
    wait_frames(19);
    ask(ASK_KEY, KEY_A, 0);
    CHECK_EQUAL(keys_waiting(), 4); /* at 0, 10, 15 and 20 of 22 ticks */
    BYTE_AT(0x484) &= ~CONTERM_REPEAT;
    ask(ASK_KEY, KEY_A, 1);
    wait_frames(19);
    ask(ASK_KEY, KEY_A, 0);
    CHECK_EQUAL(keys_waiting(), 1);
}

static void check_hooks(void)
{
    uint32_t old = LONG_AT(0x57E + 2 * 4);
    LONG_AT(0x57E + 2 * 4) = (uintptr_t)note_arguments;
    Bconout(DEVICE_CONSOLE, 'x');
    LONG_AT(0x57E + 2 * 4) = old;
    CHECK_EQUAL(last_argument, 0x20000 | 'x');
    calls = 0;
    LONG_AT(0x5AC) = LONG_AT(0x5B0) = (uintptr_t)count_call;
    Bconout(DEVICE_CONSOLE, 7);
    tap_key(KEY_A);
    BYTE_AT(0x484) = 0;
    Bconout(DEVICE_CONSOLE, 7);
    tap_key(KEY_A);
    CHECK_EQUAL(calls, 2);
}

static void check_ports(void)
{
    for (int device = DEVICE_SERIAL; device <= DEVICE_KEYBOARD; device++)
        CHECK_EQUAL(Bcostat(device), -1);
    for (int device = DEVICE_SERIAL; device <= DEVICE_MIDI; device += 2) {
        CHECK_EQUAL(Bconstat(device), 0);
        Bconout(device, 0xF1);
        Bconout(device, 2);
        CHECK_EQUAL(Bconin(device) & 0xFF, 0xF1);
        CHECK_EQUAL(Bconin(device) & 0xFF, 2);
        CHECK_EQUAL(Bconstat(device), 0);
    }
    CHECK_EQUAL(Bcostat(DEVICE_PRINTER), 0);
    ask(ASK_PRINTER, 1, 0);
    CHECK_EQUAL(Bcostat(DEVICE_PRINTER), -1);
    CHECK(Bconout(DEVICE_PRINTER, 'p'));
    CHECK_EQUAL(Bconin(DEVICE_MIDI) & 0xFF, 'p');
}

static void check_in_supervisor_mode(void)
{
    check_header();
    check_variables();
    check_clocks();
    check_keys();
    check_repeat();
    check_hooks();
    check_ports();
}

void test(void)
{
    CHECK_EQUAL(Tickcal(), 20);
    CHECK_EQUAL(carry_out_of_super(0x12345678), 0x12345678);
    CHECK(!changed_registers(check_in_supervisor_mode));
}
