#include "harness.h"

int32_t feature_id(const char *name);
int32_t feature_call(int32_t id, uint32_t argument);
void main(Basepage *basepage);

Basepage *own_basepage;
static int failures, checks;

void say(const char *text)
{
    feature_call(feature_id("NF_STDERR"), (uint32_t)text);
}

static void say_number(int32_t number)
{
    char text[12] = "", *start = text + sizeof text - 1;
    uint32_t rest = number < 0 ? -(uint32_t)number : (uint32_t)number;
    do
        *--start = (char)('0' + rest % 10);
    while ((rest /= 10) != 0);
    say(number < 0 ? "-" : "");
    say(start);
}

void expect(const char *file, int line, int32_t value, int32_t wanted)
{
    checks++;
    if (value == wanted)
        return;
    failures++;
    say(file);
    say(":");
    say_number(line);
    say(": ");
    say_number(value);
    say(" instead of ");
    say_number(wanted);
    say("\n");
}

void write_file(const char *path, const void *bytes, uint32_t size)
{
    int32_t handle = Fcreate(path, 0);
    EXPECT(Fwrite(handle, size, bytes), size);
    EXPECT(Fclose(handle), E_OK);
}

const char *file_text(const char *path)
{
    static char text[64];
    int32_t handle = Fopen(path, 0);
    if (handle < 0)
        return "?";
    int32_t size = Fread(handle, sizeof text - 1, text);
    text[size < 0 ? 0 : size] = '\0';
    Fclose(handle);
    return text;
}

void write_child(const char *path, int (*function)(Basepage *), uint32_t bss_size, uint32_t flags)
{
    enum { STEP = CHILD_SECOND_ADDRESS - 2 * 254 };
    const struct {
        uint16_t header[14], text[CHILD_TEXT_SIZE / 2];
        uint32_t data[CHILD_DATA_SIZE / 4];
        char symbols[CHILD_SYMBOLS_SIZE];
        uint32_t first_fixup;
        uint8_t steps[4];
    } file = {
        .header = { 0x601A, LONG(CHILD_TEXT_SIZE), LONG(CHILD_DATA_SIZE), LONG(bss_size),
                    LONG(CHILD_SYMBOLS_SIZE), 0, 0, LONG(flags), 0 },
        /* addq.l #4,sp; jsr function; move.w d0,-(sp); move.w #$4C,-(sp); trap #1 */
        .text = { 0x588F, 0x4EB9, LONG(function), 0x3F00, 0x3F3C, 0x004C, 0x4E41 },
        .data = { [0] = 2, [1] = 3, [CHILD_SECOND_ADDRESS / 4] = 4 },
        .symbols = "start",
        .first_fixup = CHILD_TEXT_SIZE,
        .steps = { 1, 1, STEP, 0 },
    };
    write_file(path, &file, sizeof file);
}

int32_t run_child(int (*function)(Basepage *))
{
    write_child("CHILD.PRG", function, 0, PROGRAM_FAST_LOAD);
    return Pexec(PEXEC_LOAD_AND_GO, "CHILD.PRG", "", NULL);
}

/* A file named for a test asks for that one alone. */
void main(Basepage *basepage)
{
    own_basepage = basepage;
    if (file_text("CHANGE")[0] != '?') {
        test_disk_change();
    } else if (file_text("FULL")[0] != '?') {
        test_full_disk();
    } else {
        test_memory();
        test_clock();
        test_files();
        test_folders();
        test_characters();
        test_processes();
    }
    say_number(checks);
    say(" checks, ");
    say_number(failures);
    say(" failed\n");
    feature_call(feature_id("NF_EXIT"), failures != 0);
}
