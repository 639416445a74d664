/* "Who last wrote this?" The past is run again until it tells, and the machine then returns to the present.
 */

#include "host/capture/screenshot.h"
#include "monitor/describe.h"
#include "monitor/language/command.h"

enum { RESET_VECTOR = 0, MEMORY_CONFIG = 0xFF8000 };

typedef struct {
    Monitor *monitor;
    uint32_t address, length;
    /* For a pixel: only a write that changes this bit of one of the words counts. */
    uint16_t bit, words[PIXEL_PLANE_LIMIT];

    BusAccess access;
    uint32_t instruction;
} Inquiry;

static void note_words(void *context)
{
    Inquiry *inquiry = context;
    for (uint32_t i = 0; inquiry->bit && i < inquiry->length / 2; i++)
        inquiry->words[i] = (uint16_t)monitor_peek(inquiry->monitor, inquiry->address + 2 * i, 2);
}

static void note_write(void *context, const BusAccess *access)
{
    Inquiry *inquiry = context;
    /* A reset and the MMU's setting change what is at an address without writing to it. */
    if (access->address == RESET_VECTOR || access->address == MEMORY_CONFIG)
        note_words(inquiry);
    uint32_t beyond_first = access_size(access) - 1;
    if (access->kind != CYCLE_WRITE || access->data == BUS_ERROR ||
        access_address(access) + beyond_first - inquiry->address >= inquiry->length + beyond_first)
        return;
    if (inquiry->bit) {
        uint16_t *word = &inquiry->words[(access->address - inquiry->address) / 2], before = *word;
        *word = (uint16_t)monitor_peek(inquiry->monitor, access->address, 2);
        if (!((*word ^ before) & inquiry->bit))
            return;
    }
    inquiry->access = *access;
    inquiry->instruction = cpu_instruction_address(cpu_of(inquiry->monitor));
    runner_stop(&inquiry->monitor->runner);
}

static bool answer(Inquiry *inquiry, const char *otherwise, Error *error)
{
    Monitor *monitor = inquiry->monitor;
    Probe probe = { .context = inquiry, .begin = note_words, .access = note_write };
    Search search = { .probe = &probe, .count = 1, .includes_now = true };
    if (!runner_search_back(&monitor->runner, &search, error))
        return false;
    if (!search.found) {
        monitor_print(monitor, "%s since history began.\n", otherwise);
        return true;
    }
    monitor_print(monitor, "By %s, %s\n", describe_time(monitor).text,
                  describe_access(monitor, &inquiry->access).text);
    if (inquiry->access.master == MASTER_CPU || inquiry->access.master == MASTER_BLITTER) {
        monitor_print(monitor, "%s %s\n", inquiry->access.master == MASTER_CPU ? "in" : "with the CPU at",
                      describe_address(monitor, inquiry->instruction).text);
        describe_listing_line(monitor, inquiry->instruction);
    }
    return true;
}

/* ---- Pixels ---- */

typedef struct {
    Monitor *monitor;
    int x, y;
    uint32_t line_address; /* the video counter as the line under way began */
    PixelSource source;
    Cycles drawn_at; /* 0 until it has been */
} PixelHunt;

static void look_at_line(void *context, int length)
{
    PixelHunt *hunt = context;
    const Machine *machine = machine_of(hunt->monitor);
    if (machine_find_pixel(machine, length, hunt->line_address, hunt->x, hunt->y, &hunt->source))
        hunt->drawn_at = machine_cycles(machine);
    hunt->line_address = machine_video_counter(machine);
}

static bool who_drew(Monitor *monitor, int x, int y, Error *error)
{
    Runner *runner = &monitor->runner;
    PixelHunt hunt = { .monitor = monitor, .x = x, .y = y };
    Probe probe = { .context = &hunt, .line = look_at_line };
    Cycles now = runner_now(runner);
    if (!runner_replay(runner, now - FRAME_CYCLES - FRAME_CYCLES / 8, now, &probe, error))
        return false;
    if (!hunt.drawn_at || !hunt.source.planes) {
        monitor_print(monitor,
                      hunt.drawn_at
                          ? "That pixel is border or blank: 'who palette 2' tells who set its colour.\n"
                          : "That pixel has not been drawn yet.\n");
        return true;
    }
    PixelSource source = hunt.source;
    monitor_print(monitor, "That pixel is colour %u: bit %u of the %u word%s at %s\n", source.colour,
                  source.bit, source.planes, source.planes == 1 ? "" : "s",
                  describe_address(monitor, source.address).text);
    Inquiry inquiry = { .monitor = monitor,
                        .address = source.address,
                        .length = 2 * source.planes,
                        .bit = (uint16_t)(1 << source.bit) };
    return runner_seek(runner, hunt.drawn_at, error) && answer(&inquiry, "Nothing has changed it", error);
}

static bool who(Monitor *monitor, Arguments *arguments)
{
    Cycles origin = runner_now(&monitor->runner);
    bool answered;
    if (arguments_keyword(arguments, "pixel")) {
        MachinePicture picture = machine_picture(machine_of(monitor));
        int height = screenshot_height(picture);
        int64_t x, y;
        answered = arguments_number(arguments, "X", 0, picture.width - 1, &x) &&
                   arguments_number(arguments, "Y", 0, height - 1, &y) && arguments_end(arguments) &&
                   who_drew(monitor, (int)x, (int)y * picture.height / height, arguments->error);
    } else {
        Inquiry inquiry = { .monitor = monitor };
        int64_t length = 1;
        if (!arguments_address(arguments, &inquiry.address) ||
            !arguments_optional(arguments, "BYTES", 1, CPU_ADDRESS_MASK + 1, &length))
            return false;
        inquiry.length = (uint32_t)length;
        answered =
            arguments_end(arguments) && answer(&inquiry, "Nothing has written there", arguments->error);
    }
    Error later_error;
    return runner_seek(&monitor->runner, origin, answered ? arguments->error : &later_error) && answered;
}

static const Command commands[] = {
    { "who", NULL, "ADDR [BYTES] | pixel X Y", "who last wrote there, or drew that pixel", who, 0,
      "X and Y are as in a screenshot. The machine stays where it is; to go there, use 'watch write' and "
      "'reverse'." },
};

const CommandGroup who_commands = { NULL, commands, COUNT_OF(commands) };
