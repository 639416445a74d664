#include "monitor/symbols/programs.h"

#include <string.h>

#include "monitor/language/command.h"
#include "monitor/symbols/names.h"

enum {
    BASEPAGE_SIZE = 256,
    BASEPAGE_SEGMENTS = 8,
    SYSBASE = 0x4F2,
    HEADER_VERSION = 2,
    HEADER_ORIGINAL = 8,
    HEADER_COUNTRY = 0x1C,
    HEADER_RUN = 0x28, /* from TOS 1.02 on */
    TOS_100_RUN = 0x602C,
    SPANISH_TOS_100_RUN = 0x873C,
    SPAIN = 4,
    PEXEC = 0x4B,
    LONGEST_LOAD = 120 * 50, /* in frames: a whole floppy, with time to spare */
};

static RunningProgram program_at(const Monitor *monitor, uint32_t basepage)
{
    if (basepage == 0 || monitor_peek(monitor, basepage, 4) != basepage)
        return (RunningProgram){ 0 };
    uint32_t fields[6];
    for (uint32_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = monitor_peek(monitor, basepage + BASEPAGE_SEGMENTS + 4 * i, 4);
    return (RunningProgram){ basepage, fields[0], fields[1], fields[2], fields[3], fields[4], fields[5] };
}

RunningProgram program_running(const Monitor *monitor)
{
    uint32_t header = monitor_peek(monitor, monitor_peek(monitor, SYSBASE, 4) + HEADER_ORIGINAL, 4);
    uint32_t run = monitor_peek(monitor, header + HEADER_VERSION, 2) >= 0x102
                       ? monitor_peek(monitor, header + HEADER_RUN, 4)
                   : monitor_peek(monitor, header + HEADER_COUNTRY, 2) >> 1 == SPAIN ? SPANISH_TOS_100_RUN
                                                                                     : TOS_100_RUN;
    return program_at(monitor, monitor_peek(monitor, run, 4));
}

RunningProgram program_starting(const Monitor *monitor)
{
    const Cpu *cpu = cpu_of(monitor);
    uint32_t basepage = pc_of(monitor) - BASEPAGE_SIZE;
    if (cpu->supervisor || !cpu_will_execute(cpu) || monitor_peek(monitor, cpu_usp(cpu) + 4, 4) != basepage)
        return (RunningProgram){ 0 };
    RunningProgram program = program_at(monitor, basepage);
    return program.text == pc_of(monitor) ? program : (RunningProgram){ 0 };
}

/* ---- Placing symbols ---- */

static bool belongs_to(const SymbolFile *file, RunningProgram program)
{
    if (!file->follows_program || !program.basepage || program.text != program.basepage + BASEPAGE_SIZE ||
        !program.text_size)
        return false;
    if (!file->text_size)
        return !file->placed;
    return file->text_size == program.text_size && file->data_size == program.data_size &&
           file->bss_size == program.bss_size;
}

static void place_symbols(Monitor *monitor, RunningProgram program)
{
    for (SymbolFile *file = monitor->symbols.files; file < monitor->symbols.files + monitor->symbols.count;
         file++) {
        if (belongs_to(file, program)) {
            file->base = program.text;
            file->placed = true;
        }
    }
    stops_follow_symbols(monitor);
}

static void update_watch(Monitor *monitor, int frames_left);

static void look_for_start(void *context)
{
    Monitor *monitor = context;
    RunningProgram program = program_starting(monitor);
    if (program.basepage) {
        place_symbols(monitor, program);
        update_watch(monitor, 0);
    }
}

static void count_frame(void *context)
{
    Monitor *monitor = context;
    update_watch(monitor, monitor->program_watch.frames_left - 1);
}

static void look_for_pexec(void *context, unsigned vector, uint32_t address)
{
    (void)address;
    Monitor *monitor = context;
    if (vector == VECTOR_TRAP + 1 && monitor_peek(monitor, cpu_of(monitor)->registers[CPU_SP], 2) == PEXEC)
        update_watch(monitor, LONGEST_LOAD);
}

static void update_watch(Monitor *monitor, int frames_left)
{
    bool wanted = false;
    for (size_t i = 0; i < monitor->symbols.count; i++)
        wanted |= monitor->symbols.files[i].follows_program;
    bool loading = wanted && frames_left > 0;
    ProgramWatch *watch = &monitor->program_watch;
    watch->frames_left = frames_left;
    watch->probe = (Probe){
        .context = monitor,
        .exception = wanted ? look_for_pexec : NULL,
        .arrive = loading ? look_for_start : NULL,
        .frame = loading ? count_frame : NULL,
    };
    runner_attach(&monitor->runner, &watch->probe);
}

void program_watch_open(Monitor *monitor, const char *path)
{
    Error ignored;
    if (path)
        symbols_load(&monitor->symbols, path, &ignored);
    /* Attached first, it places a breakpoint on a program's first instruction in time for it. */
    update_watch(monitor, 0);
    program_watch_catch_up(monitor);
}

void program_watch_catch_up(Monitor *monitor)
{
    place_symbols(monitor, program_running(monitor));
}

/* ---- Commands ---- */

static void describe_file(Monitor *monitor, const SymbolFile *file)
{
    monitor_print(monitor, "%s: %zu symbols", file->path, file->count);
    if (!file->placed)
        monitor_print(monitor, ", to be placed when the program starts");
    else if (file->base)
        monitor_print(monitor, ", from $%06x", file->base);
    monitor_print(monitor, "\n");
}

static bool load_symbols(Monitor *monitor, Arguments *arguments)
{
    char path[FILE_PATH_SIZE];
    if (!arguments_path(arguments, path))
        return false;
    bool follows = arguments_keyword(arguments, "program"), fixed = !follows && arguments_are_left(arguments);
    uint32_t base = 0;
    if ((fixed && !arguments_address(arguments, &base)) || !arguments_end(arguments))
        return false;
    SymbolFile *file = symbols_load(&monitor->symbols, path, arguments->error);
    if (!file)
        return false;
    file->base = base;
    file->follows_program = follows || (file->follows_program && !fixed);
    file->placed = !file->follows_program;
    program_watch_catch_up(monitor);
    update_watch(monitor, file->placed ? monitor->program_watch.frames_left : LONGEST_LOAD);
    describe_file(monitor, file);
    return true;
}

static bool symbols(Monitor *monitor, Arguments *arguments)
{
    if (arguments_keyword(arguments, "clear")) {
        if (!arguments_end(arguments))
            return false;
        symbols_clear(&monitor->symbols);
        update_watch(monitor, 0);
        return true;
    }
    if (arguments_are_left(arguments))
        return load_symbols(monitor, arguments);
    for (size_t i = 0; i < monitor->symbols.count; i++)
        describe_file(monitor, &monitor->symbols.files[i]);
    if (monitor->symbols.count == 0)
        monitor_print(monitor, "No symbols are loaded.\n");
    return true;
}

static bool names(Monitor *monitor, Arguments *arguments)
{
    char part[256] = "";
    if ((arguments_are_left(arguments) && !arguments_text(arguments, "TEXT", part, sizeof part)) ||
        !arguments_end(arguments))
        return false;
    for (const SymbolFile *file = monitor->symbols.files;
         file < monitor->symbols.files + monitor->symbols.count; file++)
        for (const Symbol *symbol = file->list; symbol < file->list + file->count; symbol++)
            if (strstr(symbol->name, part))
                monitor_print(monitor, "%c$%06x  %s\n",
                              symbol->is_constant ? '='
                              : file->placed      ? ' '
                                                  : '+',
                              symbol_address(file, symbol), symbol->name);
    for (const KnownAddress *known = known_addresses; known < known_addresses + known_address_count; known++)
        if ((*part || !monitor->symbols.count) && strstr(known->name, part))
            monitor_print(monitor, " $%06x  %s\n", known->address, known->name);
    return true;
}

static const Command commands[] = {
    { "symbols", NULL, "[FILE [ADDR|program]|clear]", "load symbols, list the files, or drop them", symbols,
      COMMAND_TAKES_FILE,
      "FILE is a program (DRI, GST, a.out or ELF table), an ELF file, or a list such as nm writes.\n"
      "A program's symbols, and those of ELF linked at 0, are placed when it starts. 'program' does\n"
      "that for any file; ADDR is added to the values instead." },
    { "names", NULL, "[TEXT]", "list the symbols and known addresses with TEXT in them", names, 0, NULL },
};

const CommandGroup symbol_commands = { "Symbols", commands, COUNT_OF(commands) };
