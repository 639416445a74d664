#include "monitor/running/edits.h"

#include <stdlib.h>
#include <string.h>

uint32_t register_value(const Cpu *cpu, unsigned number)
{
    switch (number) {
    case REGISTER_SR: return cpu_sr(cpu);
    case REGISTER_PC: return cpu_pc(cpu);
    case REGISTER_USP: return cpu_usp(cpu);
    case REGISTER_SSP: return cpu_ssp(cpu);
    default: return cpu->registers[number];
    }
}

void edits_truncate(Edits *edits)
{
    while (edits->count > edits->position)
        free(edits->list[--edits->count].bytes);
}

void edits_free(Edits *edits)
{
    edits->position = 0;
    edits_truncate(edits);
    free(edits->list);
    edits->list = NULL;
}

bool edits_add(Edits *edits, Edit edit)
{
    Edit *list = realloc(edits->list, (edits->count + 1) * sizeof *list);
    if (!list)
        return false;
    edits->list = list;
    if (edit.bytes) {
        uint8_t *copy = malloc(edit.size);
        if (!copy)
            return false;
        edit.bytes = memcpy(copy, edit.bytes, edit.size);
    }
    list[edits->count++] = edit;
    return true;
}

Cycles edits_next(const Edits *edits)
{
    return edits->position < edits->count ? edits->list[edits->position].time : CYCLES_NEVER;
}

static uint16_t peek_word(const Machine *machine, uint32_t address)
{
    return (uint16_t)(machine_peek(machine, address) << 8 | machine_peek(machine, address + 1));
}

static void fill_queue(Machine *machine, uint32_t pc)
{
    cpu_set_pc(machine_cpu(machine), pc, peek_word(machine, pc), peek_word(machine, pc + 2));
}

static void set_register(Machine *machine, unsigned number, uint32_t value)
{
    Cpu *cpu = machine_cpu(machine);
    if (number == REGISTER_SR) {
        cpu_set_sr(cpu, (uint16_t)value);
    } else if (number == REGISTER_PC) {
        fill_queue(machine, value & ~1U);
        cpu->activity = CPU_RUNNING;
        cpu->task = CPU_IN_INSTRUCTION;
    } else if (number < REGISTER_SR) {
        cpu->registers[number] = value;
    } else {
        *((number == REGISTER_SSP) == cpu->supervisor ? &cpu->registers[CPU_SP] : &cpu->other_stack_pointer) =
            value;
    }
}

static void set_memory(Machine *machine, const Edit *edit)
{
    for (uint32_t i = 0; i < edit->size; i++)
        machine_poke(machine, edit->place + i, edit->bytes[i]);
    /* Whoever patches the next instruction means it to run, though the CPU has fetched it already. */
    uint32_t pc = cpu_pc(machine_cpu(machine));
    if (((pc + 3 - edit->place) & CPU_ADDRESS_MASK) < edit->size + 3)
        fill_queue(machine, pc);
}

void edits_make_due(Edits *edits, Machine *machine)
{
    while (edits_next(edits) <= machine_cycles(machine)) {
        const Edit *edit = &edits->list[edits->position++];
        if (edit->kind == EDIT_REGISTER)
            set_register(machine, edit->place, edit->value);
        else if (edit->kind == EDIT_MEMORY)
            set_memory(machine, edit);
        else
            machine_write_chip(machine, edit->place, edit->size, (uint16_t)edit->value);
    }
}
