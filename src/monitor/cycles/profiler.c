#include "monitor/cycles/profiler.h"

#include <stdlib.h>
#include <string.h>

#include "monitor/parts.h"
#include "monitor/running/opcodes.h"

const ProfiledWord *profiler_word(const Profiler *profiler, uint32_t address)
{
    const ProfiledWord *page = profiler->pages[address / 2 / PROFILE_PAGE_WORDS];
    return page ? &page[address / 2 % PROFILE_PAGE_WORDS] : NULL;
}

/* NULL if memory has run out. */
static ProfiledWord *word_at(Profiler *profiler, uint32_t address)
{
    ProfiledWord **page = &profiler->pages[address / 2 / PROFILE_PAGE_WORDS];
    if (!*page)
        *page = calloc(PROFILE_PAGE_WORDS, sizeof **page);
    return *page ? &(*page)[address / 2 % PROFILE_PAGE_WORDS] : NULL;
}

static void charge(Profiler *profiler, uint32_t address, Cost cost)
{
    ProfiledWord *word = word_at(profiler, address);
    if (!word)
        return;
    word->cost.cycles += cost.cycles;
    word->cost.instructions += cost.instructions;
    profiler->total.cycles += cost.cycles;
    profiler->total.instructions += cost.instructions;
}

static CallArc *find_arc(ProfiledWord *site, uint32_t target)
{
    CallArc **link = &site->calls;
    while (*link && (*link)->target != target)
        link = &(*link)->next;
    if (!*link && (*link = calloc(1, sizeof **link)) != NULL)
        (*link)->target = target;
    return *link;
}

static void open_call(Profiler *profiler, const Cpu *cpu, uint32_t target)
{
    ProfiledWord *site = word_at(profiler, profiler->address), *entry = word_at(profiler, target);
    CallArc *arc = site && entry ? find_arc(site, target) : NULL;
    if (!arc)
        return;
    entry->is_entry = true;
    arc->count++;
    if (profiler->depth < PROFILE_DEPTH)
        profiler->calls[profiler->depth++] =
            (OpenCall){ arc, cpu->registers[CPU_SP], cpu->supervisor, profiler->total };
}

static void settle_call(OpenCall *call, Cost total)
{
    call->arc->cost.cycles += total.cycles - call->total_before.cycles;
    call->arc->cost.instructions += total.instructions - call->total_before.instructions;
    call->total_before = total;
}

void profiler_settle(Profiler *profiler)
{
    for (size_t i = 0; i < profiler->depth; i++)
        settle_call(&profiler->calls[i], profiler->total);
}

/* By the stack rather than by RTS, which programs also use to jump, and do not always use to return. */
static bool has_returned(const OpenCall *call, const Cpu *cpu)
{
    return call->supervisor ? !cpu->supervisor || cpu_ssp(cpu) > call->stack : cpu_usp(cpu) > call->stack;
}

static void depart(void *context)
{
    Monitor *monitor = context;
    Profiler *profiler = &monitor->profiler;
    const Cpu *cpu = cpu_of(monitor);
    profiler->start = runner_now(&monitor->runner);
    profiler->executes = cpu_will_execute(cpu);
    profiler->waits = cpu_will_wait(cpu);
    profiler->calls_out = profiler->executes && opcode_calls(cpu->ir);
    profiler->address =
        cpu->activity == CPU_RUNNING ? pc_of(monitor) : cpu_instruction_address(cpu) & CPU_ADDRESS_MASK;
}

static void on_exception(void *context, unsigned vector, uint32_t address)
{
    (void)vector, (void)address;
    Monitor *monitor = context;
    monitor->profiler.calls_out = true;
}

static void arrive(void *context)
{
    Monitor *monitor = context;
    Profiler *profiler = &monitor->profiler;
    Cost cost = { (uint64_t)(runner_now(&monitor->runner) - profiler->start), profiler->executes };
    /* The way into an interrupt's handler is part of that handler. */
    bool interrupted = !profiler->executes && !profiler->waits;
    if (!interrupted)
        charge(profiler, profiler->address, cost);
    while (profiler->depth && has_returned(&profiler->calls[profiler->depth - 1], cpu_of(monitor)))
        settle_call(&profiler->calls[--profiler->depth], profiler->total);
    if (profiler->calls_out)
        open_call(profiler, cpu_of(monitor), pc_of(monitor));
    if (interrupted)
        charge(profiler, pc_of(monitor), cost);
    profiler->start = runner_now(&monitor->runner);
    profiler->executes = profiler->calls_out = false;
}

void profiler_free(Profiler *profiler)
{
    for (size_t page = 0; page < PROFILE_PAGES; page++) {
        for (size_t i = 0; profiler->pages[page] && i < PROFILE_PAGE_WORDS; i++) {
            for (CallArc *arc = profiler->pages[page][i].calls, *next; arc; arc = next) {
                next = arc->next;
                free(arc);
            }
        }
        free(profiler->pages[page]);
    }
    memset(profiler, 0, sizeof *profiler);
}

void profiler_start(Monitor *monitor)
{
    Profiler *profiler = &monitor->profiler;
    profiler_free(profiler);
    profiler->probe = (Probe){
        .context = monitor, .begin = depart, .arrive = arrive, .depart = depart, .exception = on_exception
    };
    depart(monitor);
    runner_attach(&monitor->runner, &profiler->probe);
}
