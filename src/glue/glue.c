#include "glue/glue.h"

#include "base/compiler.h"

enum { STEP = 4 }; /* cycles between two values of a horizontal counter */

/* ---- The pins ---- */

ALWAYS_INLINE void drive_pins(Glue *glue, GluePins *pins, Cycles time)
{
    int at = (int)(time - pins->line_start);
    bool enable = glue->horizontal_enable && glue->vertical_enable;
    if (enable != glue->display_enable) {
        glue->display_enable = enable;
        /* The MMU samples DE once a slot. */
        int slot = ((at + STEP - 1) & -STEP) + GLUE_FETCH_DELAY;
        if (pins->enable.count && pins->enable.changes[pins->enable.count - 1].at == slot)
            pins->enable.count--;
        else
            timeline_add(&pins->enable, slot, enable);
    }
    bool blank = glue->horizontal_blank || glue->vertical_blank;
    if (blank != glue->blank) {
        glue->blank = blank;
        timeline_add(&pins->blank, at + glue->phase + GLUE_BLANK_DELAY, blank);
    }
}

static void report(GluePins *pins, GlueMoment moment, Cycles time)
{
    pins->moments |= 1U << moment;
    pins->moment_times[moment] = time;
}

/* ---- The vertical counters ---- */

enum { LINE_MASK = 511, NO_LINE = 512 };

static const struct {
    uint16_t blank_off, enable_on, enable_off, blank_on; /* values of the display counter */
    uint16_t sync_on, reload;                            /* values of the sync counter */
} vertical[GLUE_MODE_COUNT] = {
    [GLUE_60_HZ] = { 15, 33, 233, 257, 508, 249 },
    [GLUE_50_HZ] = { 24, 62, 262, 307, 508, 199 },
    [GLUE_HIGH] = { NO_LINE, 35, 435, NO_LINE, 510, 11 },
};

static void step_display_line(Glue *glue)
{
    if (glue->vertical_sync)
        return;
    unsigned line = glue->display_line;
    if (line == vertical[glue->mode].blank_off)
        glue->vertical_blank = false;
    if (line == vertical[glue->mode].blank_on)
        glue->vertical_blank = true;
    if (line == vertical[glue->mode].enable_on)
        glue->vertical_enable = true;
    if (line == vertical[glue->mode].enable_off)
        glue->vertical_enable = false;
    glue->display_line = (line + 1) & LINE_MASK;
}

static void step_sync_line(Glue *glue, GluePins *pins, Cycles time)
{
    if (glue->sync_line == GLUE_LAST_SYNC_LINE) {
        if (glue->vertical_sync)
            report(pins, GLUE_VSYNC_ENDED, time);
        report(pins, GLUE_FRAME_ENDED, time);
        glue->vertical_sync = false;
        glue->sync_line = vertical[glue->mode].reload;
        glue->frame_mode = glue->mode;
        glue->reloading_lines = glue->ste;
    } else if (glue->reloading_lines) {
        glue->sync_line = vertical[glue->mode].reload + 1;
        glue->frame_mode = glue->mode;
        glue->reloading_lines = false;
    } else if (glue->sync_line++ == vertical[glue->mode].sync_on) {
        glue->vertical_sync = true;
        glue->vertical_enable = false;
        glue->vertical_blank = true;
        glue->display_line = 0;
        /* VSYNC's pin is quicker than DE's, and catches a line that was decided half a step before. */
        drive_pins(glue, pins, time - STEP / 2);
    }
}

/* ---- The horizontal display counter: DE and blank ---- */

typedef enum { BLANK_OFF, BLANK_ON, ENABLE_ON, ENABLE_OFF, START_PULSE } Action;

typedef struct {
    uint16_t value;
    uint16_t action;
} Comparison;

/* Value n is compared at cycle 4n - 8 of the line. Each list ends where the counter wraps. */
enum { DISPLAY_WRAP = 256 };
static const Comparison st_comparisons[GLUE_MODE_COUNT][5] = {
    [GLUE_60_HZ] = { { 8, BLANK_OFF },
                     { 15, ENABLE_ON },
                     { 95, ENABLE_OFF },
                     { 114, BLANK_ON },
                     { DISPLAY_WRAP, 0 } },
    [GLUE_50_HZ] = { { 9, BLANK_OFF },
                     { 16, ENABLE_ON },
                     { 96, ENABLE_OFF },
                     { 114, BLANK_ON },
                     { DISPLAY_WRAP, 0 } },
    [GLUE_HIGH] = { { 3, ENABLE_ON }, { 43, ENABLE_OFF }, { 48, BLANK_ON }, { DISPLAY_WRAP, 0 } },
};
static const Comparison ste_comparisons[GLUE_MODE_COUNT][5] = {
    [GLUE_60_HZ] = { { 8, BLANK_OFF },
                     { 11, START_PULSE },
                     { 95, ENABLE_OFF },
                     { 114, BLANK_ON },
                     { DISPLAY_WRAP, 0 } },
    [GLUE_50_HZ] = { { 9, BLANK_OFF },
                     { 12, START_PULSE },
                     { 96, ENABLE_OFF },
                     { 114, BLANK_ON },
                     { DISPLAY_WRAP, 0 } },
    [GLUE_HIGH] = { { 2, START_PULSE }, { 43, ENABLE_OFF }, { DISPLAY_WRAP, 0 } },
};

/* The STE decides early, so that it can fetch an extra word a plane for fine scrolling. The pulse runs down a
   chain, and the resolution and prefetch flag of the moment choose the stage that starts the line. */
static void run_start_chain(Glue *glue, GluePins *pins, Cycles from, Cycles until)
{
    static const uint8_t delays[2][4] = { { 16, 16, 4, 4 }, { 0, 8, 0, 8 } };
    for (size_t i = 0; i < COUNT_OF(glue->start_pulses); i++) {
        Cycles time = glue->start_pulses[i] + delays[glue->prefetch][glue->resolution];
        if (time >= from && time < until) {
            glue->horizontal_enable = true;
            drive_pins(glue, pins, time);
        }
    }
}

ALWAYS_INLINE void compare_display_counter(Glue *glue, GluePins *pins, Cycles until, bool ste)
{
    const Comparison *next = (ste ? ste_comparisons : st_comparisons)[glue->mode];
    Cycles from = glue->now;
    for (;; next++) {
        Cycles time = glue->display_origin + STEP * next->value;
        if (time < from)
            continue;
        if (ste)
            run_start_chain(glue, pins, from, cycles_min(time, until));
        if (time >= until)
            return;
        if (UNLIKELY(next->value == DISPLAY_WRAP)) {
            /* Only when HSYNC has gone missing twice. */
            glue->display_origin = time;
            next = (ste ? ste_comparisons : st_comparisons)[glue->mode];
            from = time;
            time += STEP * next->value;
            if (time >= until)
                return;
        }
        switch (next->action) {
        case BLANK_OFF: glue->horizontal_blank = false; break;
        case BLANK_ON: glue->horizontal_blank = true; break;
        case ENABLE_ON: glue->horizontal_enable = true; break;
        case ENABLE_OFF: glue->horizontal_enable = false; break;
        default: glue->start_pulses[glue->mode == GLUE_50_HZ] = time; break;
        }
        drive_pins(glue, pins, time);
        from = time;
    }
}

static void run_display_counter(Glue *glue, GluePins *pins, Cycles until)
{
    if (glue->horizontal_sync)
        return;
    if (!glue->ste) {
        compare_display_counter(glue, pins, until, false);
        return;
    }
    Cycles next_step = (glue->now + STEP - 1) & -STEP;
    if (glue->mode == GLUE_HIGH && next_step < until) {
        glue->horizontal_blank = true;
        drive_pins(glue, pins, next_step);
    }
    compare_display_counter(glue, pins, until, true);
}

/* ---- The horizontal sync counter: HSYNC and the length of the line ---- */

enum {
    COLOUR_SYNC_ON = 101,
    COLOUR_SYNC_OFF = 111,
    MONO_SYNC_ON = 121,
    LAST_SYNC_VALUE = 127,
    STE_RELOAD = 128, /* the STE reloads once more, a step later, and only that one counts */
};

static const uint8_t sync_reloads[GLUE_MODE_COUNT] = { [GLUE_60_HZ] = 1, [GLUE_50_HZ] = 0, [GLUE_HIGH] = 72 };

static Cycles sync_time(const Glue *glue, int value)
{
    return glue->sync_origin + STEP * value;
}

static int next_sync_value(const Glue *glue)
{
    Cycles passed = glue->now - glue->sync_origin;
    if (passed <= STEP * COLOUR_SYNC_ON)
        return COLOUR_SYNC_ON;
    if (passed <= STEP * COLOUR_SYNC_OFF)
        return COLOUR_SYNC_OFF;
    if (passed <= STEP * MONO_SYNC_ON && glue->mode == GLUE_HIGH)
        return MONO_SYNC_ON;
    return passed <= STEP * LAST_SYNC_VALUE ? LAST_SYNC_VALUE : STE_RELOAD;
}

static void begin_horizontal_sync(Glue *glue, GluePins *pins, Cycles time)
{
    glue->horizontal_sync = true;
    glue->horizontal_enable = false;
    glue->horizontal_blank = true;
    drive_pins(glue, pins, time);
}

static void end_horizontal_sync(Glue *glue, GluePins *pins, Cycles time)
{
    if (!glue->horizontal_sync)
        return;
    glue->horizontal_sync = false;
    glue->display_origin = time + STEP / 2;
    step_display_line(glue);
    report(pins, GLUE_HSYNC_ENDED, time);
}

static void compare_sync_counter(Glue *glue, GluePins *pins, int value, Cycles time)
{
    bool high = glue->mode == GLUE_HIGH;
    if (value == (high ? MONO_SYNC_ON : COLOUR_SYNC_ON))
        begin_horizontal_sync(glue, pins, time);
    if (value == (high ? LAST_SYNC_VALUE : COLOUR_SYNC_OFF))
        end_horizontal_sync(glue, pins, time);
    if (value == (glue->mono_monitor ? LAST_SYNC_VALUE : COLOUR_SYNC_OFF))
        report(pins, GLUE_LINE_ENDED, time);
    if (value == LAST_SYNC_VALUE + glue->ste) {
        glue->sync_origin += STEP * (LAST_SYNC_VALUE + 1 - sync_reloads[glue->mode]);
        step_sync_line(glue, pins, time);
    }
}

void glue_run(Glue *glue, GluePins *pins, Cycles until)
{
    while (glue->now < until) {
        int value = next_sync_value(glue);
        Cycles time = sync_time(glue, value);
        run_display_counter(glue, pins, cycles_min(time, until));
        if (time >= until) {
            glue->now = until;
            return;
        }
        compare_sync_counter(glue, pins, value, time);
        glue->now = time + 1;
    }
}

Cycles glue_next_moment(const Glue *glue)
{
    Cycles colour_end = sync_time(glue, COLOUR_SYNC_OFF);
    if (colour_end >= glue->now && !(glue->mono_monitor && glue->mode == GLUE_HIGH))
        return colour_end;
    Cycles mono_end = sync_time(glue, LAST_SYNC_VALUE);
    if (mono_end >= glue->now && (glue->mono_monitor || glue->mode == GLUE_HIGH))
        return mono_end;
    if (glue->sync_line == GLUE_LAST_SYNC_LINE)
        return sync_time(glue, LAST_SYNC_VALUE + glue->ste);
    return colour_end + STEP * (LAST_SYNC_VALUE + 1 - sync_reloads[glue->mode]);
}

/* ---- Registers ---- */

enum { SYNC_50_HZ = 2, RESOLUTION_HIGH = 2, REGISTER_MASK = 3 };

static void decode_mode(Glue *glue)
{
    if (glue->resolution & RESOLUTION_HIGH)
        glue->mode = GLUE_HIGH;
    else
        glue->mode = glue->sync & SYNC_50_HZ ? GLUE_50_HZ : GLUE_60_HZ;
}

void glue_write_sync(Glue *glue, GluePins *pins, uint8_t value, Cycles now)
{
    /* This register is latched as the strobe ends, a cycle later than the ST's resolution. */
    glue_run(glue, pins, now - glue->phase);
    glue->sync = value & REGISTER_MASK;
    decode_mode(glue);
}

void glue_write_resolution(Glue *glue, GluePins *pins, uint8_t value, Cycles now)
{
    glue_run(glue, pins, glue_horizon(glue, now));
    glue->resolution = value & REGISTER_MASK;
    decode_mode(glue);
}

void glue_write_prefetch(Glue *glue, GluePins *pins, bool prefetch, Cycles now)
{
    glue_run(glue, pins, glue_horizon(glue, now));
    glue->prefetch = prefetch;
}

void glue_power_on(Glue *glue, bool ste, int wake_state, bool mono_monitor)
{
    static const uint8_t phases[] = { 0, 3, 1, 2 };
    enum { RELOAD_CYCLE = 54, DISPLAY_ORIGIN = -8, LONG_AGO = -64 };
    glue->ste = ste;
    glue->mono_monitor = mono_monitor;
    glue->phase = ste ? 0 : phases[wake_state - 1];
    glue->sync_origin = RELOAD_CYCLE - STEP * LAST_SYNC_VALUE;
    glue->display_origin = DISPLAY_ORIGIN;
    glue->start_pulses[0] = glue->start_pulses[1] = LONG_AGO;
    glue->sync_line = vertical[GLUE_60_HZ].reload - 1;
    glue->horizontal_blank = glue->vertical_blank = true;
}
