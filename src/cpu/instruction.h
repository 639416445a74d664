/* How instructions are declared. A declaration gives an opcode pattern and a call to a template, and stamps
   out one handler for each size, mode or condition, in which `size`, `mode` or `condition` is a constant.

   In a pattern, 0 and 1 are fixed bits; ss is the size, or SS in MOVE's coding; eeeeee is the mode and its
   register; cccc is the condition. Other letters are fields that the handler reads from `opcode`. */
#ifndef CPU_INSTRUCTION_H
#define CPU_INSTRUCTION_H

#include "cpu/operand.h"

enum { SIZE_COUNT = 3 };

typedef struct {
    const char *pattern;
    /* By condition, or by MODE_COUNT * (size / 2) + mode. NULL where the instruction has no such form. */
    CpuHandler *handlers[SIZE_COUNT * MODE_COUNT];
} Instruction;

/* Each list ends with NULL. */
extern const Instruction *const cpu_arithmetic_instructions[];
extern const Instruction *const cpu_bit_instructions[];
extern const Instruction *const cpu_flow_instructions[];
extern const Instruction *const cpu_logic_instructions[];
extern const Instruction *const cpu_move_instructions[];
extern const Instruction *const cpu_multiply_instructions[];
extern const Instruction *const cpu_shift_instructions[];
extern const Instruction *const cpu_system_instructions[];
extern const Instruction *const cpu_transfer_instructions[];
extern const Instruction *const cpu_unary_instructions[];

// clang-format off
/* Motorola's classes of modes. */
#define NO_MODE(X, ...) X(DATA_REGISTER, __VA_ARGS__)
#define CONTROL_ALTERABLE(X, ...) X(INDIRECT, __VA_ARGS__) X(DISPLACED, __VA_ARGS__) X(INDEXED, __VA_ARGS__) \
                                  X(ABSOLUTE_WORD, __VA_ARGS__) X(ABSOLUTE_LONG, __VA_ARGS__)
#define PC_RELATIVE(X, ...) X(PC_DISPLACED, __VA_ARGS__) X(PC_INDEXED, __VA_ARGS__)
#define CONTROL(X, ...) CONTROL_ALTERABLE(X, __VA_ARGS__) PC_RELATIVE(X, __VA_ARGS__)
#define MEMORY_ALTERABLE(X, ...) CONTROL_ALTERABLE(X, __VA_ARGS__) X(POSTINCREMENT, __VA_ARGS__) \
                                 X(PREDECREMENT, __VA_ARGS__)
#define DATA_ALTERABLE(X, ...) X(DATA_REGISTER, __VA_ARGS__) MEMORY_ALTERABLE(X, __VA_ARGS__)
#define DATA_BUT_IMMEDIATE(X, ...) DATA_ALTERABLE(X, __VA_ARGS__) PC_RELATIVE(X, __VA_ARGS__)
#define DATA_MODES(X, ...) DATA_BUT_IMMEDIATE(X, __VA_ARGS__) X(IMMEDIATE, __VA_ARGS__)
#define ALL_MODES(X, ...) DATA_MODES(X, __VA_ARGS__) X(ADDRESS_REGISTER, __VA_ARGS__)

#define CONDITIONS(X, ...) \
    X(IF_TRUE, __VA_ARGS__) X(IF_FALSE, __VA_ARGS__) X(IF_HI, __VA_ARGS__) X(IF_LS, __VA_ARGS__) \
    X(IF_CC, __VA_ARGS__) X(IF_CS, __VA_ARGS__) X(IF_NE, __VA_ARGS__) X(IF_EQ, __VA_ARGS__) \
    X(IF_VC, __VA_ARGS__) X(IF_VS, __VA_ARGS__) X(IF_PL, __VA_ARGS__) X(IF_MI, __VA_ARGS__) \
    X(IF_GE, __VA_ARGS__) X(IF_LT, __VA_ARGS__) X(IF_GT, __VA_ARGS__) X(IF_LE, __VA_ARGS__)

#define HANDLER(VARIANT, SIZE, name, call) \
    static void name##_##SIZE##_##VARIANT(Cpu *restrict cpu, uint32_t opcode) \
    { \
        const Size size = SIZE; \
        const unsigned mode = VARIANT, condition = VARIANT; \
        (void)opcode, (void)size, (void)mode, (void)condition; \
        call; \
    }
#define HANDLER_ENTRY(VARIANT, SIZE, name) [MODE_COUNT * (SIZE / 2) + VARIANT] = name##_##SIZE##_##VARIANT,

/* One handler for each of VARIANTS: a class of modes, or CONDITIONS. */
#define INSTRUCTION(name, pattern, VARIANTS, call) \
    VARIANTS(HANDLER, BYTE, name, call) \
    static const Instruction name = { pattern, { VARIANTS(HANDLER_ENTRY, BYTE, name) } }

/* And for each size. */
#define SIZED_INSTRUCTION(name, pattern, MODES, call) \
    MODES(HANDLER, BYTE, name, call) MODES(HANDLER, WORD, name, call) MODES(HANDLER, LONG, name, call) \
    static const Instruction name = { pattern, { \
        MODES(HANDLER_ENTRY, BYTE, name) MODES(HANDLER_ENTRY, WORD, name) MODES(HANDLER_ENTRY, LONG, name) } }
// clang-format on

#endif
