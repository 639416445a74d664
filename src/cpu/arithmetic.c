/* Addition, subtraction and comparison. */
#include "cpu/binary.h"

SIZED_INSTRUCTION(add_to_register, "1101 ddd0 ssee eeee", ALL_MODES, TO_REGISTER(ADD));
SIZED_INSTRUCTION(sub_to_register, "1001 ddd0 ssee eeee", ALL_MODES, TO_REGISTER(SUB));
SIZED_INSTRUCTION(cmp, "1011 ddd0 ssee eeee", ALL_MODES, TO_REGISTER(CMP));
SIZED_INSTRUCTION(add_to_memory, "1101 ddd1 ssee eeee", MEMORY_ALTERABLE, FROM_REGISTER(ADD));
SIZED_INSTRUCTION(sub_to_memory, "1001 ddd1 ssee eeee", MEMORY_ALTERABLE, FROM_REGISTER(SUB));
SIZED_INSTRUCTION(addi, "0000 0110 ssee eeee", DATA_ALTERABLE, FROM_IMMEDIATE(ADD));
SIZED_INSTRUCTION(subi, "0000 0100 ssee eeee", DATA_ALTERABLE, FROM_IMMEDIATE(SUB));
SIZED_INSTRUCTION(cmpi, "0000 1100 ssee eeee", DATA_ALTERABLE, FROM_IMMEDIATE(CMP));

/* An address register is always worked on whole, and only comparing sets the flags. */
TEMPLATE void to_address(Cpu *cpu, uint32_t opcode, Mode mode, Size size, Operation operation)
{
    uint32_t source = sign_extend(read_operand(cpu, opcode, mode, size), size);
    uint32_t *destination = address_register(cpu, high_field(opcode));
    if (operation == CMP)
        operate(cpu, CMP, LONG, *destination, source);
    else
        *destination += operation == ADD ? source : -source;
    fetch_next(cpu, second_pass(operation, LONG, size == LONG ? mode : DATA_REGISTER));
}

INSTRUCTION(adda_word, "1101 aaa0 11ee eeee", ALL_MODES, to_address(cpu, opcode, mode, WORD, ADD));
INSTRUCTION(adda_long, "1101 aaa1 11ee eeee", ALL_MODES, to_address(cpu, opcode, mode, LONG, ADD));
INSTRUCTION(suba_word, "1001 aaa0 11ee eeee", ALL_MODES, to_address(cpu, opcode, mode, WORD, SUB));
INSTRUCTION(suba_long, "1001 aaa1 11ee eeee", ALL_MODES, to_address(cpu, opcode, mode, LONG, SUB));
INSTRUCTION(cmpa_word, "1011 aaa0 11ee eeee", ALL_MODES, to_address(cpu, opcode, mode, WORD, CMP));
INSTRUCTION(cmpa_long, "1011 aaa1 11ee eeee", ALL_MODES, to_address(cpu, opcode, mode, LONG, CMP));

TEMPLATE void quick(Cpu *cpu, uint32_t opcode, Mode mode, Size size, Operation operation)
{
    uint32_t value = quick_value(opcode);
    if (mode == ADDRESS_REGISTER) {
        *address_register(cpu, low_field(opcode)) += operation == ADD ? value : -value;
        fetch_next(cpu, 4);
    } else {
        to_target(cpu, opcode, mode, size, operation, value);
    }
}

#define ALTERABLE(X, ...) DATA_ALTERABLE(X, __VA_ARGS__) X(ADDRESS_REGISTER, __VA_ARGS__)
SIZED_INSTRUCTION(addq, "0101 qqq0 ssee eeee", ALTERABLE, quick(cpu, opcode, mode, size, ADD));
SIZED_INSTRUCTION(subq, "0101 qqq1 ssee eeee", ALTERABLE, quick(cpu, opcode, mode, size, SUB));

TEMPLATE void extended_registers(Cpu *cpu, uint32_t opcode, Size size, Operation operation)
{
    unsigned number = high_field(opcode);
    uint32_t source = cpu->registers[low_field(opcode)];
    set_data_register(cpu, number, size,
                      operate_extended(cpu, operation, size, cpu->registers[number], source));
    fetch_next(cpu, operation == ABCD || operation == SBCD ? 2 : size == LONG ? 4 : 0);
}

TEMPLATE uint32_t read_downwards(Cpu *cpu, unsigned number, Size size)
{
    uint32_t address = *address_register(cpu, number) - step_of(size, number);
    if (size != LONG)
        *address_register(cpu, number) = address;
    uint32_t value = read_memory(cpu, address, size, ACCESS_LOW_FIRST | FAULT_PC_AHEAD);
    *address_register(cpu, number) = address;
    return value;
}

TEMPLATE void extended_memory(Cpu *cpu, uint32_t opcode, Size size, Operation operation)
{
    idle(cpu, 2);
    uint32_t source = read_downwards(cpu, low_field(opcode), size);
    uint32_t result =
        operate_extended(cpu, operation, size, read_downwards(cpu, high_field(opcode), size), source);
    uint32_t address = *address_register(cpu, high_field(opcode));
    if (size == LONG) {
        write_memory(cpu, address + WORD, WORD, FAULT_PC_AHEAD, result);
        fetch_next(cpu, 0);
        write_memory(cpu, address, WORD, FAULT_NEXT_OPCODE, result >> 16);
    } else {
        fetch_next(cpu, 0);
        write_memory(cpu, address, size, FAULT_NEXT_OPCODE, result);
    }
}

SIZED_INSTRUCTION(addx, "1101 ddd1 ss00 0ddd", NO_MODE, extended_registers(cpu, opcode, size, ADDX));
SIZED_INSTRUCTION(subx, "1001 ddd1 ss00 0ddd", NO_MODE, extended_registers(cpu, opcode, size, SUBX));
INSTRUCTION(abcd, "1100 ddd1 0000 0ddd", NO_MODE, extended_registers(cpu, opcode, BYTE, ABCD));
INSTRUCTION(sbcd, "1000 ddd1 0000 0ddd", NO_MODE, extended_registers(cpu, opcode, BYTE, SBCD));
SIZED_INSTRUCTION(addx_memory, "1101 aaa1 ss00 1aaa", NO_MODE, extended_memory(cpu, opcode, size, ADDX));
SIZED_INSTRUCTION(subx_memory, "1001 aaa1 ss00 1aaa", NO_MODE, extended_memory(cpu, opcode, size, SUBX));
INSTRUCTION(abcd_memory, "1100 aaa1 0000 1aaa", NO_MODE, extended_memory(cpu, opcode, BYTE, ABCD));
INSTRUCTION(sbcd_memory, "1000 aaa1 0000 1aaa", NO_MODE, extended_memory(cpu, opcode, BYTE, SBCD));

/* A fault finds the source register stepped past the word being read, and the destination's not at all. */
TEMPLATE void compare_memory(Cpu *cpu, uint32_t opcode, Size size)
{
    uint32_t *from = address_register(cpu, low_field(opcode)),
             *to = address_register(cpu, high_field(opcode));
    uint32_t address = *from;
    *from += size == LONG ? WORD : step_of(size, low_field(opcode));
    uint32_t source = read_memory(cpu, address, size, FAULT_PC_AHEAD);
    if (size == LONG)
        *from += WORD;
    operate(cpu, CMP, size, read_memory(cpu, *to, size, FAULT_PC_AHEAD), source);
    *to += step_of(size, high_field(opcode));
    fetch_next(cpu, 0);
}

SIZED_INSTRUCTION(cmpm, "1011 aaa1 ss00 1aaa", NO_MODE, compare_memory(cpu, opcode, size));

const Instruction *const cpu_arithmetic_instructions[] = {
    &add_to_register,
    &sub_to_register,
    &cmp,
    &add_to_memory,
    &sub_to_memory,
    &addi,
    &subi,
    &cmpi,
    &adda_word,
    &adda_long,
    &suba_word,
    &suba_long,
    &cmpa_word,
    &cmpa_long,
    &addq,
    &subq,
    &addx,
    &subx,
    &abcd,
    &sbcd,
    &addx_memory,
    &subx_memory,
    &abcd_memory,
    &sbcd_memory,
    &cmpm,
    NULL,
};
