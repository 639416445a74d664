#include "monitor/views/call_log.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "monitor/describe.h"
#include "monitor/language/command.h"

enum { CALL_LENGTH = 2 /* in bytes, of every kind */ };

static LoggedCall *call_numbered(const CallLog *log, size_t number)
{
    return &log->calls[number % CALL_LOG_SIZE];
}

size_t call_log_count(const Monitor *monitor)
{
    const CallLog *log = &monitor->call_log;
    size_t end = log->end;
    while (end > log->first && call_numbered(log, end - 1)->time >= runner_now(&monitor->runner))
        end--;
    return end - log->first;
}

const LoggedCall *call_log_at(const Monitor *monitor, size_t index)
{
    return call_numbered(&monitor->call_log, monitor->call_log.first + index);
}

Description describe_call_result(const Monitor *monitor, const LoggedCall *call)
{
    /* It may be a count, an error or an address. */
    enum { SMALL = 1000, LARGE = 0x10000 };
    Description description = { "" };
    int32_t result = (int32_t)call->result;
    bool returned = call->returned_at <= runner_now(&monitor->runner);
    if (returned && result > -SMALL && result < LARGE)
        describe_add(&description, " = %d", result);
    if (returned && (result <= -SMALL || result >= SMALL))
        describe_add(&description, " = $%x", call->result);
    if (call->repeats)
        describe_add(&description, " (%u times)", call->repeats + 1);
    return description;
}

static void print_call(Monitor *monitor, const LoggedCall *call)
{
    monitor_print(monitor, "frame %-6" PRIu64 " $%06x  %-6s %s%s\n", call->frame, call->address,
                  layer_name(call->layer), call->text, describe_call_result(monitor, call).text);
}

/* ---- Listening ---- */

static void arrive(void *context);

/* The machine goes step by step only while a result is awaited. */
static void set_depth(Monitor *monitor, size_t depth)
{
    CallLog *log = &monitor->call_log;
    log->depth = depth;
    log->probe.arrive = depth ? arrive : NULL;
    runner_attach(&monitor->runner, &log->probe);
}

/* So that a loop which polls the keyboard does not push all else out. */
static void fold_repeat(CallLog *log)
{
    if (log->end - log->first < 2)
        return;
    LoggedCall *earlier = call_numbered(log, log->end - 2);
    const LoggedCall *latest = call_numbered(log, log->end - 1);
    if (earlier->address == latest->address && earlier->result == latest->result &&
        (earlier->returned_at == CYCLES_NEVER) == (latest->returned_at == CYCLES_NEVER) &&
        strcmp(earlier->text, latest->text) == 0) {
        earlier->repeats++;
        log->end--;
    }
}

static void arrive(void *context)
{
    Monitor *monitor = context;
    CallLog *log = &monitor->call_log;
    for (size_t depth = log->depth; depth-- > 0;) {
        size_t number = log->unreturned[depth];
        LoggedCall *call = call_numbered(log, number);
        if (number >= log->first && pc_of(monitor) != call->address + CALL_LENGTH)
            continue;
        if (number >= log->first) {
            call->returned_at = runner_now(&monitor->runner);
            call->result = cpu_of(monitor)->registers[0];
        }
        if (number + 1 == log->end)
            fold_repeat(log);
        set_depth(monitor, depth);
        return;
    }
}

static void note_exception(void *context, unsigned vector, uint32_t address)
{
    Monitor *monitor = context;
    CallLog *log = &monitor->call_log;
    OsLayer layer = system_call_layer(monitor, vector);
    if (!(log->layers & 1U << layer))
        return;
    LoggedCall *call = call_numbered(log, log->end++);
    log->first += log->end - log->first > CALL_LOG_SIZE;
    *call = (LoggedCall){ .time = runner_now(&monitor->runner),
                          .frame = machine_frame_number(machine_of(monitor)),
                          .address = address & CPU_ADDRESS_MASK,
                          .layer = layer,
                          .returned_at = CYCLES_NEVER };
    (void)snprintf(call->text, sizeof call->text, "%.*s", (int)sizeof call->text - 1,
                   describe_system_call(monitor, layer).text);
    if (log->printing)
        print_call(monitor, call);

    /* The other layers do not answer in d0, and these three calls never return. */
    if (layer > OS_XBIOS) {
        fold_repeat(log);
    } else if (strncmp(call->text, "Pterm", strlen("Pterm")) != 0 && log->depth < CALL_LOG_DEPTH) {
        log->unreturned[log->depth] = log->end - 1;
        set_depth(monitor, log->depth + 1);
    }
}

/* After going back, the calls that lie ahead will be made again, or others will. */
static void begin(void *context)
{
    Monitor *monitor = context;
    CallLog *log = &monitor->call_log;
    log->end = log->first + call_log_count(monitor);
    size_t depth = log->depth;
    while (depth && log->unreturned[depth - 1] >= log->end)
        depth--;
    set_depth(monitor, depth);
}

bool call_log_start(Monitor *monitor, unsigned layers, bool printing, Error *error)
{
    CallLog *log = &monitor->call_log;
    if (!log->calls)
        log->calls = calloc(CALL_LOG_SIZE, sizeof *log->calls);
    if (!log->calls)
        return error_set(error, "out of memory");
    log->layers = layers;
    log->printing = printing;
    log->probe = (Probe){ .context = monitor, .begin = begin, .exception = layers ? note_exception : NULL };
    set_depth(monitor, 0);
    return true;
}

void call_log_free(CallLog *log)
{
    free(log->calls);
}

/* ---- The command ---- */

static bool take_layers(Arguments *arguments, unsigned *layers)
{
    *layers = arguments_are_left(arguments) ? 0 : EVERY_LAYER;
    while (arguments_are_left(arguments)) {
        OsLayer layer = 0;
        while (layer < OS_LAYER_COUNT && !arguments_keyword(arguments, layer_name(layer)))
            layer++;
        if (layer == OS_LAYER_COUNT)
            return error_set(arguments->error,
                             "'%s' is no layer; they are gemdos, bios, xbios, linea, aes and vdi",
                             arguments->rest);
        *layers |= 1U << layer;
    }
    return true;
}

static bool calls(Monitor *monitor, Arguments *arguments)
{
    unsigned layers;
    bool printing = arguments_keyword(arguments, "print");
    if (printing || arguments_keyword(arguments, "on"))
        return take_layers(arguments, &layers) && call_log_start(monitor, layers, printing, arguments->error);
    if (arguments_keyword(arguments, "off"))
        return arguments_end(arguments) && call_log_start(monitor, 0, false, arguments->error);

    int64_t wanted = 20;
    if (!arguments_optional(arguments, "N", 1, CALL_LOG_SIZE, &wanted) || !arguments_end(arguments))
        return false;
    size_t count = call_log_count(monitor);
    for (size_t i = count > (size_t)wanted ? count - (size_t)wanted : 0; i < count; i++)
        print_call(monitor, call_log_at(monitor, i));
    if (!count)
        monitor_print(monitor, monitor->call_log.layers ? "No call has been made yet.\n"
                                                        : "The log is empty; 'calls on' starts it.\n");
    return true;
}

static const Command commands[] = {
    { "calls", NULL, "[N] | on|print [LAYER]... | off", "the log of calls to the operating system", calls, 0,
      "'on' logs them, 'print' also shows each as it is made, and 'calls' lists the latest with their "
      "results.\n"
      "The layers are gemdos, bios, xbios, linea, aes and vdi; all unless told." },
};

const CommandGroup call_commands = { NULL, commands, COUNT_OF(commands) };
