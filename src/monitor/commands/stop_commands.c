#include <stdio.h>
#include <string.h>

#include "monitor/describe.h"
#include "monitor/language/command.h"
#include "monitor/language/expression.h"
#include "monitor/symbols/names.h"

enum { LAST_LINE = 500, LAST_CYCLE = 511, LAST_VECTOR = VECTOR_TRAP + 15 };

#define VECTOR_BIT(vector) ((uint64_t)1 << (vector))
#define FAULTS ((VECTOR_BIT(VECTOR_PRIVILEGE + 1) - VECTOR_BIT(VECTOR_BUS_ERROR)) | VECTOR_BIT(VECTOR_LINE_F))

static const struct {
    const char *name;
    uint64_t vectors;
} exceptions[] = {
    { "faults", FAULTS },
    { "bus", VECTOR_BIT(VECTOR_BUS_ERROR) },
    { "address", VECTOR_BIT(VECTOR_ADDRESS_ERROR) },
    { "illegal", VECTOR_BIT(VECTOR_ILLEGAL) },
    { "divide", VECTOR_BIT(VECTOR_DIVIDE_BY_ZERO) },
    { "chk", VECTOR_BIT(VECTOR_CHK) },
    { "trapv", VECTOR_BIT(VECTOR_TRAPV) },
    { "privilege", VECTOR_BIT(VECTOR_PRIVILEGE) },
    { "trace", VECTOR_BIT(VECTOR_TRACE) },
    { "linea", VECTOR_BIT(VECTOR_LINE_A) },
    { "linef", VECTOR_BIT(VECTOR_LINE_F) },
    { "hbl", VECTOR_BIT(VECTOR_SPURIOUS + 2) },
    { "vbl", VECTOR_BIT(VECTOR_SPURIOUS + 4) },
    { "mfp", VECTOR_BIT(VECTOR_SPURIOUS + 6) },
    { "gemdos", VECTOR_BIT(VECTOR_TRAP + 1) },
    { "gem", VECTOR_BIT(VECTOR_TRAP + 2) },
    { "bios", VECTOR_BIT(VECTOR_TRAP + 13) },
    { "xbios", VECTOR_BIT(VECTOR_TRAP + 14) },
};

static void print_stop(Monitor *monitor, const Stop *stop)
{
    static const char *const directions[] = { [WATCH_READ] = "read ", [WATCH_WRITE] = "write ", "" };
    Description address = describe_address(monitor, stop->address);
    const char *place = stop->unplaced ? stop->place : address.text;
    monitor_print(monitor, "%d: ", stop->number);
    switch (stop->kind) {
    case STOP_BREAK: monitor_print(monitor, "break %s", place); break;
    case STOP_WATCH:
        monitor_print(monitor, "watch %s%s %u", directions[stop->directions], place, stop->length);
        break;
    case STOP_BEAM: monitor_print(monitor, "catch beam %d %d", stop->beam.line, stop->beam.cycle); break;
    case STOP_PROGRAM: monitor_print(monitor, "catch program"); break;
    case STOP_EXCEPTION:
        monitor_print(monitor, "catch %s",
                      stop->vectors == FAULTS ? "faults"
                                              : exception_name((unsigned)__builtin_ctzll(stop->vectors)));
        break;
    }
    monitor_print(monitor, "%s%s%s%s\n", *stop->condition ? " if " : "", stop->condition,
                  stop->unplaced ? ", once its program starts" : "", stop->disabled ? " (disabled)" : "");
}

/* Checks an expression and keeps its text. */
static bool take_expression(Arguments *arguments, const char *name, Expression *expression,
                            char text[STOP_TEXT_SIZE])
{
    if (!arguments_are_left(arguments))
        return arguments_refuse(arguments, "%s is missing", name);
    expression->text = arguments->rest;
    expression->check_only = true;
    if (!expression_evaluate(arguments->monitor, expression, arguments->error))
        return false;
    arguments->rest = expression->end;
    return snprintf(text, STOP_TEXT_SIZE, "%.*s", (int)(expression->end - expression->text),
                    expression->text) < STOP_TEXT_SIZE ||
           error_set(arguments->error, "%s is longer than %d characters", name, STOP_TEXT_SIZE - 1);
}

static bool take_place(Arguments *arguments, Stop *stop)
{
    Expression expression = { .in_list = true };
    const char *start = arguments->rest;
    bool parsed = take_expression(arguments, "ADDR", &expression, stop->place);
    stop->unplaced = parsed && expression.unplaced;
    if (!stop->unplaced) {
        arguments->rest = start;
        if (!(stop->kind == STOP_BREAK ? arguments_code_address : arguments_address)(arguments,
                                                                                     &stop->address) ||
            !parsed)
            return false;
    }
    if (!expression.moves_with_program)
        stop->place[0] = '\0';
    return true;
}

/* Takes any condition, and then sets the stop. */
static bool finish_stop(Arguments *arguments, Stop *stop)
{
    Expression condition = { 0 };
    if (arguments_keyword(arguments, "if") &&
        (!take_expression(arguments, "EXPR", &condition, stop->condition) ||
         !expression_is_whole(&condition, arguments->error)))
        return false;
    const Stop *added =
        arguments_end(arguments) ? stops_add(arguments->monitor, stop, arguments->error) : NULL;
    if (added)
        print_stop(arguments->monitor, added);
    return added != NULL;
}

static bool set_breakpoint(Monitor *monitor, Arguments *arguments)
{
    (void)monitor;
    Stop stop = { .kind = STOP_BREAK };
    return take_place(arguments, &stop) && finish_stop(arguments, &stop);
}

static bool set_watchpoint(Monitor *monitor, Arguments *arguments)
{
    (void)monitor;
    Stop stop = { .kind = STOP_WATCH };
    stop.directions = arguments_keyword(arguments, "read")    ? WATCH_READ
                      : arguments_keyword(arguments, "write") ? WATCH_WRITE
                                                              : WATCH_READ | WATCH_WRITE;
    int64_t length = 1;
    if (!take_place(arguments, &stop) ||
        !arguments_optional(arguments, "BYTES", 1, CPU_ADDRESS_MASK + 1, &length))
        return false;
    stop.length = (uint32_t)length;
    return finish_stop(arguments, &stop);
}

static bool take_exceptions(Arguments *arguments, Stop *stop)
{
    for (size_t i = 0; i < COUNT_OF(exceptions); i++) {
        stop->vectors = exceptions[i].vectors;
        if (arguments_keyword(arguments, exceptions[i].name))
            return true;
    }
    int64_t number = 0;
    bool is_trap = arguments_keyword(arguments, "trap");
    if (!is_trap && !arguments_keyword(arguments, "vector"))
        return arguments_refuse(arguments, "'help catch' lists what can be caught");
    if (is_trap && !arguments_are_left(arguments) && *arguments->rest == '#')
        arguments->rest++;
    if (!arguments_number(arguments, "N", is_trap ? 0 : VECTOR_BUS_ERROR, is_trap ? 15 : LAST_VECTOR,
                          &number))
        return false;
    stop->vectors = VECTOR_BIT(is_trap ? VECTOR_TRAP + number : number);
    return true;
}

static bool set_catch(Monitor *monitor, Arguments *arguments)
{
    (void)monitor;
    Stop stop = { .kind = STOP_EXCEPTION };
    if (arguments_keyword(arguments, "program")) {
        stop.kind = STOP_PROGRAM;
    } else if (arguments_keyword(arguments, "beam")) {
        int64_t line = 0, cycle = 0;
        if (!arguments_number(arguments, "LINE", 0, LAST_LINE, &line) ||
            !arguments_optional(arguments, "CYCLE", 0, LAST_CYCLE, &cycle))
            return false;
        stop.kind = STOP_BEAM;
        stop.beam = (BeamPosition){ (int)line, (int)cycle };
    } else if (!take_exceptions(arguments, &stop)) {
        return false;
    }
    return finish_stop(arguments, &stop);
}

static bool list_stops(Monitor *monitor, Arguments *arguments)
{
    if (!arguments_end(arguments))
        return false;
    for (size_t i = 0; i < monitor->stops.count; i++)
        if (!monitor->stops.list[i].for_gdb)
            print_stop(monitor, &monitor->stops.list[i]);
    if (monitor->stops.count == 0)
        monitor_print(monitor, "No stops are set.\n");
    return true;
}

/* Deletes, disables or enables, as the command's name says. */
static bool change_stops(Monitor *monitor, Arguments *arguments)
{
    int64_t number = 0;
    if (!arguments_keyword(arguments, "all") && !arguments_optional(arguments, "N", 1, INT32_MAX, &number))
        return false;
    if (!arguments_end(arguments))
        return false;
    bool found = false;
    for (size_t i = monitor->stops.count; i-- > 0;) {
        Stop *stop = &monitor->stops.list[i];
        if (stop->for_gdb || (number && stop->number != number))
            continue;
        found = true;
        stop->disabled = strcmp(arguments->command->name, "disable") == 0;
        if (strcmp(arguments->command->name, "delete") == 0)
            stops_remove(monitor, i);
    }
    stops_update(monitor);
    return found || !number ||
           error_set(arguments->error, "there is no stop %d; 'stops' lists them", (int)number);
}

static const Command commands[] = {
    { "break", "b", "ADDR [if EXPR]", "stop before the instruction there", set_breakpoint, 0, NULL },
    { "watch", "w", "[read|write] ADDR [BYTES] [if EXPR]", "stop after an access by the CPU, blitter or DMA",
      set_watchpoint, 0,
      "One byte, read or written, unless told. Prefetches and the video's and sound's fetches do not "
      "count." },
    { "catch", NULL, "EVENT [if EXPR]", "stop on an exception, the beam or a new program", set_catch, 0,
      "EVENT is one of:\n"
      "  beam LINE [CYCLE]   after the step in which the beam gets there\n"
      "  program             before a program's first instruction\n"
      "  bus address illegal divide chk trapv privilege linef, or faults for all of these\n"
      "  trace linea hbl vbl mfp gemdos gem bios xbios, trap N, vector N\n"
      "An exception stops before its handler. Its condition sees the registers from before the frame is "
      "stacked." },
    { "stops", NULL, "", "list them", list_stops, 0, NULL },
    { "delete", NULL, "[N]", "remove one, or all", change_stops, 0, NULL },
    { "disable", NULL, "[N]", "switch one off, or all", change_stops, 0, NULL },
    { "enable", NULL, "[N]", "and on again", change_stops, 0, NULL },
};

const CommandGroup stop_commands = { "Stopping", commands, COUNT_OF(commands) };
