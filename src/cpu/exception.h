/* Exception processing. */
#ifndef CPU_EXCEPTION_H
#define CPU_EXCEPTION_H

#include "cpu/cpu.h"

/* What a bus or address error puts in its frame. */
typedef struct {
    unsigned vector;
    uint32_t address;
    unsigned function_code;
    bool write;
    uint32_t pc;
    uint16_t opcode;
} CpuFault;

/* Takes the exception, or halts if one of these is already being taken. Abandons the instruction by jumping
   to Cpu.fault. */
_Noreturn void cpu_take_fault(Cpu *cpu, const CpuFault *fault);

/* An instruction traps as part of its work, with pc at the next instruction. A trace still follows. */
void cpu_take_trap(Cpu *cpu, unsigned vector, unsigned idle_before);
/* TRAPV's trap, which has the next prefetch under way. */
void cpu_take_overflow_trap(Cpu *cpu);
/* The instruction is not executed at all, and so not traced: illegal, line A, line F or privileged. */
void cpu_refuse_instruction(Cpu *cpu, unsigned vector);

/* Between instructions: */
void cpu_take_trace(Cpu *cpu);
void cpu_take_interrupt(Cpu *cpu);

#endif
