#include "bios/printer.h"

#include "bios/processor.h"
#include "bios/screen.h"
#include "bios/serial.h"
#include "bios/sound.h"
#include "include/hardware.h"

enum { ON_SERIAL_PORT = 0x10, MIXER_PORT_B_OUT = 0x80, POLLS_IN_A_SECOND = 120000, ESCAPE = 0x1B, PINS = 8 };

static int16_t settings;

int printer_configure(int configuration)
{
    int old = settings;
    if (configuration >= 0)
        settings = configuration;
    return old;
}

int32_t printer_ready(void)
{
    return BYTE_AT(MFP_GPIP) & GPIP_PRINTER_BUSY ? 0 : -1;
}

int32_t printer_put(uint8_t byte)
{
    if (settings & ON_SERIAL_PORT)
        return serial_put(byte);
    for (int polls = POLLS_IN_A_SECOND; !printer_ready(); polls--)
        if (!polls)
            return 0;
    ym_write(YM_MIXER, ym_read(YM_MIXER) | MIXER_PORT_B_OUT);
    ym_write(YM_PORT_B, byte);
    ym_change_port(PORT_NOT_STROBE, 0);
    ym_change_port(PORT_NOT_STROBE, PORT_NOT_STROBE);
    return -1;
}

static bool print(const uint8_t *bytes, unsigned count)
{
    while (count--)
        if (!printer_put(*bytes++))
            return false;
    return true;
}

/* Every colour but the background's is ink. */
static bool has_ink(const PrintBlock *block, unsigned x, unsigned y)
{
    unsigned planes = 4 >> block->resolution;
    unsigned line_words = (block->left_margin + block->width + block->right_margin) / 16 * planes;
    x += block->first_pixel;
    const uint16_t *words = (const uint16_t *)block->data + y * line_words + x / 16 * planes;
    unsigned ink = 0;
    while (planes--)
        ink |= *words++;
    return ink & 0x8000 >> x % 16;
}

static bool print_band(const PrintBlock *block, unsigned top)
{
    if (!print((const uint8_t[]){ ESCAPE, 'L', block->width, block->width >> 8 }, 4))
        return false;
    for (unsigned x = 0; x < block->width; x++) {
        uint8_t pins = 0;
        for (unsigned y = top; y < top + PINS; y++)
            pins = pins << 1 | (y < block->height && has_ink(block, x, y));
        if (!printer_put(pins))
            return false;
    }
    return print((const uint8_t[]){ '\r', ESCAPE, 'J', 3 * PINS }, 4);
}

bool printer_print_block(const PrintBlock *block)
{
    if (!block->height)
        return print(block->data, block->width);
    if (block->resolution > RESOLUTION_HIGH)
        return false;
    for (unsigned top = 0; top < block->height; top += PINS)
        if (!print_band(block, top))
            return false;
    return true;
}

static void print_screen(void)
{
    unsigned resolution = screen_resolution();
    PrintBlock block = {
        .data = v_bas_ad,
        .width = resolution == RESOLUTION_LOW ? 320 : 640,
        .height = resolution == RESOLUTION_HIGH ? 400 : 200,
        .resolution = resolution,
    };
    printer_print_block(&block);
}

void printer_dump_screen(void)
{
    call_plain(dump_vec);
    dumpflg = -1;
}

void printer_init(void)
{
    dumpflg = -1;
    dump_vec = print_screen;
}
