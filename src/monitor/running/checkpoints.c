#include "monitor/running/checkpoints.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

static Cycles present(const Session *session)
{
    return machine_cycles(session_machine(session));
}

void checkpoints_free(Checkpoints *checkpoints)
{
    free(checkpoints->memory);
    *checkpoints = (Checkpoints){ 0 };
}

void checkpoints_clear(Checkpoints *checkpoints, const Session *session)
{
    checkpoints->count = 0;
    if (checkpoints->snapshot_size != session_snapshot_size(session))
        checkpoints_free(checkpoints);
}

/* Only what comes to be used is ever touched. Touching it in small pages would cost more than the copying. */
static bool reserve(Checkpoints *checkpoints, size_t snapshot_size)
{
    size_t each = (snapshot_size + 63) & ~(size_t)63,
           all = (each * CHECKPOINT_LIMIT / HUGE_PAGE + 1) * HUGE_PAGE;
    checkpoints->memory = aligned_alloc(HUGE_PAGE, all);
    if (!checkpoints->memory)
        return false;
    checkpoints->snapshot_size = snapshot_size;
#ifdef MADV_HUGEPAGE
    (void)madvise(checkpoints->memory, all, MADV_HUGEPAGE);
#endif
    for (size_t i = 0; i < CHECKPOINT_LIMIT; i++)
        checkpoints->list[i].bytes = checkpoints->memory + i * each;
    return true;
}

/* Drops the one whose loss leaves the smallest gap for its distance from the present: if the gap is less than
   that distance, which a search must cover anyway, or if there is no room. Never the first or the last. */
static void thin_out(Checkpoints *checkpoints, Cycles now)
{
    Checkpoint *list = checkpoints->list;
    size_t last = checkpoints->count - 1, cheapest = 0;
    double least_cost = checkpoints->count == CHECKPOINT_LIMIT ? (double)CYCLES_NEVER : 1;
    for (size_t i = 1; i < last; i++) {
        double cost = (double)(list[i + 1].time - list[i - 1].time) / (double)(llabs(now - list[i].time) + 1);
        if (cost < least_cost) {
            least_cost = cost;
            cheapest = i;
        }
    }
    if (cheapest == 0)
        return;
    Checkpoint dropped = list[cheapest];
    memmove(&list[cheapest], &list[cheapest + 1], (last - cheapest) * sizeof *list);
    list[last] = dropped;
    checkpoints->count--;
}

static size_t count_up_to(const Checkpoints *checkpoints, Cycles time)
{
    size_t count = checkpoints->count;
    while (count > 0 && checkpoints->list[count - 1].time > time)
        count--;
    return count;
}

void checkpoints_take(Checkpoints *checkpoints, const Session *session, size_t edit_position, Cycles spacing)
{
    Checkpoint *list = checkpoints->list;
    Cycles now = present(session);
    size_t place = count_up_to(checkpoints, now);
    if (place > 0 && now - list[place - 1].time < spacing)
        return;
    if (!checkpoints->memory && !reserve(checkpoints, session_snapshot_size(session)))
        return;
    if (checkpoints->count > 2) {
        thin_out(checkpoints, now);
        place = count_up_to(checkpoints, now);
    }
    uint8_t *bytes = list[checkpoints->count].bytes;
    session_save_snapshot(session, bytes);
    memmove(&list[place + 1], &list[place], (checkpoints->count++ - place) * sizeof *list);
    list[place] = (Checkpoint){ now, edit_position, drives_mark(session_drives(session)), bytes };
}

void checkpoints_drop_after(Checkpoints *checkpoints, Cycles time)
{
    checkpoints->count = count_up_to(checkpoints, time);
}

const Checkpoint *checkpoints_find(const Checkpoints *checkpoints, const Session *session, Cycles time)
{
    /* Disks can be rolled back but not forward, so one from the future serves only if nothing is written on
       the way to it. */
    DrivesMark drives = drives_mark(session_drives(session));
    for (size_t count = count_up_to(checkpoints, time); count > 1; count--) {
        const Checkpoint *checkpoint = &checkpoints->list[count - 1];
        if (checkpoint->time <= present(session) || memcmp(&checkpoint->drives, &drives, sizeof drives) == 0)
            return checkpoint;
    }
    return checkpoints->list;
}
