#include "monitor/beam/switches.h"

#include <stdlib.h>

#include "base/compiler.h"
#include "mmu/mmu.h"

enum {
    /* The GLUE is run from the start of a line some way before the switch to the middle of one after it. */
    LINES_BEFORE = 2,
    TRIAL_LINES = 6,
    MOST_WRITES = TRIAL_LINES * BEAM_LONGEST_LINE / MMU_SLOT,
    MOVE_STEP = 2, /* the CPU writes on even cycles */
    /* A stabiliser lies 68 cycles after the right border's switch, and is no attempt at it. The top and the
       bottom are timed by interrupts, which miss by more. */
    SIDE_REACH = 48,
    VERTICAL_REACH = BEAM_LONGEST_LINE,
    /* A line that grows by no more than this at one end has not opened its border. */
    SLIGHT_GROWTH = 16,
    SLIGHT_BLANKING = 64,
    MODE_BIT = 2, /* in both registers */
    SCROLL_MASK = 15,
};

/* The writes that the GLUE saw in those lines. */
typedef struct {
    const BeamLine *first_line;
    Cycles start, end;
    const BeamMark *writes[MOST_WRITES];
    int count;
} Scene;

typedef struct {
    struct {
        int start, end, bytes;
    } lines[TRIAL_LINES + 1];
    int blanked; /* cycles */
    int sync_pulses;
    Glue glue; /* at the end */
} Outcome;

/* ---- Running the GLUE ---- */

static bool reaches_glue(const BeamMark *mark, bool ste)
{
    bool has_odd_byte = mark->size == 2 || mark->address & 1;
    if (mark->kind == MARK_SCROLL)
        return ste && has_odd_byte && mark->address & 4;
    return (mark->kind == MARK_SYNC || mark->kind == MARK_RESOLUTION) && !(mark->address & 1);
}

/* The STE's GLUE takes the Shifter's registers only after their wait for the slot. */
static Cycles latch_time(const BeamMark *mark, bool ste, int move)
{
    return ste && mark->kind != MARK_SYNC ? mmu_next_slot(mark->time + move) : mark->time + move;
}

/* In steps so short that no two pulses of HSYNC end in one, or in the write that follows the last. */
static void run_until(Outcome *outcome, GluePins *pins, Cycles until)
{
    enum { STEP = 192 };
    do {
        glue_run(&outcome->glue, pins, cycles_min(outcome->glue.now + STEP, until));
        outcome->sync_pulses += pins->moments >> GLUE_HSYNC_ENDED & 1;
        pins->moments = 0;
    } while (outcome->glue.now < until);
}

static void apply(Outcome *outcome, GluePins *pins, const BeamMark *mark, int move)
{
    Glue *glue = &outcome->glue;
    Cycles time = latch_time(mark, glue->ste, move);
    run_until(outcome, pins, glue_horizon(glue, time));
    if (mark->kind == MARK_SYNC)
        glue_write_sync(glue, pins, mark_even_byte(mark), time);
    else if (mark->kind == MARK_RESOLUTION)
        glue_write_resolution(glue, pins, mark_even_byte(mark), time);
    else
        glue_write_prefetch(glue, pins, mark->value & SCROLL_MASK, time);
}

static void measure(const Scene *scene, const GluePins *pins, Outcome *outcome)
{
    int length = (int)(scene->end - scene->start);
    for (int i = 0; i <= pins->enable.count; i++) {
        Span span = timeline_span(&pins->enable, i, length);
        if (!span.value)
            continue;
        /* Lines of 508 cycles drift against this grid, but no display starts near the end of a line. */
        int index = (span.from + BEAM_LONGEST_LINE / 8) / BEAM_LONGEST_LINE;
        if (!outcome->lines[index].bytes)
            outcome->lines[index].start = span.from;
        outcome->lines[index].end = span.to;
        outcome->lines[index].bytes += (span.to - span.from) / 2;
    }
    for (int i = 0; i <= pins->blank.count; i++) {
        Span span = timeline_span(&pins->blank, i, length);
        outcome->blanked += span.value ? span.to - span.from : 0;
    }
}

/* With the switch moved, or else not made at all. */
static Outcome run(const Scene *scene, const Switch *tried, bool made, int move)
{
    Outcome outcome = { .glue = scene->first_line->glue };
    const Glue *glue = &outcome.glue;
    GluePins pins = { .line_start = scene->start };
    pins.enable.initial = glue->display_enable;
    pins.blank.initial = glue->blank;

    const BeamMark *moved[] = { tried->start, tried->end };
    size_t next = made ? 0 : 1;
    for (int i = 0; i <= scene->count; i++) {
        const BeamMark *write = i < scene->count ? scene->writes[i] : NULL;
        if (write == tried->start || write == tried->end)
            continue;
        for (; next < COUNT_OF(moved) && moved[next]->time + move < (write ? write->time : scene->end);
             next++)
            apply(&outcome, &pins, moved[next], move);
        if (write)
            apply(&outcome, &pins, write, 0);
    }
    run_until(&outcome, &pins, scene->end);
    measure(scene, &pins, &outcome);
    return outcome;
}

/* ---- Judging ---- */

static SwitchEffect compare(const Scene *scene, const Outcome *with, const Outcome *without, int *bytes)
{
    *bytes = 0;
    if (with->sync_pulses != without->sync_pulses)
        return EFFECT_HSYNC;
    if (with->glue.vertical_enable && !without->glue.vertical_enable)
        return scene->first_line->glue.vertical_enable ? EFFECT_BOTTOM : EFFECT_TOP;
    if (with->glue.vertical_enable != without->glue.vertical_enable)
        return EFFECT_CLOSES;
    for (size_t i = 0; i < COUNT_OF(with->lines); i++) {
        *bytes = with->lines[i].bytes;
        if (*bytes == without->lines[i].bytes)
            continue;
        if (*bytes < without->lines[i].bytes || !without->lines[i].bytes)
            return EFFECT_BYTES;
        if (with->lines[i].start < without->lines[i].start - SLIGHT_GROWTH)
            return EFFECT_LEFT;
        return with->lines[i].end > without->lines[i].end + SLIGHT_GROWTH ? EFFECT_RIGHT : EFFECT_BYTES;
    }
    if (with->glue.sync_origin != without->glue.sync_origin)
        return EFFECT_LENGTH;
    return abs(with->blanked - without->blanked) > SLIGHT_BLANKING ? EFFECT_BLANK : EFFECT_NONE;
}

static SwitchEffect effect_if_moved(const Scene *scene, const Switch *tried, const Outcome *without, int move,
                                    int *bytes)
{
    if (tried->start->time + move < scene->start)
        return EFFECT_NONE;
    Outcome with = run(scene, tried, true, move);
    return compare(scene, &with, without, bytes);
}

/* Whether the top or the bottom is decided in these lines: would they end otherwise in the other mode? */
static bool decides_vertical_border(const Scene *scene, const Switch *tried, const Outcome *without)
{
    if (tried->start->kind != MARK_SYNC || without->glue.vertical_enable)
        return false;
    Glue glue = scene->first_line->glue;
    GluePins pins = { .line_start = scene->start };
    glue_write_sync(&glue, &pins, mark_even_byte(tried->start), scene->start);
    glue_run(&glue, &pins, scene->end);
    return glue.vertical_enable;
}

/* Notes how far the switch could go either way from `move`, at which it opens its border. */
static void find_leeway(const Scene *scene, Switch *judged, const Outcome *without, int move)
{
    int bytes;
    judged->earliest = judged->latest = move;
    while (judged->earliest > move - VERTICAL_REACH &&
           effect_if_moved(scene, judged, without, judged->earliest - MOVE_STEP, &bytes) == judged->border)
        judged->earliest -= MOVE_STEP;
    while (judged->latest < move + VERTICAL_REACH &&
           effect_if_moved(scene, judged, without, judged->latest + MOVE_STEP, &bytes) == judged->border)
        judged->latest += MOVE_STEP;
}

static void find_border(const Scene *scene, Switch *judged, const Outcome *without, int reach)
{
    int bytes;
    /* Nearest first: 0, -2, 2, -4, 4 ... */
    for (int move = 0; abs(move) <= reach; move = move < 0 ? -move : -move - MOVE_STEP) {
        SwitchEffect effect = effect_if_moved(scene, judged, without, move, &bytes);
        if (effect >= (abs(move) <= SIDE_REACH ? EFFECT_LEFT : EFFECT_TOP)) {
            judged->border = effect;
            judged->bytes = bytes;
            find_leeway(scene, judged, without, move);
            return;
        }
    }
}

static uint64_t stir(uint64_t key, int64_t value)
{
    key = (key ^ (uint64_t)value) * 0x9E3779B97F4A7C15;
    return key ^ key >> 32;
}

/* Of the writes, and of what the lines do without the switch: all that the side borders depend on. */
static uint64_t key_of(const Scene *scene, const Switch *judged, const Outcome *without)
{
    const Glue *glue = &scene->first_line->glue;
    uint64_t key = stir(stir(1, judged->start->time - scene->start), judged->effect);
    key = stir(key, glue->sync | glue->resolution << 8 | glue->prefetch << 16);
    for (int i = 0; i < scene->count; i++)
        key = stir(stir(key, scene->writes[i]->time - scene->start),
                   scene->writes[i]->value << 8 | scene->writes[i]->kind);
    for (size_t i = 0; i < COUNT_OF(without->lines); i++)
        key = stir(stir(key, without->lines[i].start), without->lines[i].end);
    return key;
}

static void judge(const Scene *scene, Switch *judged, uint64_t *known_key, Switch *known)
{
    Outcome without = run(scene, judged, false, 0);
    int bytes;
    judged->effect = effect_if_moved(scene, judged, &without, 0, &bytes);
    if (decides_vertical_border(scene, judged, &without)) {
        find_border(scene, judged, &without, VERTICAL_REACH);
        return;
    }
    uint64_t key = key_of(scene, judged, &without);
    if (key != *known_key) {
        *known_key = key;
        *known = *judged;
        find_border(scene, known, &without, SIDE_REACH);
    }
    known->start = judged->start;
    known->end = judged->end;
    *judged = *known;
}

/* ---- Finding them ---- */

static void set_scene(Scene *scene, const Beam *beam, const BeamLine *line)
{
    for (int i = 0; i < LINES_BEFORE && beam_previous_line(beam, line); i++)
        line = beam_previous_line(beam, line);
    scene->first_line = line;
    scene->start = line->origin - BEAM_LINE_LEAD;
    scene->end = scene->start + TRIAL_LINES * BEAM_LONGEST_LINE - BEAM_LONGEST_LINE / 2;
    scene->count = 0;
    BeamMarks marks = beam_marks_between(beam, scene->start - MMU_SLOT, scene->end);
    for (const BeamMark *mark = marks.first; mark < marks.first + marks.count; mark++) {
        if (reaches_glue(mark, line->glue.ste) && latch_time(mark, line->glue.ste, 0) >= scene->start &&
            scene->count < MOST_WRITES)
            scene->writes[scene->count++] = mark;
    }
}

Switches switches_judge(const Beam *beam, const BeamLine *line, SwitchMemo *memo)
{
    Switches switches = { .count = 0 };
    if (line->glue.frame_mode == GLUE_HIGH)
        return switches;
    Scene scene;
    set_scene(&scene, beam, line);

    const Glue *glue = &scene.first_line->glue;
    struct {
        uint8_t resting, present;
        const BeamMark *start;
    } registers[] = {
        [MARK_SYNC] = { line->glue.frame_mode == GLUE_50_HZ ? MODE_BIT : 0, glue->sync & MODE_BIT, NULL },
        [MARK_RESOLUTION] = { 0, glue->resolution & MODE_BIT, NULL },
    };
    for (int i = 0; i < scene.count && switches.count < SWITCHES_PER_LINE; i++) {
        const BeamMark *write = scene.writes[i];
        uint8_t bit = mark_even_byte(write) & MODE_BIT;
        if (write->kind == MARK_SCROLL || bit == registers[write->kind].present)
            continue;
        const BeamMark *start = registers[write->kind].start;
        registers[write->kind].present = bit;
        registers[write->kind].start = bit == registers[write->kind].resting ? NULL : write;
        if (start && start->time >= line->origin && start->time < line->origin + line->length) {
            /* A long one ends after those that start within it. */
            int place = switches.count++;
            for (; place && switches.list[place - 1].start > start; place--)
                switches.list[place] = switches.list[place - 1];
            switches.list[place] = (Switch){ .start = start, .end = write };
            judge(&scene, &switches.list[place], &memo->keys[place], &memo->verdicts[place]);
        }
    }
    return switches;
}
