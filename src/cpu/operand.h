/* Operands: the cycles that each addressing mode makes to find and read one. */
#ifndef CPU_OPERAND_H
#define CPU_OPERAND_H

#include "cpu/alu.h"
#include "cpu/mode.h"

TEMPLATE bool is_memory(Mode mode)
{
    return mode > ADDRESS_REGISTER && mode != IMMEDIATE;
}

TEMPLATE bool is_indexed(Mode mode)
{
    return mode == INDEXED || mode == PC_INDEXED;
}

TEMPLATE bool is_pc_relative(Mode mode)
{
    return mode == PC_DISPLACED || mode == PC_INDEXED;
}

TEMPLATE bool is_absolute(Mode mode)
{
    return mode == ABSOLUTE_WORD || mode == ABSOLUTE_LONG;
}

TEMPLATE uint32_t *address_register(Cpu *cpu, size_t number)
{
    return &cpu->registers[CPU_A0 + number];
}

TEMPLATE void set_data_register(Cpu *cpu, unsigned number, Size size, uint32_t value)
{
    uint32_t kept = ~zero_extend(UINT32_MAX, size);
    cpu->registers[number] = (cpu->registers[number] & kept) | zero_extend(value, size);
}

/* How far (An)+ and -(An) move: the stack pointer stays even. */
TEMPLATE uint32_t step_of(Size size, unsigned number)
{
    return size + (size == BYTE && number == 7);
}

/* The address of a mode from DISPLACED on, whose last extension word is in irc. ABSOLUTE_LONG first takes its
   high word, with a prefetch. */
TEMPLATE uint32_t extended_address(Cpu *cpu, Mode mode, unsigned number)
{
    enum { INDEX_IS_LONG = 0x800 };
    if (mode == ABSOLUTE_LONG) {
        uint32_t high = extension_word(cpu);
        return high << 16 | cpu->irc;
    }
    uint32_t word = cpu->irc;
    uint32_t base = mode == ABSOLUTE_WORD  ? 0
                    : is_pc_relative(mode) ? cpu->pc
                                           : *address_register(cpu, number);
    if (!is_indexed(mode))
        return base + (int16_t)word;
    uint32_t index = cpu->registers[word >> 12];
    return base + (int8_t)word + (word & INDEX_IS_LONG ? index : (uint32_t)(int16_t)index);
}

/* Takes the extension words. Moves no address register. */
TEMPLATE uint32_t effective_address(Cpu *cpu, Mode mode, unsigned number)
{
    if (mode < DISPLACED)
        return *address_register(cpu, number);
    if (is_indexed(mode))
        idle(cpu, 2);
    uint32_t address = extended_address(cpu, mode, number);
    prefetch(cpu, 0);
    return address;
}

/* Finds an operand in memory that is about to be read. */
TEMPLATE uint32_t locate_operand(Cpu *cpu, Mode mode, unsigned number, Size size)
{
    uint32_t address = effective_address(cpu, mode, number);
    if (mode == PREDECREMENT) {
        idle(cpu, 2);
        address -= step_of(size, number);
        *address_register(cpu, number) = address;
    }
    return address;
}

TEMPLATE unsigned how_to_read(Mode mode, Size size)
{
    if (mode == PREDECREMENT)
        return size == LONG ? 0 : FAULT_PC_AHEAD;
    if (is_pc_relative(mode))
        return FAULT_PC_BEHIND | ACCESS_PROGRAM;
    return mode == DISPLACED || mode == INDEXED ? FAULT_PC_BEHIND : 0;
}

/* Reads it. A fault finds (An)+ already stepped, unless the operand is a long. */
TEMPLATE uint32_t read_located(Cpu *cpu, Mode mode, unsigned number, Size size, uint32_t address)
{
    if (mode == POSTINCREMENT && size != LONG)
        *address_register(cpu, number) = address + step_of(size, number);
    uint32_t value = read_memory(cpu, address, size, how_to_read(mode, size));
    if (mode == POSTINCREMENT && size == LONG)
        *address_register(cpu, number) = address + LONG;
    return value;
}

TEMPLATE uint32_t immediate(Cpu *cpu, Size size)
{
    uint32_t value = extension_word(cpu);
    return size == LONG ? value << 16 | extension_word(cpu) : value;
}

/* The operand that bits 5-0 name. */
TEMPLATE uint32_t read_operand(Cpu *cpu, uint32_t opcode, Mode mode, Size size)
{
    unsigned number = low_field(opcode);
    if (mode == DATA_REGISTER)
        return cpu->registers[number];
    if (mode == ADDRESS_REGISTER)
        return *address_register(cpu, number);
    if (mode == IMMEDIATE)
        return immediate(cpu, size);
    return read_located(cpu, mode, number, size, locate_operand(cpu, mode, number, size));
}

/* An operand that is read and then replaced: a data register or memory. */
typedef struct {
    uint32_t place; /* the register's number, or the address */
    uint32_t value;
} Target;

TEMPLATE Target read_target(Cpu *cpu, uint32_t opcode, Mode mode, Size size)
{
    unsigned number = low_field(opcode);
    if (mode == DATA_REGISTER)
        return (Target){ number, cpu->registers[number] };
    uint32_t address = locate_operand(cpu, mode, number, size);
    return (Target){ address, read_located(cpu, mode, number, size, address) };
}

/* Ends the instruction: the prefetch, then the write to memory or the idle cycles that a register takes. */
TEMPLATE void replace_target(Cpu *cpu, Target target, Mode mode, Size size, uint32_t value,
                             unsigned register_idle)
{
    if (mode == DATA_REGISTER) {
        set_data_register(cpu, target.place, size, value);
        fetch_next(cpu, register_idle);
    } else {
        fetch_next(cpu, 0);
        write_memory(cpu, target.place, size, ACCESS_LOW_FIRST | FAULT_NEXT_OPCODE, value);
    }
}

#endif
