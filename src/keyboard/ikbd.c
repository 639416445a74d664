#include "keyboard/ikbd_parts.h"

enum { OUTPUT_CAPACITY = 20 };

/* ---- The line ---- */

static void queue_packet(Ikbd *ikbd, const uint8_t *packet, size_t size)
{
    if (size <= byte_queue_room(&ikbd->output))
        for (size_t i = 0; i < size; i++)
            byte_queue_push(&ikbd->output, packet[i]);
}

void ikbd_reply(Ikbd *ikbd, const uint8_t *packet, size_t size, Cycles when)
{
    if (ikbd->output.count + size > OUTPUT_CAPACITY)
        return;
    if (!ikbd->output.count)
        ikbd->quiet_until = when;
    queue_packet(ikbd, packet, size);
}

void ikbd_report(Ikbd *ikbd, const uint8_t *packet, size_t size)
{
    queue_packet(ikbd, packet, size);
    ikbd->report_backlog = ikbd->output.count;
}

static bool in_self_test(const Ikbd *ikbd)
{
    return ikbd->self_test_due != CYCLES_NEVER;
}

static IkbdInput *input_at(Ikbd *ikbd, unsigned place)
{
    return &ikbd->inputs[(ikbd->first_input + place) % IKBD_INPUT_CAPACITY];
}

IkbdInputKind ikbd_take_oldest_input(Ikbd *ikbd)
{
    IkbdInput input = *input_at(ikbd, 0);
    ikbd->first_input++;
    ikbd->input_count--;
    ikbd_take_input(ikbd, input);
    return input.kind;
}

/* A report is made only when the one before it has left. So it is as fresh as it can be, motion gathers
   instead of queueing, and a click never overtakes the motion that came before it. */
static void make_reports(Ikbd *ikbd, Cycles now)
{
    while (!ikbd->report_backlog && !ikbd_report_changes(ikbd, now) && ikbd->input_count)
        ikbd_take_oldest_input(ikbd);
}

static void keep_line_busy(Ikbd *ikbd, Cycles now)
{
    if (ikbd->shifter_due != CYCLES_NEVER || in_self_test(ikbd) || ikbd->program.running)
        return;
    if (!ikbd->settings.paused)
        make_reports(ikbd, now);
    /* A pause lets what is already queued go out, so that no packet is cut. */
    if (!ikbd->output.count)
        return;
    ikbd->shifter = byte_queue_pop(&ikbd->output);
    ikbd->shifter_due = cycles_max(now, ikbd->quiet_until) + IKBD_BYTE_CYCLES;
    if (ikbd->report_backlog)
        ikbd->report_backlog--;
}

/* ---- From outside ---- */

void ikbd_power_on(Ikbd *ikbd, Calendar clock, Cycles now)
{
    *ikbd = (Ikbd){ .clock = clock, .second_began = CYCLES_NEVER };
    ikbd->clock.fields[CALENDAR_SECOND] = 0;
    ikbd_reset(ikbd, now);
}

void ikbd_reset(Ikbd *ikbd, Cycles now)
{
    ikbd->settings = (IkbdSettings){
        .mouse_mode = IKBD_MOUSE_RELATIVE,
        .joystick_mode = IKBD_JOYSTICK_EVENTS,
        .threshold = { 1, 1 },
        .scale = { 1, 1 },
        .key_distance = { 1, 1 },
    };
    ikbd->reports = (IkbdReports){ 0 };
    ikbd_stop_timed_reports(ikbd);
    ikbd->output.count = ikbd->report_backlog = ikbd->command_length = ikbd->load_count = 0;
    ikbd->chip = (Hd6301){ 0 };
    ikbd_stop_program(ikbd);
    ikbd->shifter_due = CYCLES_NEVER;
    ikbd->quiet_until = now;
    ikbd->self_test_due = now + IKBD_SELF_TEST_CYCLES;
}

Cycles ikbd_next_event(const Ikbd *ikbd)
{
    const IkbdReports *reports = &ikbd->reports;
    Cycles repeat_due = cycles_min(reports->repeat_due[IKBD_X], reports->repeat_due[IKBD_Y]);
    Cycles line_due = cycles_min(ikbd->shifter_due, ikbd_program_due(ikbd));
    return cycles_min(cycles_min(line_due, ikbd->self_test_due), cycles_min(reports->sample_due, repeat_due));
}

int ikbd_on_event(Ikbd *ikbd, Cycles now)
{
    int sent = IKBD_NOTHING_SENT;
    if (ikbd->shifter_due <= now) {
        ikbd->shifter_due = CYCLES_NEVER;
        sent = ikbd->shifter;
    }
    if (ikbd->self_test_due <= now) {
        ikbd->self_test_due = CYCLES_NEVER;
        ikbd_reply(ikbd, (const uint8_t[]){ IKBD_HEADER_RESET }, 1, now);
    }
    ikbd_run_program(ikbd, now);
    ikbd_report_on_time(ikbd, now);
    keep_line_busy(ikbd, now);
    return sent;
}

void ikbd_receive(Ikbd *ikbd, uint8_t byte, Cycles now)
{
    ikbd_run_program(ikbd, now);
    /* Nothing listens during the self-test. Some games depend on their commands being lost. */
    if (in_self_test(ikbd))
        return;
    if (ikbd->program.running)
        hd6301_receive(&ikbd->chip, byte);
    else
        ikbd_take_command_byte(ikbd, byte, now);
    keep_line_busy(ikbd, now);
}

static bool merge_motion(IkbdInput *earlier, IkbdInput later)
{
    if (earlier->kind != IKBD_INPUT_MOTION || later.kind != IKBD_INPUT_MOTION)
        return false;
    int x = earlier->motion[IKBD_X] + later.motion[IKBD_X],
        y = earlier->motion[IKBD_Y] + later.motion[IKBD_Y];
    if (x < INT16_MIN || x > INT16_MAX || y < INT16_MIN || y > INT16_MAX)
        return false;
    earlier->motion[IKBD_X] = (int16_t)x;
    earlier->motion[IKBD_Y] = (int16_t)y;
    return true;
}

void ikbd_input(Ikbd *ikbd, IkbdInput input, Cycles now)
{
    ikbd_run_program(ikbd, now);
    if (!ikbd->input_count || !merge_motion(input_at(ikbd, ikbd->input_count - 1), input)) {
        if (ikbd->input_count >= IKBD_INPUT_CAPACITY)
            ikbd_take_oldest_input(ikbd);
        *input_at(ikbd, ikbd->input_count++) = input;
    }
    keep_line_busy(ikbd, now);
}
