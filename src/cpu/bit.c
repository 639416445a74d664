/* BTST, BCHG, BCLR and BSET: on a long in a data register, or a byte anywhere else. */
#include "cpu/instruction.h"

typedef enum { BTST, BCHG, BCLR, BSET } BitOperation;

TEMPLATE void on_bit(Cpu *cpu, uint32_t opcode, Mode mode, BitOperation operation, uint32_t number)
{
    Size size = mode == DATA_REGISTER ? LONG : BYTE;
    uint32_t bit = 1U << number % bits_in(size);
    if (operation == BTST) {
        set_negative_and_zero(cpu, is_negative(cpu), !(read_operand(cpu, opcode, mode, size) & bit));
        fetch_next(cpu, is_memory(mode) ? 0 : 2);
        return;
    }
    Target target = read_target(cpu, opcode, mode, size);
    set_negative_and_zero(cpu, is_negative(cpu), !(target.value & bit));
    uint32_t result = operation == BCHG   ? target.value ^ bit
                      : operation == BCLR ? target.value & ~bit
                                          : target.value | bit;
    replace_target(cpu, target, mode, size, result, (operation == BCLR ? 4 : 2) + (bit > UINT16_MAX ? 2 : 0));
}

#define BY_REGISTER(operation) on_bit(cpu, opcode, mode, operation, cpu->registers[high_field(opcode)])
#define BY_IMMEDIATE(operation) on_bit(cpu, opcode, mode, operation, extension_word(cpu))

INSTRUCTION(btst, "0000 ddd1 00ee eeee", DATA_MODES, BY_REGISTER(BTST));
INSTRUCTION(bchg, "0000 ddd1 01ee eeee", DATA_ALTERABLE, BY_REGISTER(BCHG));
INSTRUCTION(bclr, "0000 ddd1 10ee eeee", DATA_ALTERABLE, BY_REGISTER(BCLR));
INSTRUCTION(bset, "0000 ddd1 11ee eeee", DATA_ALTERABLE, BY_REGISTER(BSET));
INSTRUCTION(btst_immediate, "0000 1000 00ee eeee", DATA_BUT_IMMEDIATE, BY_IMMEDIATE(BTST));
INSTRUCTION(bchg_immediate, "0000 1000 01ee eeee", DATA_ALTERABLE, BY_IMMEDIATE(BCHG));
INSTRUCTION(bclr_immediate, "0000 1000 10ee eeee", DATA_ALTERABLE, BY_IMMEDIATE(BCLR));
INSTRUCTION(bset_immediate, "0000 1000 11ee eeee", DATA_ALTERABLE, BY_IMMEDIATE(BSET));

const Instruction *const cpu_bit_instructions[] = {
    &btst, &bchg, &bclr, &bset, &btst_immediate, &bchg_immediate, &bclr_immediate, &bset_immediate, NULL,
};
