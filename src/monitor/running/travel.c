#include "monitor/running/travel.h"

#include "monitor/describe.h"
#include "monitor/language/command.h"

static void mark_step(void *runner)
{
    if (runner_ends_step(runner))
        runner_stop(runner);
}

static void mark_frame(void *runner)
{
    runner_stop(runner);
}

static bool search_back(Monitor *monitor, Search search, bool *found, Error *error)
{
    bool searched = runner_search_back(&monitor->runner, &search, error);
    *found = search.found;
    return searched;
}

bool travel_steps_back(Monitor *monitor, uint64_t count, bool *found, Error *error)
{
    Probe probe = { .context = &monitor->runner, .arrive = mark_step };
    return search_back(monitor, (Search){ .probe = &probe, .count = count }, found, error);
}

bool travel_to_stop(Monitor *monitor, bool includes_now, bool *found, Error *error)
{
    const Probe *probe = &monitor->stops.probe;
    *found = false;
    if (!probe->arrive && !probe->exception)
        return runner_seek(&monitor->runner, runner_beginning(&monitor->runner), error);
    return search_back(monitor, (Search){ .probe = probe, .count = 1, .includes_now = includes_now }, found,
                       error);
}

static void describe_arrival(Monitor *monitor, bool found)
{
    if (!found)
        monitor_print(monitor, "History begins here.\n");
    describe_position(monitor);
}

static bool back(Monitor *monitor, Arguments *arguments)
{
    int64_t count = 1;
    bool found = true;
    if (!arguments_optional(arguments, "N", 0, INT64_MAX, &count) || !arguments_end(arguments) ||
        (count && !travel_steps_back(monitor, (uint64_t)count, &found, arguments->error)))
        return false;
    describe_arrival(monitor, found);
    return true;
}

static bool reverse(Monitor *monitor, Arguments *arguments)
{
    bool found;
    if (!arguments_end(arguments) || !travel_to_stop(monitor, false, &found, arguments->error))
        return false;
    if (found)
        stops_report(monitor);
    describe_arrival(monitor, found);
    return true;
}

static bool rewind_frames(Monitor *monitor, Arguments *arguments)
{
    int64_t count;
    bool found;
    Probe probe = { .context = &monitor->runner, .frame = mark_frame };
    if (!arguments_number(arguments, "FRAMES", 1, INT64_MAX, &count) || !arguments_end(arguments) ||
        !search_back(monitor, (Search){ .probe = &probe, .count = (uint64_t)count }, &found,
                     arguments->error))
        return false;
    describe_arrival(monitor, found);
    return true;
}

static const Command commands[] = {
    { "back", NULL, "[N]", "undo one step, or N", back, COMMAND_REPEATS, NULL },
    { "reverse", NULL, "", "run backwards to where a stop was last hit", reverse, 0,
      "The stop need not have been set at the time. With none, it goes to where history begins." },
    { "rewind", NULL, "FRAMES", "go back over so many ends of frames", rewind_frames, 0, NULL },
};

const CommandGroup travel_commands = { "Going back", commands, COUNT_OF(commands) };
