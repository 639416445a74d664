#include "monitor/beam/beam.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "machine/io.h"
#include "monitor/views/shadow.h"

enum {
    KEPT_LINES = BEAM_MOST_LINES + 8, /* a switch is judged from a few lines before it */
    SPARE_LINES = 4,                  /* for the one under way, and those that complete_line() adds */
    KEPT_MARKS = 48 * 1024,           /* a frame has about 40,000 bus cycles */
    VIDEO_REGISTERS = 0xFF8200,
    SYNC = 0xFF820A,
    COLOURS = 0xFF8240,
    RESOLUTION = 0xFF8260,
    SCROLL = 0xFF8264,
    QUARTERS = 4,
    HBL_LEVEL = 2,
    VBL_LEVEL = 4,
};

struct Beam {
    Screen screen; /* each line is drawn into its first row */
    Streamer streamer;
    Machine *shadow;

    BeamLine lines[KEPT_LINES]; /* a ring */
    size_t lines_ended;
    size_t mark_count;
    Cycles exception_time;
    uint32_t exception_pc;

    BeamPosition position;
    Cycles now;
    const BeamLine *by_number[BEAM_MOST_LINES];
    int line_count, line_length;

    BeamMark marks[2 * KEPT_MARKS]; /* last, and not cleared: few programs make many */
};

Beam *beam_create(void)
{
    Beam *beam = aligned_alloc(_Alignof(Beam), sizeof *beam);
    if (!beam)
        return NULL;
    memset(beam, 0, offsetof(Beam, marks));
    beam->shadow = shadow_create();
    if (beam->shadow)
        return beam;
    free(beam);
    return NULL;
}

void beam_destroy(Beam *beam)
{
    if (beam)
        free(beam->shadow);
    free(beam);
}

/* ---- Marks ---- */

static void add_mark(Beam *beam, BeamMark mark)
{
    if (beam->mark_count == COUNT_OF(beam->marks)) {
        memcpy(beam->marks, beam->marks + KEPT_MARKS, KEPT_MARKS * sizeof mark);
        beam->mark_count = KEPT_MARKS;
    }
    /* The blitter may have written since an interrupt was taken, before its acknowledge. */
    size_t place = beam->mark_count++;
    for (; place && beam->marks[place - 1].time > mark.time; place--)
        beam->marks[place] = beam->marks[place - 1];
    beam->marks[place] = mark;
}

static MarkKind kind_of_write(uint32_t address)
{
    if (address == SYNC)
        return MARK_SYNC;
    if (address < COLOURS)
        return MARK_ADDRESS;
    return address < RESOLUTION ? MARK_COLOUR : address == RESOLUTION ? MARK_RESOLUTION : MARK_SCROLL;
}

void beam_note_access(Beam *beam, const Machine *machine, const BusAccess *access)
{
    if (access->kind == CYCLE_ACKNOWLEDGE) {
        uint32_t level = access->address;
        add_mark(beam, (BeamMark){ .time = beam->exception_time,
                                   .pc = beam->exception_pc,
                                   .value = (uint16_t)access->data,
                                   .kind = level == HBL_LEVEL   ? MARK_HBL
                                           : level == VBL_LEVEL ? MARK_VBL
                                                                : MARK_MFP });
        return;
    }
    if (access->kind != CYCLE_WRITE || access->address < VIDEO_REGISTERS || access->address > SCROLL ||
        access->data == BUS_ERROR)
        return;
    bool word = (access->lines & BUS_WORD) == BUS_WORD;
    add_mark(beam, (BeamMark){ .time = access->granted + BUS_CYCLE,
                               .pc = cpu_instruction_address(&machine->cpu) & CPU_ADDRESS_MASK,
                               .address = access->address + !(access->lines & BUS_UPPER),
                               .value = word ? (uint16_t)access->data : (uint8_t)access->data,
                               .size = word ? 2 : 1,
                               .kind = kind_of_write(access->address),
                               .by_blitter = access->master == MASTER_BLITTER });
}

void beam_note_exception(Beam *beam, const Machine *machine, uint32_t address)
{
    beam->exception_time = machine->cpu.clock;
    beam->exception_pc = address & CPU_ADDRESS_MASK;
}

static size_t marks_before(const Beam *beam, Cycles time)
{
    size_t low = 0, high = beam->mark_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (beam->marks[middle].time < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

BeamMarks beam_marks_between(const Beam *beam, Cycles from, Cycles until)
{
    size_t first = marks_before(beam, from);
    return (BeamMarks){ beam->marks + first, marks_before(beam, until) - first };
}

BeamMarks beam_marks_of(const Beam *beam, const BeamLine *line)
{
    return beam_marks_between(beam, line->origin, line->origin + line->length);
}

/* ---- Lines ---- */

static BeamLine *open_line(Beam *beam)
{
    return &beam->lines[beam->lines_ended % KEPT_LINES];
}

static void begin_line(Beam *beam, const Machine *machine)
{
    BeamLine *line = open_line(beam);
    line->glue = machine->video.glue;
    line->address = machine->mmu.video_counter;
}

void beam_begin(Beam *beam, const Machine *machine)
{
    beam->streamer.kernels = machine->video_output.streamer.kernels;
    beam->lines_ended = beam->mark_count = 0;
    begin_line(beam, machine);
}

static void note_display(BeamLine *line, const Timeline *enable)
{
    line->display_start = line->display_end = 0;
    bool found = false;
    for (int i = 0; i <= enable->count; i++) {
        Span span = timeline_span(enable, i, line->length);
        if (!span.value || span.from == span.to)
            continue;
        if (!found)
            line->display_start = span.from - BEAM_LINE_LEAD - GLUE_FETCH_DELAY;
        line->display_end = span.to - BEAM_LINE_LEAD - GLUE_FETCH_DELAY;
        found = true;
    }
}

/* The machine draws only the lines that a monitor shows, and not until the observer has returned. */
static void draw_line(Beam *beam, BeamLine *line, const VideoWiring *video)
{
    Shifter shifter = video->shifter;
    const uint8_t *stream = stream_line(&beam->streamer, &shifter, &video->pins.enable, line->length);
    screen_draw(&beam->screen, beam->streamer.kernels, line->kind, screen_first_line(line->kind),
                &(ScreenLine){ &shifter, stream, &video->pins.blank, line->length });
    memcpy(line->pixels, beam->screen.rows[0], sizeof line->pixels);
}

void beam_note_line(Beam *beam, const Machine *machine, int length)
{
    const VideoWiring *video = &machine->video;
    /* The host has rewound the machine, or loaded another. */
    const BeamLine *previous = beam->lines_ended ? &beam->lines[(beam->lines_ended - 1) % KEPT_LINES] : NULL;
    if (previous && previous->origin + previous->length != video->pins.line_start + BEAM_LINE_LEAD)
        beam_begin(beam, machine);

    BeamLine *line = open_line(beam);
    line->number = video->line_number;
    line->origin = video->pins.line_start + BEAM_LINE_LEAD;
    line->length = length;
    line->bytes = 2 * (video->shifter.word_count - SHIFTER_ROW_WORDS);
    line->kind = video->screen_kind;
    line->blank = video->pins.blank;
    note_display(line, &video->pins.enable);
    draw_line(beam, line, video);
    beam->lines_ended++;
    begin_line(beam, machine);
}

static void note_shadow_line(void *context, int length)
{
    Beam *beam = context;
    beam_note_line(beam, beam->shadow, length);
}

/* A line is drawn when it ends, so a copy of the video runs on to there. */
static void complete_line(Beam *beam, const Machine *machine)
{
    Machine *shadow = beam->shadow;
    shadow_follow(shadow, machine);
    shadow->observer = (MachineObserver){ .context = beam, .line = note_shadow_line };
    while (shadow->video.pins.line_start + BEAM_LINE_LEAD <= beam->now)
        video_wiring_on_event(shadow, shadow->scheduler.due[EVENT_VIDEO]);
}

static size_t oldest_line(const Beam *beam)
{
    return beam->lines_ended < KEPT_LINES - SPARE_LINES ? 0 : beam->lines_ended - (KEPT_LINES - SPARE_LINES);
}

/* Backwards from the beam to line 0, then from the end of the frame before to the beam. */
static void number_lines(Beam *beam, size_t end)
{
    bool this_frame = true;
    for (size_t i = end; i-- > oldest_line(beam);) {
        const BeamLine *line = &beam->lines[i % KEPT_LINES];
        if (line->origin > beam->now || line->number >= BEAM_MOST_LINES)
            continue;
        if (!beam->line_count)
            beam->position = (BeamPosition){ line->number, (int)(beam->now - line->origin) };
        if (!this_frame && line->number <= beam->position.line) {
            /* A frame ends in line 0 of the next, just before the VBL. It is then shown whole. */
            if (line->number == 0 && !beam_marks_of(beam, beam->by_number[0]).count)
                beam->by_number[0] = line;
            return;
        }
        this_frame = this_frame && line->number > 0;
        beam->by_number[line->number] = line;
        if (line->number >= beam->line_count)
            beam->line_count = line->number + 1;
        if (line->length > beam->line_length)
            beam->line_length = line->length;
    }
}

void beam_finish(Beam *beam, const Machine *machine)
{
    beam->now = machine->cpu.clock;
    size_t really_ended = beam->lines_ended;
    complete_line(beam, machine);
    size_t end = beam->lines_ended;
    beam->lines_ended = end > really_ended ? really_ended : 0;

    memset(beam->by_number, 0, sizeof beam->by_number);
    beam->position = (BeamPosition){ 0, 0 };
    beam->line_count = beam->line_length = 0;
    number_lines(beam, end);
}

BeamPosition beam_position(const Beam *beam)
{
    return beam->position;
}

int beam_cycles_passed(const Beam *beam, const BeamLine *line)
{
    return (int)cycles_min(beam->now - line->origin, line->length);
}

int beam_line_count(const Beam *beam)
{
    return beam->line_count;
}

int beam_line_length(const Beam *beam)
{
    return beam->line_length;
}

const BeamLine *beam_line(const Beam *beam, int number)
{
    return number >= 0 && number < beam->line_count ? beam->by_number[number] : NULL;
}

const BeamLine *beam_previous_line(const Beam *beam, const BeamLine *line)
{
    size_t index = (size_t)(line - beam->lines);
    if (index == oldest_line(beam) % KEPT_LINES)
        return NULL;
    return &beam->lines[(index + KEPT_LINES - 1) % KEPT_LINES];
}

/* ---- Pixels ---- */

static int picture_column(const BeamLine *line, int quarter)
{
    int from_edge = quarter + QUARTERS * (BEAM_LINE_LEAD - screen_first_cycle(line->kind));
    return line->kind == SCREEN_MONO ? from_edge : from_edge >> 1;
}

int beam_pixel(const BeamLine *line, int quarter)
{
    int x = picture_column(line, quarter);
    if (line->kind == SCREEN_MONO)
        return x >= 0 && x < SCREEN_MONO_WIDTH && line->bytes ? line->pixels[x] : BEAM_BLANKED;
    if (timeline_value_at(&line->blank, quarter / QUARTERS + BEAM_LINE_LEAD))
        return BEAM_BLANKED;
    /* A few cycles at each side are neither blanked nor in the picture. */
    return line->pixels[x < 0 ? 0 : x >= SCREEN_COLOUR_WIDTH ? SCREEN_COLOUR_WIDTH - 1 : x];
}

bool beam_picture_place(const BeamLine *line, int quarter, int *x, int *y)
{
    bool mono = line->kind == SCREEN_MONO;
    *x = picture_column(line, quarter);
    *y = line->number - screen_first_line(line->kind);
    return *x >= 0 && *x < (mono ? SCREEN_MONO_WIDTH : SCREEN_COLOUR_WIDTH) && *y >= 0 &&
           *y < (mono ? SCREEN_MONO_HEIGHT : SCREEN_COLOUR_HEIGHT);
}
