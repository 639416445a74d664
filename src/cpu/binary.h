/* The forms that arithmetic and logic with two operands share. The ALU is 16 bits wide, so a long in a
   register takes a second pass: 4 idle cycles, or 2 if nothing is stored or the first pass overlapped a read.
 */
#ifndef CPU_BINARY_H
#define CPU_BINARY_H

#include "cpu/instruction.h"

TEMPLATE unsigned second_pass(Operation operation, Size size, Mode source)
{
    if (size != LONG)
        return 0;
    return operation == CMP || is_memory(source) ? 2 : 4;
}

/* op <ea>,Dn */
TEMPLATE void to_register(Cpu *cpu, uint32_t opcode, Mode mode, Size size, Operation operation)
{
    uint32_t source = read_operand(cpu, opcode, mode, size);
    uint32_t result = operate(cpu, operation, size, cpu->registers[high_field(opcode)], source);
    if (operation != CMP)
        set_data_register(cpu, high_field(opcode), size, result);
    fetch_next(cpu, second_pass(operation, size, mode));
}

/* op source,<ea> */
TEMPLATE void to_target(Cpu *cpu, uint32_t opcode, Mode mode, Size size, Operation operation, uint32_t source)
{
    Target target = read_target(cpu, opcode, mode, size);
    uint32_t result = operate(cpu, operation, size, target.value, source);
    if (operation == CMP)
        fetch_next(cpu, mode == DATA_REGISTER ? second_pass(CMP, size, mode) : 0);
    else
        replace_target(cpu, target, mode, size, result, second_pass(operation, size, DATA_REGISTER));
}

#define FROM_REGISTER(operation) \
    to_target(cpu, opcode, mode, size, operation, cpu->registers[high_field(opcode)])
#define FROM_IMMEDIATE(operation) to_target(cpu, opcode, mode, size, operation, immediate(cpu, size))
#define TO_REGISTER(operation) to_register(cpu, opcode, mode, size, operation)

#endif
