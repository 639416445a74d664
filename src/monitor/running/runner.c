#include "monitor/running/runner.h"

#include <assert.h>
#include <stdlib.h>
#include <time.h>

#include "base/bytes.h"

enum {
    /* A step back runs again from the latest checkpoint, and each costs a copy of RAM. Spacing them by the
       host's time keeps both in bounds, however fast the program runs. */
    CHECKPOINT_NANOSECONDS = 22000000,
    FRAMES_PER_CLOCK_READING = 4,
    LONGEST_SEEK_SPACING = 256 * FRAME_CYCLES,
    /* The picture is not in a checkpoint. This long a run draws all of it. */
    REDRAW_CYCLES = 2 * FRAME_CYCLES,
    /* A seek leaves a checkpoint when the way still to go is this many times shorter than that from the last.
     */
    SEEK_SPACING_RATIO = 7,
    FIRST_SEARCH_SPAN = FRAME_CYCLES / 4,
    LONGEST_SEARCH_SPAN = 64 * FRAME_CYCLES,
};

#define TELL_PROBES(runner, function, ...)                                     \
    for (size_t i = 0; (runner)->probes && i < (runner)->probes->count; i++) { \
        const Probe *probe = (runner)->probes->list[i];                        \
        if (probe->function)                                                   \
            probe->function(__VA_ARGS__);                                      \
    }

static Machine *machine_in(const Runner *runner)
{
    return session_machine(runner->session);
}

Cycles runner_now(const Runner *runner)
{
    return machine_cycles(machine_in(runner));
}

/* ---- The machine's observer ---- */

static void arrive(Runner *runner)
{
    Cycles now = runner_now(runner);
    if (now == runner->arrived_at)
        return;
    runner->arrived_at = now;
    TELL_PROBES(runner, arrive, probe->context)
}

static void turn_stop_into_mark(Runner *runner)
{
    if (!runner->stopping || runner->probes != &runner->replaying)
        return;
    runner->stopping = false;
    if (runner->mark_count == runner->mark_capacity) {
        size_t capacity = 2 * runner->mark_capacity + 1024;
        Cycles *marks = realloc(runner->marks, capacity * sizeof *marks);
        if (!marks)
            return;
        runner->marks = marks;
        runner->mark_capacity = capacity;
    }
    if (runner->mark_count == 0 || runner->marks[runner->mark_count - 1] != runner_now(runner))
        runner->marks[runner->mark_count++] = runner_now(runner);
}

static bool on_step(void *context)
{
    Runner *runner = context;
    arrive(runner);
    turn_stop_into_mark(runner);
    Cycles now = runner_now(runner);
    if (runner->stopping || now >= runner->until)
        return false;
    if (now >= runner->wake)
        runner_wake_at(runner, CYCLES_NEVER);
    runner->waited = cpu_will_wait(machine_cpu(machine_in(runner)));
    TELL_PROBES(runner, depart, probe->context)
    return true;
}

static void on_access(void *context, const BusAccess *access)
{
    const Runner *runner = context;
    TELL_PROBES(runner, access, probe->context, access)
}

static void on_exception(void *context, unsigned vector, uint32_t address)
{
    const Runner *runner = context;
    TELL_PROBES(runner, exception, probe->context, vector, address)
}

static void on_line(void *context, int length)
{
    const Runner *runner = context;
    TELL_PROBES(runner, line, probe->context, length)
}

/* Asks the machine for no more than the probes need. */
static void observe(Runner *runner)
{
    MachineObserver observer = { .context = runner, .from = cycles_min(runner->until, runner->wake) };
    for (size_t i = 0; runner->probes && i < runner->probes->count; i++) {
        const Probe *probe = runner->probes->list[i];
        observer.every_step |= probe->arrive || probe->depart;
        observer.access = probe->access ? on_access : observer.access;
        observer.exception = probe->exception ? on_exception : observer.exception;
        observer.line = probe->line ? on_line : observer.line;
    }
    if (runner->probes && (observer.every_step || observer.from != CYCLES_NEVER))
        observer.step = on_step;
    runner->stepping = observer.every_step;
    machine_observe(machine_in(runner), &observer);
}

void runner_wake_at(Runner *runner, Cycles time)
{
    runner->wake = time;
    observe(runner);
}

void runner_stop(Runner *runner)
{
    runner->stopping = true;
    if (!runner->stepping)
        runner_wake_at(runner, 0);
}

bool runner_ends_step(const Runner *runner)
{
    return !runner->waited || runner->frame_ended_at == runner_now(runner);
}

void runner_attach(Runner *runner, const Probe *probe)
{
    Probes *attached = &runner->attached;
    size_t place = 0;
    while (place < attached->count && attached->list[place] != probe)
        place++;
    assert(place < PROBE_LIMIT);
    attached->list[place] = probe;
    attached->count += place == attached->count;
    observe(runner);
}

void runner_silence(Runner *runner, Probe *probe)
{
    *probe = (Probe){ 0 };
    runner_attach(runner, probe);
}

/* ---- Running ---- */

static void give_what_is_due(Runner *runner)
{
    edits_make_due(&runner->edits, machine_in(runner));
    journal_replay_inputs(&runner->journal, machine_in(runner));
}

/* To the end of the frame, a stop, `until`, or the next input or edit on record. */
static MachineOutcome advance(Runner *runner, Cycles until)
{
    runner->until =
        cycles_min(until, cycles_min(edits_next(&runner->edits), journal_next_input(&runner->journal)));
    observe(runner);
    MachineOutcome outcome = session_run_frame(runner->session);
    if (outcome == MACHINE_FRAME_DONE)
        runner->frame_ended_at = runner_now(runner);
    arrive(runner);
    if (outcome == MACHINE_FRAME_DONE)
        TELL_PROBES(runner, frame, probe->context)
    give_what_is_due(runner);
    turn_stop_into_mark(runner);
    return outcome;
}

static void begin(Runner *runner, const Probes *probes)
{
    runner->probes = probes;
    runner->arrived_at = runner_now(runner);
    runner->until = runner->wake = CYCLES_NEVER;
    runner->stopping = false;
    TELL_PROBES(runner, begin, probe->context)
}

static void stand_still(Runner *runner)
{
    runner->probes = NULL;
    observe(runner);
}

void runner_begin(Runner *runner)
{
    begin(runner, &runner->attached);
    stand_still(runner);
}

/* A new input leaves the journal shorter or longer, and with it the edits that were still to come are void.
 */
static void notice_new_course(Runner *runner)
{
    if (runner->journal.size != runner->journal_size) {
        edits_truncate(&runner->edits);
        checkpoints_drop_after(&runner->checkpoints, runner_now(runner));
    }
    runner->journal_size = runner->journal.size;
}

static int64_t host_nanoseconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

static void take_checkpoint_if_due(Runner *runner)
{
    if (machine_frame_number(machine_in(runner)) % FRAMES_PER_CLOCK_READING ||
        host_nanoseconds() < runner->checkpoint_due)
        return;
    checkpoints_take(&runner->checkpoints, runner->session, runner->edits.position, REDRAW_CYCLES);
    runner->checkpoint_due = host_nanoseconds() + CHECKPOINT_NANOSECONDS;
}

MachineOutcome runner_run_frame(Runner *runner)
{
    notice_new_course(runner);
    checkpoints_drop_after(&runner->checkpoints, runner_now(runner));
    runner->probes = &runner->attached;
    MachineOutcome outcome;
    do
        outcome = advance(runner, CYCLES_NEVER);
    while (outcome == MACHINE_PAUSED && !runner->stopping);
    stand_still(runner);
    notice_new_course(runner);
    if (outcome == MACHINE_FRAME_DONE)
        take_checkpoint_if_due(runner);
    return outcome;
}

bool runner_edit(Runner *runner, Edit edit, Error *error)
{
    edit.time = runner_now(runner);
    edits_truncate(&runner->edits);
    if (!edits_add(&runner->edits, edit))
        return error_set(error, "out of memory");
    journal_truncate(&runner->journal);
    runner->journal_size = runner->journal.size;
    checkpoints_drop_after(&runner->checkpoints, edit.time);
    give_what_is_due(runner);
    return true;
}

bool runner_write_memory(Runner *runner, uint32_t address, const uint8_t *bytes, size_t size, Error *error)
{
    for (uint32_t i = 0; i < size; i++)
        if (!machine_has_ram_at(machine_in(runner), address + i))
            return error_set(error, "there is no RAM at $%06x", (address + i) & CPU_ADDRESS_MASK);
    Edit edit = { .kind = EDIT_MEMORY, .place = address, .size = (uint32_t)size, .bytes = (uint8_t *)bytes };
    return size == 0 || runner_edit(runner, edit, error);
}

bool runner_write(Runner *runner, uint32_t address, const uint8_t *bytes, size_t size, bool in_words,
                  Error *error)
{
    if (address < MACHINE_CHIPS_START)
        return runner_write_memory(runner, address, bytes, size, error);
    uint32_t unit = in_words ? 2 : 1;
    for (uint32_t at = 0; at < size; at += unit)
        if (at + unit > size || !machine_chip_answers(machine_in(runner), address + at, unit))
            return error_set(error, "no chip takes a %s at $%06x", in_words ? "word" : "byte", address + at);
    for (uint32_t at = 0; at < size; at += unit) {
        Edit edit = { .kind = EDIT_CHIP,
                      .place = address + at,
                      .value = in_words ? load_be16(bytes + at) : bytes[at],
                      .size = unit };
        if (!runner_edit(runner, edit, error))
            return false;
    }
    return true;
}

/* ---- History ---- */

static void free_logs(Runner *runner)
{
    journal_free(&runner->journal);
    runner->journal_size = 0;
    edits_free(&runner->edits);
}

void runner_forget_history(Runner *runner)
{
    free_logs(runner);
    checkpoints_clear(&runner->checkpoints, runner->session);
    session_set_journal(runner->session, &runner->journal);
    checkpoints_take(&runner->checkpoints, runner->session, 0, 1);
    runner->arrived_at = runner_now(runner);
}

bool runner_open(Runner *runner, Session *session, Error *error)
{
    *runner = (Runner){ .session = session, .until = CYCLES_NEVER, .wake = CYCLES_NEVER };
    runner_forget_history(runner);
    return runner->checkpoints.count || error_set(error, "out of memory");
}

void runner_close(Runner *runner)
{
    stand_still(runner);
    session_set_journal(runner->session, NULL);
    free_logs(runner);
    checkpoints_free(&runner->checkpoints);
    free(runner->marks);
}

Cycles runner_beginning(const Runner *runner)
{
    return runner->checkpoints.list[0].time;
}

/* Leaves checkpoints ever closer together as it nears its end, where the user is likely to look about. */
static void run_again(Runner *runner, Cycles to, const Probe *probe)
{
    runner->replaying = (Probes){ { probe }, probe != NULL };
    runner->mark_count = 0;
    session_mute(runner->session, true);
    begin(runner, &runner->replaying);
    for (MachineOutcome outcome = MACHINE_PAUSED; runner_now(runner) < to && outcome != MACHINE_EXITED;) {
        outcome = advance(runner, to);
        Cycles left = to - runner_now(runner) - REDRAW_CYCLES;
        if (outcome == MACHINE_FRAME_DONE && !probe && left > 0)
            checkpoints_take(&runner->checkpoints, runner->session, runner->edits.position,
                             cycles_min(LONGEST_SEEK_SPACING,
                                        REDRAW_CYCLES + SEEK_SPACING_RATIO * (left - left % FRAME_CYCLES)));
    }
    stand_still(runner);
    session_mute(runner->session, false);
}

bool runner_seek(Runner *runner, Cycles time, Error *error)
{
    notice_new_course(runner);
    const Checkpoint *checkpoint =
        checkpoints_find(&runner->checkpoints, runner->session, time - REDRAW_CYCLES);
    if (time < runner_now(runner) || checkpoint->time > runner_now(runner)) {
        if (!checkpoint->bytes || runner->journal.incomplete ||
            !session_load_snapshot(runner->session, checkpoint->bytes)) {
            runner_forget_history(runner);
            return error_set(
                error, "the disks or the inputs cannot be taken back that far; history now begins here");
        }
        runner->edits.position = checkpoint->edit_position;
        give_what_is_due(runner);
    }
    run_again(runner, time, NULL);
    return true;
}

bool runner_replay(Runner *runner, Cycles from, Cycles to, const Probe *probe, Error *error)
{
    if (!runner_seek(runner, from, error))
        return false;
    run_again(runner, to, probe);
    return true;
}

/* Looks through ever longer stretches, each ending where the one before began. */
bool runner_search_back(Runner *runner, Search *search, Error *error)
{
    const Cycles origin = runner_now(runner);
    uint64_t wanted = search->count;
    Cycles from = origin, end = origin;
    search->found = false;
    for (Cycles span = FIRST_SEARCH_SPAN; from > runner_beginning(runner);
         span = cycles_min(4 * span, LONGEST_SEARCH_SPAN)) {
        if (runner->is_cancelled && runner->is_cancelled())
            return runner_seek(runner, origin, error) && error_set(error, "interrupted");
        from -= span;
        if (!runner_seek(runner, from, error))
            return false;
        Cycles start = runner_now(runner);
        run_again(runner, end, search->probe);
        size_t count = runner->mark_count;
        count -= count && runner->marks[count - 1] >= origin && !search->includes_now;
        if (count >= wanted) {
            search->found = true;
            return runner_replay(runner, start, runner->marks[count - wanted], search->probe, error);
        }
        wanted -= count;
        end = start;
    }
    return runner_seek(runner, runner_beginning(runner), error);
}
