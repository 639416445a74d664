/* Multiplication and division, which the microcode does a bit at a time, so that their times depend on the
   data. The division times are as Jorge Cwik derived them from the microcode. */
#include "cpu/exception.h"
#include "cpu/instruction.h"

static unsigned ones_in(uint16_t bits)
{
    return (unsigned)__builtin_popcount(bits);
}

static void end_multiply(Cpu *cpu, uint32_t opcode, uint32_t product, uint16_t additions)
{
    cpu->registers[high_field(opcode)] = product;
    set_logic_flags(cpu, product, LONG);
    fetch_next(cpu, 34 + 2 * ones_in(additions));
}

static void multiply_unsigned(Cpu *cpu, uint32_t opcode, uint16_t factor)
{
    end_multiply(cpu, opcode, factor * zero_extend(cpu->registers[high_field(opcode)], WORD), factor);
}

/* Booth's method adds or subtracts wherever two neighbouring bits differ. */
static void multiply_signed(Cpu *cpu, uint32_t opcode, uint16_t factor)
{
    int32_t product = (int16_t)factor * sign_extend(cpu->registers[high_field(opcode)], WORD);
    end_multiply(cpu, opcode, (uint32_t)product, (uint16_t)(factor ^ factor << 1));
}

/* The register is left alone. */
static void end_overflow(Cpu *cpu, unsigned cycles)
{
    set_negative_and_zero(cpu, true, false);
    cpu->overflow = true;
    cpu->carry = false;
    idle(cpu, cycles);
    fetch_next(cpu, 0);
}

static void end_divide(Cpu *cpu, uint32_t opcode, uint32_t quotient, uint32_t remainder, unsigned cycles)
{
    cpu->registers[high_field(opcode)] = remainder << 16 | (uint16_t)quotient;
    set_logic_flags(cpu, quotient, WORD);
    idle(cpu, cycles);
    fetch_next(cpu, 0);
}

/* Each quotient bit but the last costs 4 more if it is 0 and 2 more if it is 1; or nothing more if the
   partial remainder outgrew 16 bits, which needs a divisor with its top bit set. */
static unsigned unsigned_division_cycles(uint32_t dividend, uint16_t divisor, uint32_t quotient)
{
    unsigned cycles = 72 + 4 * 15 - 2 * ones_in((uint16_t)(quotient >> 1));
    if (divisor > INT16_MAX)
        for (unsigned bit = 16; bit > 1; bit--)
            cycles -= (dividend >> bit) - (quotient >> bit) * divisor > INT16_MAX ? 2 : 0;
    return cycles;
}

static void divide_unsigned(Cpu *cpu, uint32_t opcode, uint16_t divisor)
{
    uint32_t dividend = cpu->registers[high_field(opcode)];
    if (divisor == 0) {
        set_logic_flags(cpu, dividend >> 16, WORD);
        cpu_take_trap(cpu, VECTOR_DIVIDE_BY_ZERO, 8);
    } else if (dividend >> 16 >= divisor) {
        end_overflow(cpu, 6);
    } else {
        uint32_t quotient = dividend / divisor;
        end_divide(cpu, opcode, quotient, dividend % divisor,
                   unsigned_division_cycles(dividend, divisor, quotient));
    }
}

static uint32_t with_sign(uint32_t value, bool negative)
{
    return negative ? -value : value;
}

/* Divides the magnitudes, and so finds out only at the end that a quotient has no room for its sign. */
static void divide_signed(Cpu *cpu, uint32_t opcode, uint16_t source)
{
    bool negative_dividend =
        (int32_t)cpu->registers[high_field(opcode)]<0, negative_divisor = source> INT16_MAX;
    uint32_t dividend = with_sign(cpu->registers[high_field(opcode)], negative_dividend);
    uint32_t divisor = with_sign(sign_extend(source, WORD), negative_divisor);
    if (divisor == 0) {
        set_logic_flags(cpu, 0, WORD);
        cpu_take_trap(cpu, VECTOR_DIVIDE_BY_ZERO, 8);
        return;
    }
    if (dividend >> 16 >= divisor) {
        end_overflow(cpu, negative_dividend ? 14 : 12);
        return;
    }
    static const uint8_t base_cycles[2][2] = { { 116, 118 }, { 122, 120 } };
    uint32_t magnitude = dividend / divisor;
    unsigned cycles = base_cycles[negative_dividend][negative_divisor] + 2 * (15 - ones_in(magnitude >> 1));
    uint32_t quotient = with_sign(magnitude, negative_dividend != negative_divisor);
    if ((uint32_t)sign_extend(quotient, WORD) != quotient)
        end_overflow(cpu, cycles);
    else
        end_divide(cpu, opcode, quotient, with_sign(dividend % divisor, negative_dividend), cycles);
}

#define WITH_WORD(function) function(cpu, opcode, (uint16_t)read_operand(cpu, opcode, mode, WORD))

INSTRUCTION(mulu, "1100 ddd0 11ee eeee", DATA_MODES, WITH_WORD(multiply_unsigned));
INSTRUCTION(muls, "1100 ddd1 11ee eeee", DATA_MODES, WITH_WORD(multiply_signed));
INSTRUCTION(divu, "1000 ddd0 11ee eeee", DATA_MODES, WITH_WORD(divide_unsigned));
INSTRUCTION(divs, "1000 ddd1 11ee eeee", DATA_MODES, WITH_WORD(divide_signed));

const Instruction *const cpu_multiply_instructions[] = { &mulu, &muls, &divu, &divs, NULL };
