#include "harness.h"

enum { READY = -1, KEY_SIZE = 4, SCANCODE = 0x1E, INTERRUPTED = (uint16_t)-32 };

static const char *keys_to_type;

static int32_t queue_keys(void)
{
    IoRecord *queue = Iorec(1);
    for (const char *key = keys_to_type; *key; key++) {
        int16_t tail = queue->tail + KEY_SIZE < queue->size ? queue->tail + KEY_SIZE : 0;
        *(uint32_t *)(queue->buffer + tail) = (uint32_t)SCANCODE << 16 | (uint8_t)*key;
        queue->tail = tail;
    }
    return 0;
}

static void type(const char *keys)
{
    keys_to_type = keys;
    Supexec(queue_keys);
}

static int cursor_column(void)
{
    register const int16_t *line_a __asm__("a0");
    __asm__ volatile(".word 0xA000" : "=a"(line_a) : : "d0", "d1", "d2", "a1", "a2", "memory");
    return line_a[-14];
}

static int read_control_c(Basepage *basepage)
{
    (void)basepage;
    type("\3");
    return Cnecin();
}

static int print_through_control_c(Basepage *basepage)
{
    (void)basepage;
    type("\3");
    return Cconws("x");
}

static void console(void)
{
    Cconws("\r\nab");
    Cconout('c');
    EXPECT(cursor_column(), 3);
    Cconout('\t');
    EXPECT(cursor_column(), 8);
    Crawio('d');
    EXPECT(Fwrite(HANDLE_OUTPUT, 2, "ef"), 2);
    EXPECT(cursor_column(), 11);
    EXPECT(Cconos(), READY);

    EXPECT(Cconis(), 0);
    EXPECT(Crawio(0xFF), 0);
    type("a\3cd");
    EXPECT(Cconis(), READY);
    EXPECT(Cnecin(), SCANCODE << 16 | 'a');
    EXPECT(Crawcin(), SCANCODE << 16 | 3);
    EXPECT(Crawio(0xFF), SCANCODE << 16 | 'c');
    EXPECT(cursor_column(), 11);
    EXPECT(Cconin(), SCANCODE << 16 | 'd');
    EXPECT(cursor_column(), 12);

    char line[12] = { 8 };
    type("no\30yex\bs\r");
    Cconrs(line);
    EXPECT_TEXT(line + 1, "\3yes");
    type("12345678");
    Cconrs(line);
    EXPECT_TEXT(line + 1, "\01012345678");
    type("hi\r");
    EXPECT(Fread(HANDLE_INPUT, 10, line), 2);
    EXPECT(run_child(read_control_c), INTERRUPTED);
    EXPECT(run_child(print_through_control_c), INTERRUPTED);
}

static void devices(void)
{
    EXPECT(Fopen("CON:", 0), 0xFFFF);
    EXPECT(Fopen("aux:", 0), 0xFFFE);
    EXPECT(Fcreate("PRN:", 0), 0xFFFD);
    Cconws("\r\n");
    EXPECT(Fwrite(-1, 3, "abc"), 3);
    EXPECT(cursor_column(), 3);
    EXPECT(Fclose(-1), E_OK);
    EXPECT(Cauxis(), 0);
    EXPECT(Cauxos(), READY);
    EXPECT(Cprnos() != 0, Bcostat(DEVICE_PRINTER) != 0);
}

static int32_t redirect(int standard, int32_t handle)
{
    int32_t old = Fdup(standard);
    EXPECT_TRUE(old >= STANDARD_HANDLES);
    EXPECT(Fforce(standard, handle), E_OK);
    return old;
}

static void restore(int standard, int32_t old)
{
    EXPECT(Fforce(standard, old), E_OK);
    EXPECT(Fclose(old), E_OK);
}

static int print_and_redirect(Basepage *basepage)
{
    (void)basepage;
    Cconws("child");
    return Fforce(HANDLE_OUTPUT, -1);
}

static void redirected_output(void)
{
    EXPECT(Fdup(STANDARD_HANDLES), E_BAD_HANDLE);
    EXPECT(Fforce(STANDARD_HANDLES, -1), E_BAD_HANDLE);
    EXPECT(Fforce(HANDLE_OUTPUT, HANDLE_INPUT), E_BAD_HANDLE);
    int32_t file = Fcreate("OUT.TXT", 0);
    int32_t output = redirect(HANDLE_OUTPUT, file), serial = redirect(HANDLE_SERIAL, file);
    int32_t printer = redirect(HANDLE_PRINTER, file);
    Cconws("one ");
    Cconout('2');
    Cauxout('3');
    Cprnout('4');
    EXPECT(Fwrite(HANDLE_OUTPUT, 1, " "), 1);
    EXPECT(run_child(print_and_redirect), E_OK);
    int32_t copy = Fdup(HANDLE_OUTPUT);
    EXPECT(Fwrite(copy, 1, "!"), 1);
    Fclose(copy);
    restore(HANDLE_OUTPUT, output);
    restore(HANDLE_SERIAL, serial);
    restore(HANDLE_PRINTER, printer);
    Cconws("\r\n");
    Fclose(file);
    EXPECT_TEXT(file_text("OUT.TXT"), "one 234 child!");
}

static void redirected_input(void)
{
    write_file("IN.TXT", "abcdline\r\n", 10);
    int32_t file = Fopen("IN.TXT", 0);
    int32_t input = redirect(HANDLE_INPUT, file), serial = redirect(HANDLE_SERIAL, file);
    EXPECT_TRUE(Cconis());
    EXPECT((uint8_t)Cconin(), 'a');
    EXPECT((uint8_t)Cnecin(), 'b');
    EXPECT((uint8_t)Crawcin(), 'c');
    EXPECT((uint8_t)Cauxin(), 'd');
    char line[12] = { 8 };
    Cconrs(line);
    EXPECT(memcmp(line + 1, "\4line", 5), 0);
    restore(HANDLE_INPUT, input);
    restore(HANDLE_SERIAL, serial);
    Fclose(file);
    EXPECT(Cconis(), 0);
}

void test_characters(void)
{
    console();
    devices();
    redirected_output();
    redirected_input();
}
