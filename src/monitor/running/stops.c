#include "monitor/running/stops.h"

#include <string.h>

#include "monitor/describe.h"
#include "monitor/language/expression.h"
#include "monitor/parts.h"
#include "monitor/symbols/names.h"

static Stop *end_of_stops(Monitor *monitor)
{
    return monitor->stops.list + monitor->stops.count;
}

static bool is_armed(const Stop *stop, StopKind kind)
{
    return stop->kind == kind && !stop->disabled && !stop->unplaced;
}

static void forget_hits(void *context)
{
    Monitor *monitor = context;
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++)
        stop->fired = false;
}

static void begin(void *context)
{
    Monitor *monitor = context;
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++)
        stop->fired = stop->touched = false;
}

/* A condition that cannot be worked out stops the machine, so that the user finds out. */
static void fire(Monitor *monitor, Stop *stop)
{
    int64_t holds = true;
    Error ignored;
    if (*stop->condition && expression_value(monitor, stop->condition, &holds, &ignored) && !holds)
        return;
    if (!monitor->runner.stopping)
        forget_hits(monitor);
    stop->fired = true;
    runner_stop(&monitor->runner);
}

static bool is_before(BeamPosition a, BeamPosition b)
{
    return a.line < b.line || (a.line == b.line && a.cycle < b.cycle);
}

static bool has_passed(const Monitor *monitor, BeamPosition place)
{
    enum { SHORTEST_LINE = 224 };
    BeamPosition from = monitor->stops.beam, to = machine_beam(machine_of(monitor));
    bool was_before = is_before(from, place), is_past = !is_before(to, place);
    if (!is_before(to, from))
        return was_before && is_past;
    /* A frame has ended, and it may have been too short to have that line. */
    Cycles taken = runner_now(&monitor->runner) - monitor->stops.departed_at;
    return is_past || (was_before && (Cycles)(place.line - from.line) * SHORTEST_LINE < taken);
}

static bool is_hit(const Monitor *monitor, const Stop *stop, uint32_t pc)
{
    switch (stop->kind) {
    case STOP_BREAK: return stop->address == pc && cpu_will_execute(cpu_of(monitor));
    case STOP_BEAM: return has_passed(monitor, stop->beam);
    case STOP_PROGRAM: return monitor->stops.was_supervisor && program_starting(monitor).basepage;
    default: return stop->touched;
    }
}

static void arrive(void *context)
{
    Monitor *monitor = context;
    uint32_t pc = pc_of(monitor);
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++) {
        if (is_armed(stop, stop->kind) && is_hit(monitor, stop, pc))
            fire(monitor, stop);
        stop->touched = false;
    }
}

static void depart(void *context)
{
    Monitor *monitor = context;
    BeamPosition beam = monitor->stops.beam = machine_beam(machine_of(monitor));
    monitor->stops.departed_at = runner_now(&monitor->runner);
    monitor->stops.was_supervisor = cpu_of(monitor)->supervisor;
    if (!cpu_will_wait(cpu_of(monitor)))
        return;
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++) {
        /* A waiting CPU arrives at least once a line, but maybe only just before the line's cycle 0. */
        if (is_armed(stop, STOP_BEAM) && is_before(beam, stop->beam) && stop->beam.line - beam.line <= 1) {
            int cycles = stop->beam.line == beam.line ? stop->beam.cycle - beam.cycle : 1;
            runner_wake_at(&monitor->runner,
                           cycles_min(monitor->runner.wake, runner_now(&monitor->runner) + cycles));
        }
    }
}

static void on_access(void *context, const BusAccess *access)
{
    Monitor *monitor = context;
    unsigned direction = access->kind == CYCLE_READ    ? WATCH_READ
                         : access->kind == CYCLE_WRITE ? WATCH_WRITE
                                                       : 0;
    uint32_t beyond_first = access_size(access) - 1, last = access_address(access) + beyond_first;
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++) {
        if (last - stop->address >= stop->length + beyond_first || !is_armed(stop, STOP_WATCH) ||
            !(stop->directions & direction) || stop->touched || access_is_prefetch(cpu_of(monitor), access))
            continue;
        stop->touched = true;
        stop->access = *access;
        stop->instruction = cpu_instruction_address(cpu_of(monitor));
    }
}

static void on_exception(void *context, unsigned vector, uint32_t address)
{
    Monitor *monitor = context;
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++) {
        if (is_armed(stop, STOP_EXCEPTION) && stop->vectors >> vector & 1) {
            stop->vector = vector;
            stop->instruction = address;
            fire(monitor, stop);
        }
    }
}

void stops_update(Monitor *monitor)
{
    Probe *probe = &monitor->stops.probe;
    *probe = (Probe){ .context = monitor, .begin = begin };
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++) {
        if (is_armed(stop, STOP_EXCEPTION))
            probe->exception = on_exception;
        else if (is_armed(stop, stop->kind))
            probe->arrive = arrive;
        if (is_armed(stop, STOP_WATCH))
            probe->access = on_access;
        if (is_armed(stop, STOP_BEAM) || is_armed(stop, STOP_PROGRAM))
            probe->depart = depart;
    }
    runner_attach(&monitor->runner, probe);
}

const Stop *stops_add(Monitor *monitor, const Stop *stop, Error *error)
{
    Stops *stops = &monitor->stops;
    if (stops->count == STOP_LIMIT) {
        error_set(error, "there are %d stops already", STOP_LIMIT);
        return NULL;
    }
    Stop *added = &stops->list[stops->count++];
    *added = *stop;
    added->number = stop->for_gdb ? 0 : ++stops->last_number;
    stops_update(monitor);
    return added;
}

void stops_remove(Monitor *monitor, size_t index)
{
    Stops *stops = &monitor->stops;
    memmove(&stops->list[index], &stops->list[index + 1], (--stops->count - index) * sizeof *stops->list);
    stops_update(monitor);
}

void stops_follow_symbols(Monitor *monitor)
{
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++) {
        int64_t address;
        Error ignored;
        if (*stop->place && expression_value(monitor, stop->place, &address, &ignored)) {
            stop->address = address & CPU_ADDRESS_MASK;
            stop->unplaced = false;
        }
    }
    stops_update(monitor);
}

/* ---- Reports ---- */

static void report_exception(Monitor *monitor, const Stop *stop)
{
    enum { FRAME_ADDRESS = 2, FRAME_READ = 0x10 };
    uint32_t frame = cpu_ssp(cpu_of(monitor));
    monitor_print(monitor, "%s", exception_name(stop->vector));
    if (stop->vector <= VECTOR_ADDRESS_ERROR && !machine_is_halted(machine_of(monitor)))
        monitor_print(monitor, " %s %s", monitor_peek(monitor, frame, 2) & FRAME_READ ? "reading" : "writing",
                      describe_address(monitor, monitor_peek(monitor, frame + FRAME_ADDRESS, 4)).text);
    bool is_interrupt = stop->vector >= VECTOR_SPURIOUS && stop->vector < VECTOR_TRAP;
    monitor_print(monitor, ", %s %s\n", is_interrupt ? "before" : "from",
                  describe_address(monitor, stop->instruction).text);
    describe_listing_line(monitor, stop->instruction);
}

static void report(Monitor *monitor, const Stop *stop)
{
    monitor_print(monitor, "Stop %d: ", stop->number);
    switch (stop->kind) {
    case STOP_BREAK:
        monitor_print(monitor, "breakpoint at %s\n", describe_address(monitor, stop->address).text);
        break;
    case STOP_BEAM:
        monitor_print(monitor, "the beam has reached line %d, cycle %d\n", stop->beam.line, stop->beam.cycle);
        break;
    case STOP_PROGRAM: monitor_print(monitor, "a program starts at $%06x\n", pc_of(monitor)); break;
    case STOP_EXCEPTION: report_exception(monitor, stop); break;
    case STOP_WATCH:
        monitor_print(monitor, "watchpoint: %s\n", describe_access(monitor, &stop->access).text);
        if (stop->access.master == MASTER_CPU)
            describe_listing_line(monitor, stop->instruction);
        break;
    }
    int64_t value;
    Error error;
    if (*stop->condition && !expression_value(monitor, stop->condition, &value, &error))
        monitor_print(monitor, "Its condition failed: %s\n", error.text);
}

bool stops_report(Monitor *monitor)
{
    bool any = false;
    for (Stop *stop = monitor->stops.list; stop < end_of_stops(monitor); stop++) {
        if (stop->fired && !stop->for_gdb)
            report(monitor, stop);
        any |= stop->fired;
    }
    return any;
}
