/* Instructions with one operand. Those that only store, CLR and Scc, read it first all the same. */
#include "cpu/instruction.h"

typedef enum { CLR, NOT, NEG, NEGX, NBCD } Unary;

TEMPLATE uint32_t apply(Cpu *cpu, Unary unary, Size size, uint32_t value)
{
    switch (unary) {
    case CLR: return operate(cpu, AND, size, value, 0);
    case NOT: return operate(cpu, EOR, size, value, UINT32_MAX);
    case NEG: return operate(cpu, SUB, size, 0, value);
    default: return operate_extended(cpu, unary == NEGX ? SUBX : SBCD, size, 0, value);
    }
}

TEMPLATE void modify(Cpu *cpu, uint32_t opcode, Mode mode, Size size, Unary unary)
{
    Target target = read_target(cpu, opcode, mode, size);
    uint32_t result = apply(cpu, unary, size, target.value);
    replace_target(cpu, target, mode, size, result, size == LONG || unary == NBCD ? 2 : 0);
}

SIZED_INSTRUCTION(negx, "0100 0000 ssee eeee", DATA_ALTERABLE, modify(cpu, opcode, mode, size, NEGX));
SIZED_INSTRUCTION(clr, "0100 0010 ssee eeee", DATA_ALTERABLE, modify(cpu, opcode, mode, size, CLR));
SIZED_INSTRUCTION(neg, "0100 0100 ssee eeee", DATA_ALTERABLE, modify(cpu, opcode, mode, size, NEG));
SIZED_INSTRUCTION(invert, "0100 0110 ssee eeee", DATA_ALTERABLE, modify(cpu, opcode, mode, size, NOT));
INSTRUCTION(nbcd, "0100 1000 00ee eeee", DATA_ALTERABLE, modify(cpu, opcode, mode, BYTE, NBCD));

TEMPLATE void test(Cpu *cpu, uint32_t opcode, Mode mode, Size size)
{
    set_logic_flags(cpu, read_operand(cpu, opcode, mode, size), size);
    fetch_next(cpu, 0);
}

SIZED_INSTRUCTION(tst, "0100 1010 ssee eeee", DATA_ALTERABLE, test(cpu, opcode, mode, size));

TEMPLATE void test_and_set(Cpu *cpu, uint32_t opcode, Mode mode)
{
    enum { SIGN = 0x80 };
    unsigned number = low_field(opcode);
    if (mode == DATA_REGISTER) {
        set_logic_flags(cpu, cpu->registers[number], BYTE);
        cpu->registers[number] |= SIGN;
    } else {
        uint32_t address = locate_operand(cpu, mode, number, BYTE);
        if (mode == POSTINCREMENT)
            *address_register(cpu, number) += step_of(BYTE, number);
        unsigned how = how_to_read(mode, BYTE) | ACCESS_LOCKED;
        uint32_t value = cpu_read_outside(cpu, address, BYTE, how);
        set_logic_flags(cpu, value, BYTE);
        idle(cpu, 2);
        cpu_write_outside(cpu, address, BYTE, how, value | SIGN);
    }
    fetch_next(cpu, 0);
}

INSTRUCTION(tas, "0100 1010 11ee eeee", DATA_ALTERABLE, test_and_set(cpu, opcode, mode));

TEMPLATE void set_if(Cpu *cpu, uint32_t opcode, Mode mode, Condition condition)
{
    bool set = holds(cpu, condition);
    replace_target(cpu, read_target(cpu, opcode, mode, BYTE), mode, BYTE, set ? 0xFF : 0, set ? 2 : 0);
}

INSTRUCTION(scc_register, "0101 cccc 1100 0ddd", CONDITIONS, set_if(cpu, opcode, DATA_REGISTER, condition));
INSTRUCTION(scc_memory, "0101 xxxx 11ee eeee", MEMORY_ALTERABLE, set_if(cpu, opcode, mode, opcode >> 8 & 15));

TEMPLATE void extend_register(Cpu *cpu, uint32_t opcode, Size from, Size to)
{
    uint32_t value = sign_extend(cpu->registers[low_field(opcode)], from);
    set_data_register(cpu, low_field(opcode), to, value);
    set_logic_flags(cpu, value, to);
    fetch_next(cpu, 0);
}

TEMPLATE void swap_halves(Cpu *cpu, uint32_t opcode)
{
    uint32_t *value = &cpu->registers[low_field(opcode)];
    *value = *value << 16 | *value >> 16;
    set_logic_flags(cpu, *value, LONG);
    fetch_next(cpu, 0);
}

INSTRUCTION(ext_word, "0100 1000 1000 0ddd", NO_MODE, extend_register(cpu, opcode, BYTE, WORD));
INSTRUCTION(ext_long, "0100 1000 1100 0ddd", NO_MODE, extend_register(cpu, opcode, WORD, LONG));
INSTRUCTION(swap, "0100 1000 0100 0ddd", NO_MODE, swap_halves(cpu, opcode));

const Instruction *const cpu_unary_instructions[] = {
    &negx,         &clr,        &neg,      &invert,   &nbcd, &tst, &tas,
    &scc_register, &scc_memory, &ext_word, &ext_long, &swap, NULL,
};
