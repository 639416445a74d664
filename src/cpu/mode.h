/* The addressing modes, and the opcode's other common fields. */
#ifndef CPU_MODE_H
#define CPU_MODE_H

#include <stdint.h>

/* In the order of their encoding: the mode field up to 6, then 7 with the register field. */
typedef enum {
    DATA_REGISTER,
    ADDRESS_REGISTER,
    INDIRECT,
    POSTINCREMENT,
    PREDECREMENT,
    DISPLACED,
    INDEXED,
    ABSOLUTE_WORD,
    ABSOLUTE_LONG,
    PC_DISPLACED,
    PC_INDEXED,
    IMMEDIATE,
    MODE_COUNT,
} Mode;

/* Bits 2-0. */
static inline unsigned low_field(uint32_t opcode)
{
    return opcode & 7;
}

/* Bits 11-9. */
static inline unsigned high_field(uint32_t opcode)
{
    return opcode >> 9 & 7;
}

/* From bits 5-0. MODE_COUNT or more if they name no mode. */
static inline unsigned mode_of(uint32_t opcode)
{
    unsigned field = opcode >> 3 & 7;
    return field < ABSOLUTE_WORD ? field : field + low_field(opcode);
}

/* The 1 to 8 of ADDQ, SUBQ and the shifts. */
static inline unsigned quick_value(uint32_t opcode)
{
    return ((high_field(opcode) - 1) & 7) + 1;
}

#endif
