/* Shifts and rotates. A count is 0 to 63, so they are worked in 64 bits. */
#include "cpu/instruction.h"

typedef enum { ASL, ASR, LSL, LSR, ROL, ROR, ROXL, ROXR } Shift;

/* Each of these sets C, to the last bit out, and is given a count of at least 1. */

TEMPLATE uint32_t shift_left(Cpu *cpu, Size size, uint32_t value, unsigned count, bool arithmetic)
{
    /* ASL overflows if the sign changes at any step: that is, if shifting back would not undo it. */
    uint64_t at_top = (uint64_t)value << (64 - bits_in(size));
    cpu->overflow = arithmetic && (int64_t)(at_top << count) >> count != (int64_t)at_top;
    cpu->extend = cpu->carry = at_top << (count - 1) >> 63;
    return (uint32_t)((uint64_t)value << count);
}

TEMPLATE uint32_t shift_right(Cpu *cpu, int64_t value, unsigned count)
{
    cpu->extend = cpu->carry = value >> (count - 1) & 1;
    return (uint32_t)(value >> count);
}

TEMPLATE uint64_t rotated(uint64_t value, unsigned width, unsigned count, bool left)
{
    unsigned steps = left ? count % width : width - count % width;
    return value << steps | value >> (width - steps);
}

TEMPLATE uint32_t rotate(Cpu *cpu, Size size, uint32_t value, unsigned count, bool left)
{
    uint32_t result = (uint32_t)rotated(value, bits_in(size), count, left);
    cpu->carry = left ? result & 1 : sign_extend(result, size) < 0;
    return result;
}

TEMPLATE uint32_t rotate_through_extend(Cpu *cpu, Size size, uint32_t value, unsigned count, bool left)
{
    unsigned bits = bits_in(size);
    uint64_t result = rotated((uint64_t)cpu->extend << bits | value, bits + 1, count, left);
    cpu->extend = cpu->carry = result >> bits & 1;
    return (uint32_t)result;
}

TEMPLATE uint32_t shifted(Cpu *cpu, Shift shift, Size size, uint32_t operand, unsigned count)
{
    uint32_t value = zero_extend(operand, size);
    cpu->overflow = false;
    if (count == 0)
        cpu->carry = shift >= ROXL && cpu->extend;
    else if (shift == ASL || shift == LSL)
        value = shift_left(cpu, size, value, count, shift == ASL);
    else if (shift == ASR || shift == LSR)
        value = shift_right(cpu, shift == ASR ? (int64_t)sign_extend(value, size) : (int64_t)value, count);
    else if (shift == ROL || shift == ROR)
        value = rotate(cpu, size, value, count, shift == ROL);
    else
        value = rotate_through_extend(cpu, size, value, count, shift == ROXL);
    cpu->result = sign_extend(value, size);
    return value;
}

TEMPLATE void shift_target(Cpu *cpu, uint32_t opcode, Mode mode, Size size, Shift shift, unsigned count)
{
    Target target = read_target(cpu, opcode, mode, size);
    uint32_t result = shifted(cpu, shift, size, target.value, count);
    replace_target(cpu, target, mode, size, result, (size == LONG ? 4 : 2) + 2 * count);
}

/* Each kind has three forms: a register by 1 to 8, a register by another, and a word of memory by 1. */
#define SHIFT(name, kind, type, left)                                                                        \
    SIZED_INSTRUCTION(name##_quick, "1110 qqq" left "ss 0" type "ddd", NO_MODE,                              \
                      shift_target(cpu, opcode, mode, size, kind, quick_value(opcode)));                     \
    SIZED_INSTRUCTION(name##_register, "1110 ddd" left "ss 1" type "ddd", NO_MODE,                           \
                      shift_target(cpu, opcode, mode, size, kind, cpu->registers[high_field(opcode)] % 64)); \
    INSTRUCTION(name##_memory, "1110 0" type left "11ee eeee", MEMORY_ALTERABLE,                             \
                shift_target(cpu, opcode, mode, WORD, kind, 1))
#define FORMS(name) &name##_quick, &name##_register, &name##_memory

SHIFT(asr, ASR, "00", "0");
SHIFT(asl, ASL, "00", "1");
SHIFT(lsr, LSR, "01", "0");
SHIFT(lsl, LSL, "01", "1");
SHIFT(roxr, ROXR, "10", "0");
SHIFT(roxl, ROXL, "10", "1");
SHIFT(ror, ROR, "11", "0");
SHIFT(rol, ROL, "11", "1");

const Instruction *const cpu_shift_instructions[] = {
    FORMS(asr), FORMS(asl), FORMS(lsr), FORMS(lsl), FORMS(roxr), FORMS(roxl), FORMS(ror), FORMS(rol), NULL,
};
