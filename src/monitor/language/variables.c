#include "monitor/language/variables.h"

#include <string.h>
#include <strings.h>

#include "monitor/parts.h"
#include "monitor/symbols/names.h"

static const char *const registers[REGISTER_COUNT] = {
    "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7", "a0",  "a1",
    "a2", "a3", "a4", "a5", "a6", "a7", "sr", "pc", "usp", "ssp",
};

typedef enum {
    CCR,
    FRAME,
    LINE,
    CYCLE,
    CLOCK,
    STOPWATCH,
    STOPWATCH_MIN,
    STOPWATCH_MAX,
    STOPWATCH_COUNT,
    BASEPAGE,
    TEXT,
    DATA,
    BSS,
    VARIABLE_COUNT,
} Variable;

static const char *const variables[VARIABLE_COUNT] = {
    "ccr",           "frame",           "line",     "cycle", "clock", "stopwatch", "stopwatch_min",
    "stopwatch_max", "stopwatch_count", "basepage", "text",  "data",  "bss",
};

int variables_find_register(const char *name)
{
    for (int i = 0; i < REGISTER_COUNT; i++)
        if (strcasecmp(name, registers[i]) == 0)
            return i;
    return strcasecmp(name, "sp") == 0 ? CPU_SP : -1;
}

static int64_t value_of(const Monitor *monitor, Variable variable)
{
    const Machine *machine = machine_of(monitor);
    switch (variable) {
    case CCR: return cpu_sr(cpu_of(monitor)) & 0xFF;
    case FRAME: return (int64_t)machine_frame_number(machine);
    case LINE: return machine_beam(machine).line;
    case CYCLE: return machine_beam(machine).cycle;
    case CLOCK: return machine_cycles(machine);
    case STOPWATCH: return monitor->stopwatch.last;
    case STOPWATCH_MIN: return monitor->stopwatch.shortest;
    case STOPWATCH_MAX: return monitor->stopwatch.longest;
    case STOPWATCH_COUNT: return monitor->stopwatch.count;
    case BASEPAGE: return program_running(monitor).basepage;
    case TEXT: return program_running(monitor).text;
    case DATA: return program_running(monitor).data;
    default: return program_running(monitor).bss;
    }
}

bool variables_find(const Monitor *monitor, const char *name, int64_t *value)
{
    int number = variables_find_register(name);
    if (number >= 0) {
        *value = register_value(cpu_of(monitor), (unsigned)number);
        return true;
    }
    for (Variable variable = 0; variable < VARIABLE_COUNT; variable++) {
        if (strcmp(name, variables[variable]) == 0) {
            *value = value_of(monitor, variable);
            return true;
        }
    }
    return false;
}

void variables_visit(const Monitor *monitor, void (*visit)(void *context, const char *name), void *context)
{
    for (size_t i = 0; i < monitor->symbols.count; i++)
        for (size_t j = 0; j < monitor->symbols.files[i].count; j++)
            visit(context, monitor->symbols.files[i].list[j].name);
    for (size_t i = 0; i < VARIABLE_COUNT; i++)
        visit(context, variables[i]);
    for (size_t i = 0; i < REGISTER_COUNT; i++)
        visit(context, registers[i]);
    for (size_t i = 0; i < known_address_count; i++)
        visit(context, known_addresses[i].name);
}
