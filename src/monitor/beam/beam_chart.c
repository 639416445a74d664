#include "monitor/beam/beam_chart.h"

#include <stdio.h>
#include <string.h>

enum {
    RGB_BLANKING = 0x272B36,
    RGB_ODD_FETCH = 0x7DD3FC,
    /* The picture is dimmed so that marks show on any colour, and more so where it is the last frame's. */
    FRESH_DIMMING = 88,
    STALE_DIMMING = 164,
    QUARTERS = 4,
};

Rgb mark_colour(MarkKind kind)
{
    static const Rgb colours[MARK_KIND_COUNT] = {
        [MARK_SYNC] = 0xFFD60A,    [MARK_RESOLUTION] = 0xFF7AD9, [MARK_COLOUR] = 0x5CE1E6,
        [MARK_ADDRESS] = 0xFF9F43, [MARK_SCROLL] = 0xD9F99D,     [MARK_HBL] = 0x60A5FA,
        [MARK_VBL] = 0xF1F5F9,     [MARK_MFP] = 0xB794F6,
    };
    return colours[kind];
}

Rgb fetch_colour(const Sweep *sweep, int line)
{
    const BeamLine *recorded = beam_line(sweep->beam, line);
    if (sweep_miss(sweep, line))
        return RGB_MISS;
    bool usual =
        !recorded || !recorded->bytes || recorded->bytes == (recorded->kind == SCREEN_MONO ? 80 : 160);
    return usual ? RGB_DIM : RGB_ODD_FETCH;
}

int plot_label_step(int count, int pixels, int spacing)
{
    static const int steps[] = { 1, 2, 4, 8, 16, 32, 64, 128 };
    size_t i = 0;
    while (i + 1 < COUNT_OF(steps) && steps[i] * pixels < spacing * count)
        i++;
    return steps[i];
}

/* ---- The plot ---- */

static Area row_of(const Plot *plot, int line)
{
    int y = plot_y(plot, line), height = plot_y(plot, line + 1) - y;
    return (Area){ plot->area.x, y, plot->area.width, height ? height : 1 };
}

static void draw_pixels(Raster *raster, const Beam *beam, const Plot *plot, const BeamLine *line)
{
    BeamPosition position = beam_position(beam);
    int end = QUARTERS * beam_cycles_passed(beam, line);
    int dimming = position.line && line->number > position.line ? STALE_DIMMING : FRESH_DIMMING;
    Area row = row_of(plot, line->number);
    for (int x = 0; x < row.width; x++) {
        int quarter = QUARTERS * plot->first_cycle + (2 * x + 1) * QUARTERS * plot->cycles / (2 * row.width);
        if (quarter >= end)
            break;
        int pixel = beam_pixel(line, quarter);
        Rgb colour = pixel == BEAM_BLANKED ? RGB_BLANKING : rgb_mix(rgb_of_levels(pixel), 0, dimming);
        for (int y = row.y; y < row.y + row.height; y++)
            raster_put(raster, row.x + x, y, colour);
    }
}

static void draw_grid(Raster *raster, const Plot *plot)
{
    enum { SPACING = 48, OPACITY = 20, ROOMY_LINE = 8 };
    Area area = plot->area;
    int step = plot_label_step(plot->cycles, area.width, SPACING);
    for (int cycle = plot->first_cycle / step * step; cycle < plot->first_cycle + plot->cycles; cycle += step)
        raster_tint(raster, (Area){ plot_x(plot, cycle), area.y, 1, area.height }, RGB_TEXT, OPACITY);
    step = area.height >= ROOMY_LINE * plot->lines ? 1 : plot_label_step(plot->lines, area.height, SPACING);
    for (int line = plot->first_line / step * step; line < plot->first_line + plot->lines; line += step)
        raster_tint(raster, (Area){ area.x, plot_y(plot, line), area.width, 1 }, RGB_TEXT, OPACITY);
}

/* A stretch of a line, with a margin above and below if there is room. */
static Area stretch_of(const Plot *plot, const BeamLine *line, Cycles from, Cycles to)
{
    Area row = row_of(plot, line->number);
    int left = plot_x(plot, (int)(from - line->origin)), right = plot_x(plot, (int)(to - line->origin));
    int margin = row.height / 6;
    return (Area){ left, row.y + margin, right - left, row.height - 2 * margin };
}

static void draw_switch(Raster *raster, const Plot *plot, const BeamLine *line, const Switch *judged)
{
    enum { OPACITY = 120, OUTLINED_HEIGHT = 5 };
    if (plot->hidden & 1U << judged->start->kind)
        return;
    int miss = switch_miss(judged);
    Area made = stretch_of(plot, line, judged->start->time, judged->end->time);
    raster_tint(raster, made, miss ? RGB_MISS : mark_colour(judged->start->kind),
                miss ? RASTER_OPAQUE : OPACITY);
    if (!miss)
        return;
    Area target = stretch_of(plot, line, judged->start->time - miss, judged->end->time - miss);
    if (target.height >= OUTLINED_HEIGHT)
        raster_outline(raster, target, RGB_TARGET);
    raster_fill(raster, (Area){ target.x, target.y, 2, target.height }, RGB_TARGET);
}

static void draw_marks(Raster *raster, const Beam *beam, const Plot *plot, const BeamLine *line)
{
    int width = plot->area.width >= 6 * plot->cycles ? 4 : plot->area.width >= plot->cycles ? 2 : 1;
    BeamMarks marks = beam_marks_of(beam, line);
    for (const BeamMark *mark = marks.first; mark < marks.first + marks.count; mark++) {
        if (plot->hidden & 1U << mark->kind)
            continue;
        Area area = stretch_of(plot, line, mark->time, mark->time);
        /* One that is alone of its kind would be lost in a whole frame. */
        BeamMarks near =
            beam_marks_between(beam, mark->time - line->length - 32, mark->time + line->length + 32);
        size_t alike = 0;
        for (size_t i = 0; i < near.count && alike < 3; i++)
            alike += near.first[i].kind == mark->kind;
        int swell = area.height < 4 && alike < 3 ? 2 : 0;
        area = (Area){ area.x - swell, area.y - swell, width + 2 * swell, area.height + 2 * swell };
        if (swell)
            raster_outline(raster, (Area){ area.x - 1, area.y - 1, area.width + 2, area.height + 2 }, 0);
        raster_fill(raster, area, mark_colour(mark->kind));
    }
}

static void draw_beam(Raster *raster, const Plot *plot, BeamPosition position)
{
    enum { OPACITY = 72, ARM = 7 };
    Area row = row_of(plot, position.line);
    int x = plot_x(plot, position.cycle), y = row.y + row.height / 2;
    raster_tint(raster, (Area){ row.x, y, row.width, 1 }, RGB_BEAM, OPACITY);
    raster_tint(raster, (Area){ x, plot->area.y, 1, plot->area.height }, RGB_BEAM, OPACITY);
    raster_fill(raster, (Area){ x - ARM, y - 1, 2 * ARM + 1, 3 }, RGB_BEAM);
    raster_fill(raster, (Area){ x - 1, y - ARM, 3, 2 * ARM + 1 }, RGB_BEAM);
}

void beam_chart_draw(Raster *raster, const Sweep *sweep, const Plot *plot)
{
    const Beam *beam = sweep->beam;
    Area clip = raster->clip;
    raster->clip = plot->area;
    raster_fill(raster, plot->area, RGB_BACKGROUND);
    int end = plot->first_line + plot->lines;
    for (int number = plot->first_line; number < end; number++)
        if (beam_line(beam, number))
            draw_pixels(raster, beam, plot, beam_line(beam, number));
    draw_grid(raster, plot);
    for (int number = plot->first_line; number < end; number++) {
        const BeamLine *line = beam_line(beam, number);
        for (int i = 0; line && i < sweep->switches[number].count; i++)
            draw_switch(raster, plot, line, &sweep->switches[number].list[i]);
        if (line)
            draw_marks(raster, beam, plot, line);
    }
    draw_beam(raster, plot, beam_position(beam));
    raster->clip = clip;
}

/* ---- The page around it ---- */

enum {
    LETTER = RASTER_LETTER_WIDTH,
    TEXT_ROW = RASTER_LETTER_HEIGHT + 4,
    MARGIN = 16,
    LEFT = MARGIN + 5 * LETTER,
    TOP = MARGIN + 3 * TEXT_ROW,
    RIGHT = 19 * LETTER + MARGIN,
    PLOT_WIDTH = 1024,
    PLOT_HEIGHT = 640, /* at most, unless lines would get less than two pixels */
    TALLEST_LINE = 24,
    MISSES_LISTED = 8,
    TICK = 4,
};

static void draw_axes(Raster *raster, const Plot *plot)
{
    Area area = plot->area;
    raster_outline(raster, (Area){ area.x - 1, area.y - 1, area.width + 2, area.height + 2 }, RGB_LINE);
    int step = plot_label_step(plot->cycles, area.width, 6 * LETTER);
    for (int cycle = plot->first_cycle; cycle < plot->first_cycle + plot->cycles; cycle++) {
        if (cycle % step)
            continue;
        int x = plot_x(plot, cycle), digits = snprintf(NULL, 0, "%d", cycle);
        raster_fill(raster, (Area){ x, area.y - TICK - 1, 1, TICK }, RGB_DIM);
        raster_text(raster, x - digits * LETTER / 2, area.y - TEXT_ROW - TICK, RGB_DIM, "%d", cycle);
    }
    step = plot_label_step(plot->lines, area.height, TEXT_ROW);
    for (int line = plot->first_line; line < plot->first_line + plot->lines; line++) {
        if (line % step)
            continue;
        Area row = row_of(plot, line);
        int y = row.y + row.height / 2;
        raster_fill(raster, (Area){ area.x - TICK - 1, y, TICK, 1 }, RGB_DIM);
        raster_text(raster, area.x - 4 * LETTER, y - RASTER_LETTER_HEIGHT / 2, RGB_DIM, "%3d", line);
    }
}

/* A bar for each line, and a figure for each run of like lines that has room for one. */
static void draw_fetches(Raster *raster, const Sweep *sweep, const Plot *plot)
{
    enum { BYTES_PER_PIXEL = 8, LONGEST_BAR = 32 };
    int x = plot->area.x + plot->area.width + LETTER, last = plot->first_line + plot->lines - 1,
        free_from = 0;
    raster_text(raster, x, plot->area.y - TEXT_ROW - TICK, RGB_DIM, "bytes");
    for (int first = plot->first_line, end; first <= last; first = end + 1) {
        end = sweep_end_of_run(sweep, first, last);
        const BeamLine *line = beam_line(sweep->beam, first);
        const Switch *missed = sweep_miss(sweep, first);
        if (!line || (!line->bytes && !missed))
            continue;
        Rgb colour = fetch_colour(sweep, first);
        int top = plot_y(plot, first), height = plot_y(plot, end + 1) - top;
        raster_tint(raster, (Area){ x, top, 2 + line->bytes / BYTES_PER_PIXEL, height }, colour,
                    RASTER_OPAQUE / 2);
        int y = top + (height - RASTER_LETTER_HEIGHT) / 2, miss = missed ? switch_miss(missed) : 0;
        if (y < free_from)
            continue;
        int after = raster_text(raster, x + LONGEST_BAR + TICK, y, colour, "%d", line->bytes);
        if (miss)
            raster_text(raster, after, y, colour, ", %d %s", miss > 0 ? miss : -miss,
                        miss > 0 ? "late" : "early");
        free_from = y + RASTER_LETTER_HEIGHT;
    }
}

static int draw_key(Raster *raster, int x, int y, Rgb colour, const char *name)
{
    enum { SWATCH = 10 };
    raster_fill(raster, (Area){ x, y + 3, SWATCH, SWATCH }, colour);
    return raster_text(raster, x + SWATCH + 6, y, RGB_DIM, "%s", name) + 2 * LETTER;
}

static void draw_legend(Raster *raster, int y)
{
    int x = LEFT;
    for (MarkKind kind = 0; kind < MARK_KIND_COUNT; kind++)
        x = draw_key(raster, x, y, mark_colour(kind), mark_kind_name(kind));
    x = draw_key(raster, x, y, RGB_MISS, "missed");
    x = draw_key(raster, x, y, RGB_TARGET, "would work");
    raster_text(raster, raster_text(raster, x, y, RGB_BEAM, "+"), y, RGB_DIM, " beam");
}

/* Returns how many rows they take. With no raster, it only counts. */
static int list_misses(Raster *raster, const Sweep *sweep, const Plot *plot, int y)
{
    int rows = 0, last = plot->first_line + plot->lines - 1;
    for (int first = plot->first_line, end; first <= last && rows < MISSES_LISTED; first = end + 1) {
        end = sweep_end_of_run(sweep, first, last);
        const Switch *missed = sweep_miss(sweep, first);
        if (missed && raster) {
            int x = raster_text(raster, LEFT, y + rows * TEXT_ROW, RGB_MISS,
                                end > first ? "Lines %d-%d: " : "Line %d: ", first, end);
            raster_text(raster, x, y + rows * TEXT_ROW, RGB_TEXT, "%s, at %s",
                        describe_switch(beam_line(sweep->beam, first), missed).text,
                        describe_address(sweep->monitor, missed->start->pc).text);
        }
        rows += missed != NULL;
    }
    return rows;
}

bool beam_chart_save(const Sweep *sweep, Plot plot, const char *path, Error *error)
{
    int line_height = PLOT_HEIGHT / plot.lines;
    line_height = line_height < 2 ? 2 : line_height > TALLEST_LINE ? TALLEST_LINE : line_height;
    plot.area = (Area){ LEFT, TOP, PLOT_WIDTH, plot.lines * line_height };
    int legend = TOP + plot.area.height + MARGIN, misses = legend + TEXT_ROW + TICK;
    Raster raster;
    if (!raster_create(&raster, LEFT + PLOT_WIDTH + RIGHT,
                       misses + list_misses(NULL, sweep, &plot, 0) * TEXT_ROW + MARGIN / 2, error))
        return false;
    int x =
        raster_text(&raster, LEFT, MARGIN, RGB_TEXT, "The beam at %s", describe_time(sweep->monitor).text);
    raster_text(&raster, x, MARGIN, RGB_DIM,
                "   Cycles across, lines down. Below the beam is the frame before.");
    beam_chart_draw(&raster, sweep, &plot);
    draw_axes(&raster, &plot);
    draw_fetches(&raster, sweep, &plot);
    draw_legend(&raster, legend);
    list_misses(&raster, sweep, &plot, misses);
    return raster_finish(&raster, path, error);
}
