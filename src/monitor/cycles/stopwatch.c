#include "monitor/cycles/stopwatch.h"

#include <inttypes.h>

#include "monitor/describe.h"
#include "monitor/language/command.h"

static bool is_next(const Monitor *monitor, uint32_t address)
{
    return pc_of(monitor) == address && cpu_will_execute(cpu_of(monitor));
}

/* A lap that the user has gone back into or out of is dropped. */
static void begin(void *context)
{
    Monitor *monitor = context;
    monitor->stopwatch.timing &= monitor->stopwatch.seen_until == runner_now(&monitor->runner);
}

static void arrive(void *context)
{
    Monitor *monitor = context;
    Stopwatch *watch = &monitor->stopwatch;
    watch->seen_until = runner_now(&monitor->runner);
    if (!watch->timing || !is_next(monitor, watch->to))
        return;
    watch->timing = false;
    watch->last = watch->seen_until - watch->started;
    watch->shortest = watch->count++ ? cycles_min(watch->shortest, watch->last) : watch->last;
    watch->longest = cycles_max(watch->longest, watch->last);
    watch->total += watch->last;
}

static void depart(void *context)
{
    Monitor *monitor = context;
    Stopwatch *watch = &monitor->stopwatch;
    if (!watch->timing && is_next(monitor, watch->from)) {
        watch->timing = true;
        watch->started = runner_now(&monitor->runner);
    }
}

static void show(Monitor *monitor)
{
    const Stopwatch *watch = &monitor->stopwatch;
    if (!watch->probe.arrive && !watch->count) {
        monitor_print(monitor, "The stopwatch is not set.\n");
        return;
    }
    monitor_print(monitor, "From %s to %s: ", describe_address(monitor, watch->from).text,
                  describe_address(monitor, watch->to).text);
    if (watch->count)
        monitor_print(monitor,
                      "%" PRId64 " cycles; %" PRId64 " times, from %" PRId64 " to %" PRId64
                      ", %.1f on average\n",
                      watch->last, watch->count, watch->shortest, watch->longest,
                      (double)watch->total / (double)watch->count);
    else
        monitor_print(monitor, "not timed yet\n");
}

static bool stopwatch(Monitor *monitor, Arguments *arguments)
{
    Stopwatch fresh = { .probe = { .context = monitor, .begin = begin, .arrive = arrive, .depart = depart } };
    if (!arguments_are_left(arguments)) {
        show(monitor);
    } else if (arguments_keyword(arguments, "off")) {
        if (!arguments_end(arguments))
            return false;
        runner_silence(&monitor->runner, &monitor->stopwatch.probe);
    } else {
        if (!arguments_code_address(arguments, &fresh.from) ||
            !arguments_code_address(arguments, &fresh.to) || !arguments_end(arguments))
            return false;
        monitor->stopwatch = fresh;
        runner_attach(&monitor->runner, &monitor->stopwatch.probe);
    }
    return true;
}

static const Command commands[] = {
    { "stopwatch", NULL, "[FROM TO | off]", "time the code between two addresses", stopwatch, 0,
      "It counts from the start of one instruction to the start of the other, interrupts included. The same "
      "address\n"
      "twice times a loop. Expressions know stopwatch (the latest time), stopwatch_min, _max and _count." },
};

const CommandGroup stopwatch_commands = { NULL, commands, COUNT_OF(commands) };
