#include "bios/keyboard.h"
#include "bios/processor.h"
#include "gem/gem.h"
#include "include/os.h"
#include "line_a/line_a.h"
#include "line_a/mouse.h"

enum {
    APPL_INIT = 10,
    APPL_FIND = 13,
    APPL_YIELD = 17,
    APPL_EXIT = 19,
    EVNT_TIMER = 24,
    MENU_BAR = 30,
    FORM_DIAL = 51,
    GRAF_HANDLE = 77,
    GRAF_MOUSE = 78,
    GRAF_MKSTATE = 79,
    WIND_GET = 104,
    WIND_UPDATE = 107,
    WIND_NEW = 109,
    RSRC_FREE = 111,
};
enum { AES_VERSION = 0x0140, GLOBAL_PLANES = 10, DESKTOP_WORKSTATION = 1, PATIENCE = 1000 };

bool aes_started;
static bool program_known;

void gem_start(void)
{
    aes_started = true;
    line_a_lend_control_array();
}

void aes_reset(void)
{
    program_known = false;
    if (aes_started)
        line_a_lend_control_array();
}

/* The desktop starts a GEM program with the pointer showing. */
static int register_program(int16_t *global)
{
    global[0] = AES_VERSION;
    global[1] = 1; /* programs at a time */
    global[2] = 0; /* this one's number */
    global[GLOBAL_PLANES] = line_a.planes;
    if (!program_known && line_a.pointer_hidden == 1)
        mouse_show(true);
    program_known = true;
    return global[2];
}

static int box_height(void)
{
    return line_a.default_font->form_height + 3;
}

/* A box looks square, whatever the shape of a pixel. */
static int describe_characters(int16_t *out)
{
    out[1] = line_a.default_font->widest_cell;
    out[2] = line_a.default_font->form_height;
    out[3] = box_height() * line_a.abilities[4] / line_a.abilities[3];
    out[4] = box_height();
    return DESKTOP_WORKSTATION;
}

/* Every one of the AES's own shapes is the arrow here. */
static void change_pointer(const AesCall *call)
{
    enum { OWN_SHAPE = 255, HIDE, SHOW };
    switch (call->integers[0]) {
    case OWN_SHAPE: mouse_set_vdi_pointer(call->addresses[0]); break;
    case HIDE: mouse_hide(); break;
    case SHOW: mouse_show(false); break;
    default: mouse_set_pointer(&mouse_arrow); break;
    }
}

static void describe_mouse(int16_t *out)
{
    out[1] = line_a.mouse_x;
    out[2] = line_a.mouse_y;
    out[3] = line_a.mouse_buttons;
    out[4] = shift_state & 15;
}

/* Only the desktop's window exists: the screen below the menu bar. */
static bool describe_window(const int16_t *in, int16_t *out)
{
    enum { WORK_AREA = 4, FULL_AREA = 7, TOP_WINDOW = 10 };
    if (in[1] == TOP_WINDOW) {
        out[1] = 0;
        return true;
    }
    if (in[0] || in[1] < WORK_AREA || in[1] > FULL_AREA)
        return false;
    out[1] = 0;
    out[2] = in[1] == WORK_AREA || in[1] == FULL_AREA ? box_height() : 0;
    out[3] = line_a.width;
    out[4] = line_a.height - out[2];
    return true;
}

static void wait(const int16_t *in)
{
    uint32_t ticks = ((uint16_t)in[0] | (uint32_t)in[1] << 16) / 5;
    unsigned status = interrupts_off();
    for (uint32_t start = hz_200; hz_200 - start < ticks;)
        sleep_until_interrupt(status);
    set_status_register(status);
}

static bool is_offered(unsigned function)
{
    static const uint8_t functions[] = { APPL_INIT, APPL_FIND,   APPL_YIELD,  APPL_EXIT,  EVNT_TIMER,
                                         MENU_BAR,  FORM_DIAL,   GRAF_HANDLE, GRAF_MOUSE, GRAF_MKSTATE,
                                         WIND_GET,  WIND_UPDATE, WIND_NEW,    RSRC_FREE };
    for (unsigned i = 0; i < sizeof functions; i++)
        if (functions[i] == function)
            return true;
    return false;
}

/* As in TOS, a call from the AUTO folder does nothing: programs tell by that where they were started, or run
   straight through their dialogues. One that keeps asking is waiting for an answer that will never come. */
void aes_call(const AesCall *call)
{
    static uint16_t unanswered;
    unsigned function = (uint16_t)call->control[0];
    if (!is_offered(function) && (aes_started || ++unanswered % PATIENCE == 0))
        gem_refuse("AES", function);
    if (!aes_started)
        return;
    int16_t *out = call->integers_out;
    int result = 1;
    switch (function) {
    case APPL_INIT: result = register_program(call->global); break;
    case APPL_FIND: result = -1; break;
    case EVNT_TIMER: wait(call->integers); break;
    case GRAF_HANDLE: result = describe_characters(out); break;
    case GRAF_MOUSE: change_pointer(call); break;
    case GRAF_MKSTATE: describe_mouse(out); break;
    case WIND_GET:
        if (!describe_window(call->integers, out))
            gem_refuse("AES", WIND_GET);
        break;
    case MENU_BAR:
        if (call->integers[0])
            gem_refuse("AES", MENU_BAR);
        break;
    /* The rest claim the screen from other programs, or give it back; and there are no others. */
    default: break;
    }
    out[0] = result;
}
