/* The instructions that calls are made of. */
#ifndef MONITOR_OPCODES_H
#define MONITOR_OPCODES_H

#include <stdbool.h>
#include <stdint.h>

/* BSR or JSR. */
static inline bool opcode_calls(uint16_t opcode)
{
    return opcode >> 8 == 0x61 || (opcode & 0xFFC0) == 0x4E80;
}

static inline bool opcode_is_trap(uint16_t opcode)
{
    return opcode >> 4 == 0x4E4;
}

/* A call, a trap or a line A call, after which the next instruction is expected to run. */
static inline bool opcode_comes_back(uint16_t opcode)
{
    return opcode_calls(opcode) || opcode_is_trap(opcode) || opcode >> 12 == 0xA;
}

/* RTE, RTS or RTR. */
static inline bool opcode_returns(uint16_t opcode)
{
    return opcode == 0x4E73 || opcode == 0x4E75 || opcode == 0x4E77;
}

#endif
