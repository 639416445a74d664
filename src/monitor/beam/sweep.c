#include "monitor/beam/sweep.h"

#include <stdlib.h>

#include "monitor/describe.h"
#include "monitor/parts.h"
#include "monitor/symbols/names.h"
#include "monitor/views/chips.h"

/* ---- Recording ---- */

static void on_begin(void *context)
{
    const Sweep *sweep = context;
    beam_begin(sweep->beam, machine_of(sweep->monitor));
}

static void on_access(void *context, const BusAccess *access)
{
    const Sweep *sweep = context;
    if (access->kind != CYCLE_READ)
        beam_note_access(sweep->beam, machine_of(sweep->monitor), access);
}

static void on_exception(void *context, unsigned vector, uint32_t address)
{
    const Sweep *sweep = context;
    (void)vector;
    beam_note_exception(sweep->beam, machine_of(sweep->monitor), address);
}

static void on_line(void *context, int length)
{
    const Sweep *sweep = context;
    beam_note_line(sweep->beam, machine_of(sweep->monitor), length);
}

Sweep *sweep_create(Monitor *monitor)
{
    Sweep *sweep = calloc(1, sizeof *sweep);
    Beam *beam = beam_create();
    if (!sweep || !beam) {
        free(sweep);
        beam_destroy(beam);
        return NULL;
    }
    sweep->monitor = monitor;
    sweep->beam = beam;
    sweep->recorder = (Probe){
        .context = sweep, .begin = on_begin, .access = on_access, .exception = on_exception, .line = on_line
    };
    on_begin(sweep);
    return sweep;
}

void sweep_destroy(Sweep *sweep)
{
    if (sweep)
        beam_destroy(sweep->beam);
    free(sweep);
}

void sweep_finish(Sweep *sweep)
{
    beam_finish(sweep->beam, machine_of(sweep->monitor));
    SwitchMemo memo = { 0 };
    for (int number = 0; number < BEAM_MOST_LINES; number++) {
        const BeamLine *line = beam_line(sweep->beam, number);
        sweep->switches[number].count = 0;
        if (line)
            sweep->switches[number] = switches_judge(sweep->beam, line, &memo);
    }
}

bool sweep_replay(Sweep *sweep, Error *error)
{
    enum { RUN_UP = 8 * BEAM_LONGEST_LINE };
    Runner *runner = &sweep->monitor->runner;
    Cycles now = runner_now(runner);
    bool replayed = runner_replay(runner, now - FRAME_CYCLES - RUN_UP, now, &sweep->recorder, error);
    if (!replayed)
        on_begin(sweep);
    sweep_finish(sweep);
    return replayed;
}

/* ---- Lines ---- */

static int cycle_of(const BeamLine *line, const BeamMark *mark)
{
    return (int)(mark->time - line->origin);
}

static bool are_alike(const Sweep *sweep, int one, int other)
{
    const BeamLine *a = beam_line(sweep->beam, one), *b = beam_line(sweep->beam, other);
    if (!a || !b)
        return a == b;
    if (a->length != b->length || a->bytes != b->bytes || a->display_start != b->display_start ||
        sweep->switches[one].count != sweep->switches[other].count)
        return false;
    for (int i = 0; i < sweep->switches[one].count; i++) {
        const Switch *x = &sweep->switches[one].list[i], *y = &sweep->switches[other].list[i];
        if (x->start->kind != y->start->kind || cycle_of(a, x->start) != cycle_of(b, y->start) ||
            cycle_of(a, x->end) != cycle_of(b, y->end) || x->effect != y->effect ||
            switch_miss(x) != switch_miss(y))
            return false;
    }
    return true;
}

int sweep_end_of_run(const Sweep *sweep, int line, int last)
{
    /* The line under way has not been fetched to its end, and those after it are of another frame. */
    int beam = beam_position(sweep->beam).line;
    while (line < last && line != beam && line + 1 != beam && are_alike(sweep, line, line + 1))
        line++;
    return line;
}

const Switch *sweep_miss(const Sweep *sweep, int line)
{
    for (int i = 0; i < sweep->switches[line].count; i++)
        if (switch_miss(&sweep->switches[line].list[i]))
            return &sweep->switches[line].list[i];
    return NULL;
}

/* ---- Words ---- */

const char *mark_kind_name(MarkKind kind)
{
    static const char *const names[MARK_KIND_COUNT] = { "sync",   "resolution", "colour", "address",
                                                        "scroll", "HBL",        "VBL",    "MFP" };
    return names[kind];
}

static const char *mode_written(const BeamMark *mark)
{
    if (mark->kind == MARK_SYNC)
        return mark->address & 1 ? NULL : mark_even_byte(mark) & 2 ? "50 Hz" : "60 Hz";
    return mark->kind == MARK_RESOLUTION ? chip_resolution_name(mark_even_byte(mark)) : NULL;
}

Description describe_mark(const Monitor *monitor, const BeamMark *mark)
{
    Description description = { "" };
    if (mark->kind >= MARK_HBL) {
        bool has_channel = mark->kind == MARK_MFP && mark->value != VECTOR_SPURIOUS;
        describe_add(&description, "%s interrupt",
                     has_channel ? chip_mfp_channel_name(mark->value) : mark_kind_name(mark->kind));
        return description;
    }
    describe_add(&description, "$%0*x to ", 2 * mark->size, mark->value);
    if (mark->kind == MARK_COLOUR)
        describe_add(&description, "colour %u", mark->address / 2 % SHIFTER_COLOURS);
    else if (known_address_at(mark->address))
        describe_add(&description, "%s", describe_name(monitor, mark->address).text);
    else
        describe_add(&description, "$%06x", mark->address);
    if (mode_written(mark))
        describe_add(&description, ": %s", mode_written(mark));
    return description;
}

Description describe_mark_instruction(const Monitor *monitor, const BeamMark *mark)
{
    Description description = { "" };
    describe_add(&description, "%s%s  %s",
                 mark->by_blitter         ? "the blitter, at "
                 : mark->kind >= MARK_HBL ? "before "
                                          : "",
                 describe_address(monitor, mark->pc).text, describe_disassemble(monitor, mark->pc).text);
    return description;
}

static const char *const effect_names[] = {
    [EFFECT_NONE] = "changes no fetch",
    [EFFECT_BYTES] = "changes the bytes fetched",
    [EFFECT_LENGTH] = "changes the line's length",
    [EFFECT_HSYNC] = "loses a line's sync",
    [EFFECT_BLANK] = "changes the blanking",
    [EFFECT_CLOSES] = "turns the display off",
    [EFFECT_LEFT] = "left",
    [EFFECT_RIGHT] = "right",
    [EFFECT_TOP] = "top",
    [EFFECT_BOTTOM] = "bottom",
};

Description describe_switch(const BeamLine *line, const Switch *judged)
{
    Description description = { "" };
    describe_add(&description, "%s at %d-%d ", mode_written(judged->start), cycle_of(line, judged->start),
                 cycle_of(line, judged->end));
    int miss = switch_miss(judged);
    if (!miss && judged->border) {
        describe_add(&description, "opens the %s border", effect_names[judged->border]);
        return description;
    }
    if (!miss || judged->effect)
        describe_add(&description, "%s%s", effect_names[judged->effect], miss ? ", and " : "");
    if (miss)
        describe_add(&description, "misses the %s border: %d cycles %s", effect_names[judged->border],
                     abs(miss), miss > 0 ? "late" : "early");
    return description;
}

Description describe_leeway(const BeamLine *line, const Switch *judged)
{
    Description description = { "" };
    if (!judged->border)
        return description;
    int start = cycle_of(line, judged->start);
    describe_add(&description, "it opens the border if it starts at %d", start + judged->earliest);
    if (judged->latest != judged->earliest)
        describe_add(&description, " to %d", start + judged->latest);
    if (judged->bytes)
        describe_add(&description, ", for %d bytes", judged->bytes);
    return description;
}

Description describe_fetch(const BeamLine *line)
{
    Description description = { "" };
    if (line->bytes)
        describe_add(&description, "%d bytes from $%06x, display %d-%d", line->bytes, line->address,
                     line->display_start, line->display_end);
    else
        describe_add(&description, "nothing fetched");
    return description;
}
