/* Arithmetic, logic and the condition codes. Operands may carry anything above their size; so may results. */
#ifndef CPU_ALU_H
#define CPU_ALU_H

#include "cpu/access.h"

typedef enum { ADD, ADDX, ABCD, SUB, SUBX, SBCD, CMP, AND, OR, EOR } Operation;

/* In the order of their encoding. */
typedef enum {
    IF_TRUE,
    IF_FALSE,
    IF_HI,
    IF_LS,
    IF_CC,
    IF_CS,
    IF_NE,
    IF_EQ,
    IF_VC,
    IF_VS,
    IF_PL,
    IF_MI,
    IF_GE,
    IF_LT,
    IF_GT,
    IF_LE,
} Condition;

TEMPLATE unsigned bits_in(Size size)
{
    return 8 * size;
}

TEMPLATE uint32_t zero_extend(uint32_t value, Size size)
{
    return size == BYTE ? (uint8_t)value : size == WORD ? (uint16_t)value : value;
}

TEMPLATE int32_t sign_extend(uint32_t value, Size size)
{
    return size == BYTE ? (int8_t)value : size == WORD ? (int16_t)value : (int32_t)value;
}

TEMPLATE bool is_negative(const Cpu *cpu)
{
    return cpu->result < 0;
}

TEMPLATE bool is_zero(const Cpu *cpu)
{
    return (uint32_t)cpu->result == 0;
}

TEMPLATE void set_negative_and_zero(Cpu *cpu, bool negative, bool zero)
{
    cpu->result = (negative ? INT64_MIN : 0) | !zero;
}

/* N and Z from the value, V and C clear. */
TEMPLATE void set_logic_flags(Cpu *cpu, uint32_t value, Size size)
{
    cpu->result = sign_extend(value, size);
    cpu->overflow = cpu->carry = false;
}

TEMPLATE unsigned condition_codes(const Cpu *cpu)
{
    return cpu->extend * SR_EXTEND | is_negative(cpu) * SR_NEGATIVE | is_zero(cpu) * SR_ZERO |
           cpu->overflow * SR_OVERFLOW | cpu->carry * SR_CARRY;
}

TEMPLATE void set_condition_codes(Cpu *cpu, unsigned codes)
{
    set_negative_and_zero(cpu, codes & SR_NEGATIVE, codes & SR_ZERO);
    cpu->extend = codes & SR_EXTEND;
    cpu->overflow = codes & SR_OVERFLOW;
    cpu->carry = codes & SR_CARRY;
}

TEMPLATE bool holds(const Cpu *cpu, Condition condition)
{
    bool opposite = condition & 1;
    switch (condition & ~1U) {
    case IF_HI: return (!cpu->carry & !is_zero(cpu)) != opposite;
    case IF_CC: return cpu->carry == opposite;
    case IF_NE: return is_zero(cpu) == opposite;
    case IF_VC: return cpu->overflow == opposite;
    case IF_PL: return is_negative(cpu) == opposite;
    case IF_GE: return (is_negative(cpu) == cpu->overflow) != opposite;
    case IF_GT: return ((is_negative(cpu) == cpu->overflow) & !is_zero(cpu)) != opposite;
    default: return !opposite;
    }
}

/* With the operands at the top of 32 bits, the host's own flags serve every size. */
TEMPLATE uint32_t add_or_subtract(Cpu *cpu, Operation operation, Size size, uint32_t left, uint32_t right)
{
    unsigned spare_bits = 32 - bits_in(size);
    uint32_t a = left << spare_bits, b = right << spare_bits;
    int32_t result;
    cpu->overflow = operation == ADD ? __builtin_add_overflow((int32_t)a, (int32_t)b, &result)
                                     : __builtin_sub_overflow((int32_t)a, (int32_t)b, &result);
    cpu->result = result;
    cpu->carry = operation == ADD ? (uint32_t)result < a : a < b;
    if (operation != CMP)
        cpu->extend = cpu->carry;
    return operation == ADD ? left + right : left - right;
}

/* Multi-precision steps can only clear Z, so that it ends up speaking for the whole number. */
TEMPLATE uint32_t end_extended(Cpu *cpu, Size size, uint32_t result, bool carry, uint32_t overflow_in_sign)
{
    cpu->extend = cpu->carry = carry;
    cpu->overflow = sign_extend(overflow_in_sign, size) < 0;
    set_negative_and_zero(cpu, sign_extend(result, size) < 0, is_zero(cpu) & !zero_extend(result, size));
    return result;
}

TEMPLATE uint32_t add_extended(Cpu *cpu, Size size, uint32_t a, uint32_t b)
{
    uint64_t sum = (uint64_t)zero_extend(a, size) + zero_extend(b, size) + cpu->extend;
    uint32_t result = (uint32_t)sum;
    return end_extended(cpu, size, result, sum >> bits_in(size), (a ^ result) & (b ^ result));
}

TEMPLATE uint32_t subtract_extended(Cpu *cpu, Size size, uint32_t a, uint32_t b)
{
    int64_t difference = (int64_t)zero_extend(a, size) - zero_extend(b, size) - cpu->extend;
    uint32_t result = (uint32_t)difference;
    return end_extended(cpu, size, result, difference < 0, (a ^ b) & (a ^ result));
}

/* Decimal arithmetic is a binary step and then a correction; V, officially undefined, is the correction's. */
static inline uint32_t add_decimal(Cpu *cpu, uint8_t a, uint8_t b)
{
    uint32_t binary = a + b + cpu->extend;
    bool half_carry = (a & 15) + (b & 15) + cpu->extend > 9, carry = binary > 0x99;
    uint32_t result = binary + half_carry * 6 + carry * 0x60;
    return end_extended(cpu, BYTE, result, carry, ~binary & result);
}

static inline uint32_t subtract_decimal(Cpu *cpu, uint8_t a, uint8_t b)
{
    int binary = a - b - cpu->extend;
    bool half_borrow = (a & 15) - (b & 15) - cpu->extend < 0;
    int result = binary - half_borrow * 6 - (binary < 0) * 0x60;
    return end_extended(cpu, BYTE, (uint32_t)result, result < 0, (uint32_t)(binary & ~result));
}

TEMPLATE uint32_t combine_bits(Operation operation, uint32_t a, uint32_t b)
{
    return operation == AND ? a & b : operation == OR ? a | b : a ^ b;
}

/* For ADD, SUB, CMP, AND, OR and EOR. */
TEMPLATE uint32_t operate(Cpu *cpu, Operation operation, Size size, uint32_t destination, uint32_t source)
{
    if (operation < AND)
        return add_or_subtract(cpu, operation, size, destination, source);
    uint32_t result = combine_bits(operation, destination, source);
    set_logic_flags(cpu, result, size);
    return result;
}

/* For ADDX, SUBX, ABCD and SBCD. */
TEMPLATE uint32_t operate_extended(Cpu *cpu, Operation operation, Size size, uint32_t destination,
                                   uint32_t source)
{
    switch (operation) {
    case ADDX: return add_extended(cpu, size, destination, source);
    case SUBX: return subtract_extended(cpu, size, destination, source);
    case ABCD: return add_decimal(cpu, (uint8_t)destination, (uint8_t)source);
    default: return subtract_decimal(cpu, (uint8_t)destination, (uint8_t)source);
    }
}

#endif
