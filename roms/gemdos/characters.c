/* Character input and output, on a device or on a file that stands in for one. */
#include "gemdos/gemdos.h"

#define CONTROL(letter) ((letter) - '@')

enum {
    READY = -1,
    END_OF_FILE = 0xFF1A,
    RAW_INPUT = 0xFF,
    DELETE = 0x7F,
    TAB_WIDTH = 8,
    STATUS_INTERRUPTED = -32,
    IOREC_KEYBOARD = 1,
    KEY_SIZE = 4,
};

static const IoRecord *keyboard;
static uint8_t column;

void characters_init(void)
{
    keyboard = Iorec(IOREC_KEYBOARD);
}

static int device_of(int stream)
{
    return stream - STREAM_PRINTER + DEVICE_PRINTER;
}

/* Through the trap, for the sake of those who watch processes end. */
static void interrupt_program(void)
{
    Pterm(STATUS_INTERRUPTED);
}

/* Control-C ends a program that is printing, and Control-S holds it until Control-Q. Other keys stay queued.
 */
static void obey_control_keys(void)
{
    if (keyboard->head == keyboard->tail)
        return;
    int next = keyboard->head + KEY_SIZE < keyboard->size ? keyboard->head + KEY_SIZE : 0;
    uint8_t key = keyboard->buffer[next + KEY_SIZE - 1];
    if (key != CONTROL('C') && key != CONTROL('S'))
        return;
    while (Bconstat(DEVICE_CONSOLE))
        Bconin(DEVICE_CONSOLE);
    while (key != CONTROL('C') && key != CONTROL('Q'))
        key = (uint8_t)Bconin(DEVICE_CONSOLE);
    if (key == CONTROL('C'))
        interrupt_program();
}

int32_t character_can_read(int handle)
{
    int stream = stream_of(handle);
    if (stream > 0)
        return file_at_end(stream) ? 0 : READY;
    return Bconstat(device_of(stream)) ? READY : 0;
}

int32_t character_can_write(int handle)
{
    int stream = stream_of(handle);
    return stream > 0 || Bcostat(device_of(stream)) ? READY : 0;
}

int32_t character_write_raw(int handle, unsigned character)
{
    int stream = stream_of(handle);
    uint8_t byte = (uint8_t)character;
    if (stream > 0)
        return file_write(stream, &byte, 1) == 1 ? READY : 0;
    return Bconout(device_of(stream), byte);
}

int32_t character_write(int handle, unsigned character)
{
    uint8_t byte = (uint8_t)character;
    if (stream_of(handle) != STREAM_CONSOLE)
        return character_write_raw(handle, byte);
    obey_control_keys();
    if (byte == '\t') {
        do
            Bconout(DEVICE_CONSOLE, ' ');
        while (++column % TAB_WIDTH != 0);
        return E_OK;
    }
    Bconout(DEVICE_CONSOLE, byte);
    if (byte >= ' ')
        column++;
    else if (byte == '\r')
        column = 0;
    else if (byte == '\b')
        column--;
    return E_OK;
}

int32_t character_read(int handle, InputKind kind)
{
    int stream = stream_of(handle);
    uint8_t byte;
    if (stream > 0)
        return file_read(stream, &byte, 1) == 1 ? byte : END_OF_FILE;
    int32_t key = Bconin(device_of(stream));
    if (kind != INPUT_RAW && (uint8_t)key == CONTROL('C'))
        interrupt_program();
    if (kind == INPUT_ECHOED)
        character_write(handle, (uint8_t)key);
    return key;
}

int32_t dos_crawio(unsigned character)
{
    if (character != RAW_INPUT) {
        character_write_raw(HANDLE_OUTPUT, character);
        return E_OK;
    }
    return character_can_read(HANDLE_INPUT) ? character_read(HANDLE_INPUT, INPUT_RAW) : 0;
}

int32_t device_write(int handle, const char *buffer, uint32_t size)
{
    bool is_printer = stream_of(handle) == STREAM_PRINTER;
    for (uint32_t i = 0; i < size; i++)
        if (!character_write(handle, (uint8_t)buffer[i]) && is_printer)
            return (int32_t)i;
    return (int32_t)size;
}

int32_t dos_cconws(const char *text)
{
    return device_write(HANDLE_OUTPUT, text, strlen(text));
}

/* A control character shows as two: ^A. */
static void echo(int handle, uint8_t character)
{
    if (character < ' ')
        character_write(handle, '^');
    character_write(handle, character < ' ' ? character + '@' : character);
}

static void rub_out(int handle, uint8_t character)
{
    for (int width = character < ' ' ? 2 : 1; width > 0; width--)
        device_write(handle, "\b \b", 3);
}

static int32_t edit_line(int handle, char *line, uint32_t size)
{
    uint32_t length = 0;
    while (length < size) {
        uint8_t key = (uint8_t)character_read(handle, INPUT_QUIET);
        if (key == '\r' || key == '\n') {
            character_write(handle, '\r');
            break;
        }
        if (key == '\b' || key == DELETE) {
            if (length > 0)
                rub_out(handle, line[--length]);
        } else if (key == CONTROL('X') || key == CONTROL('U')) {
            while (length > 0)
                rub_out(handle, line[--length]);
        } else if (key == CONTROL('R')) {
            device_write(handle, "#\r\n", 3);
            for (uint32_t i = 0; i < length; i++)
                echo(handle, line[i]);
        } else {
            echo(handle, line[length++] = (char)key);
        }
    }
    return (int32_t)length;
}

int32_t device_read(int handle, char *buffer, uint32_t size)
{
    if (stream_of(handle) == STREAM_CONSOLE && size != 1)
        return edit_line(handle, buffer, size);
    InputKind kind = stream_of(handle) == STREAM_CONSOLE ? INPUT_ECHOED : INPUT_RAW;
    for (uint32_t i = 0; i < size; i++)
        buffer[i] = (char)character_read(handle, kind);
    return (int32_t)size;
}

int32_t dos_cconrs(uint8_t *buffer)
{
    uint8_t *line = buffer + 2, length = 0;
    if (stream_of(HANDLE_INPUT) < 0) {
        buffer[1] = (uint8_t)edit_line(HANDLE_INPUT, (char *)line, buffer[0]);
        return E_OK;
    }
    while (length < buffer[0]) {
        int32_t character = character_read(HANDLE_INPUT, INPUT_RAW);
        if (character == END_OF_FILE || character == '\n')
            break;
        if (character != '\r')
            line[length++] = (uint8_t)character;
    }
    buffer[1] = length;
    return E_OK;
}
