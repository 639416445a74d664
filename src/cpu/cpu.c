/* The run loop, and the registers as the outside sees them. */
#include "cpu/cpu.h"

#include "cpu/alu.h"
#include "cpu/exception.h"

uint32_t cpu_pc(const Cpu *cpu)
{
    return cpu->pc - WORD;
}

uint32_t cpu_instruction_address(const Cpu *cpu)
{
    return cpu->opcode_pc - WORD;
}

void cpu_set_pc(Cpu *cpu, uint32_t address, uint16_t first_word, uint16_t second_word)
{
    cpu->pc = (address & ~1U) + WORD;
    cpu->ir = first_word;
    cpu->irc = second_word;
}

uint16_t cpu_sr(const Cpu *cpu)
{
    return (uint16_t)(cpu->tracing * SR_TRACE | cpu->supervisor * SR_SUPERVISOR |
                      cpu->interrupt_mask << SR_MASK_SHIFT | condition_codes(cpu));
}

static bool is_interrupted(const Cpu *cpu)
{
    return cpu->interrupt_level > cpu->interrupt_mask;
}

void cpu_set_sr(Cpu *cpu, uint16_t sr)
{
    bool supervisor = sr & SR_SUPERVISOR;
    if (supervisor != cpu->supervisor) {
        uint32_t stack_pointer = cpu->registers[CPU_SP];
        cpu->registers[CPU_SP] = cpu->other_stack_pointer;
        cpu->other_stack_pointer = stack_pointer;
        cpu->supervisor = supervisor;
    }
    cpu->tracing = sr & SR_TRACE;
    cpu->interrupt_mask = sr >> SR_MASK_SHIFT & 7;
    set_condition_codes(cpu, sr);
    /* The inner loop looks at nothing but the deadline. */
    if (cpu->tracing || is_interrupted(cpu))
        cpu->deadline = 0;
}

uint32_t cpu_usp(const Cpu *cpu)
{
    return cpu->supervisor ? cpu->other_stack_pointer : cpu->registers[CPU_SP];
}

uint32_t cpu_ssp(const Cpu *cpu)
{
    return cpu->supervisor ? cpu->registers[CPU_SP] : cpu->other_stack_pointer;
}

bool cpu_will_execute(const Cpu *cpu)
{
    return cpu->activity == CPU_RUNNING && !cpu->trace_pending && !is_interrupted(cpu);
}

bool cpu_will_wait(const Cpu *cpu)
{
    return cpu->activity == CPU_HALTED ||
           (cpu->activity == CPU_STOPPED && !cpu->trace_pending && !is_interrupted(cpu));
}

/* A stopped CPU looks at its pins every four of its cycles. */
static void wait_for_deadline(Cpu *cpu)
{
    Cycles step = BUS_CYCLE >> (cpu->idle_shift & 1);
    cpu->clock += cycles_max(step, (cpu->deadline - cpu->clock + step - 1) & -step);
}

/* Apart from cpu_run(), since setjmp() keeps a function's variables out of registers. */
static NEVER_INLINE void run_to_deadline(Cpu *cpu)
{
    do {
        if (LIKELY(cpu_will_execute(cpu) && !cpu->tracing)) {
            do
                execute(cpu);
            while (cpu->clock < cpu->deadline);
        } else if (cpu_will_wait(cpu)) {
            wait_for_deadline(cpu);
        } else if (cpu->trace_pending) {
            cpu_take_trace(cpu);
        } else if (is_interrupted(cpu)) {
            cpu_take_interrupt(cpu);
        } else {
            cpu->trace_pending = true;
            execute(cpu);
        }
    } while (cpu->clock < cpu->deadline);
}

void cpu_run(Cpu *cpu)
{
    (void)setjmp(cpu->fault);
    while (cpu_bus_poll(cpu))
        run_to_deadline(cpu);
}
