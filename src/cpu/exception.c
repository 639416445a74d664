#include "cpu/exception.h"

#include "cpu/access.h"

/* The status word of a fault's frame. Its upper bits are left over from the opcode. */
enum { STATUS_NOT_INSTRUCTION = 0x08, STATUS_READ = 0x10, STATUS_LEFTOVER = 0xFFE0 };

/* Offsets from the old stack pointer. */
enum {
    FRAME_PC_LOW = -2,
    FRAME_PC_HIGH = -4,
    FRAME_SR = -6,
    FRAME_OPCODE = -8,
    FRAME_ADDRESS_LOW = -10,
    FRAME_ADDRESS_HIGH = -12,
    FRAME_STATUS = -14,
};

enum { RESET_SR = 0x2700, RESET_IDLE = 14 };

/* Returns the status register as it was. */
static uint16_t enter_supervisor(Cpu *cpu, CpuTask task)
{
    uint16_t sr = cpu_sr(cpu);
    cpu->tracing = false;
    if (!cpu->supervisor)
        cpu_set_sr(cpu, (sr | SR_SUPERVISOR) & ~SR_TRACE);
    cpu->task = task;
    cpu->activity = CPU_RUNNING;
    return sr;
}

TEMPLATE void stack_word(Cpu *cpu, int offset, uint32_t value)
{
    write_memory(cpu, cpu->registers[CPU_SP] + offset, WORD, 0, value);
}

static void stack_sr_and_pc(Cpu *cpu, uint16_t sr, uint32_t pc)
{
    stack_word(cpu, FRAME_PC_LOW, pc);
    stack_word(cpu, FRAME_SR, sr);
    stack_word(cpu, FRAME_PC_HIGH, pc >> 16);
}

static void start_at(Cpu *cpu, uint32_t address)
{
    begin_jump(cpu, address, 0);
    idle(cpu, 2);
    fetch_next(cpu, 0);
    cpu->task = CPU_IN_INSTRUCTION;
}

static void enter_handler(Cpu *cpu, unsigned vector, int frame_end)
{
    cpu->registers[CPU_SP] += frame_end;
    cpu->pc = vector * LONG; /* what is stacked if the handler's address is bad */
    start_at(cpu, read_memory(cpu, vector * LONG, LONG, 0));
}

static void take_exception(Cpu *cpu, unsigned vector, CpuTask task, uint32_t pc, unsigned idle_before)
{
    uint16_t sr = enter_supervisor(cpu, task);
    idle(cpu, idle_before);
    stack_sr_and_pc(cpu, sr, pc);
    enter_handler(cpu, vector, FRAME_SR);
}

void cpu_take_trap(Cpu *cpu, unsigned vector, unsigned idle_before)
{
    cpu_bus_will_take_exception(cpu, vector, cpu_instruction_address(cpu));
    take_exception(cpu, vector, CPU_IN_INSTRUCTION, cpu->pc, idle_before);
}

void cpu_take_overflow_trap(Cpu *cpu)
{
    cpu_bus_will_take_exception(cpu, VECTOR_TRAPV, cpu_instruction_address(cpu));
    uint16_t sr = enter_supervisor(cpu, CPU_IN_INSTRUCTION);
    fetch_next(cpu, 0);
    stack_sr_and_pc(cpu, sr, cpu_pc(cpu));
    enter_handler(cpu, VECTOR_TRAPV, FRAME_SR);
}

void cpu_refuse_instruction(Cpu *cpu, unsigned vector)
{
    cpu_bus_will_take_exception(cpu, vector, cpu_pc(cpu));
    cpu->trace_pending = false;
    take_exception(cpu, vector, CPU_IN_EXCEPTION, cpu_pc(cpu), 4);
}

void cpu_take_trace(Cpu *cpu)
{
    cpu_bus_will_take_exception(cpu, VECTOR_TRACE, cpu_instruction_address(cpu));
    cpu->trace_pending = false;
    take_exception(cpu, VECTOR_TRACE, CPU_IN_EXCEPTION, cpu_pc(cpu), 4);
}

void cpu_take_interrupt(Cpu *cpu)
{
    unsigned level = cpu->interrupt_level;
    uint32_t pc = cpu_pc(cpu);
    cpu_bus_will_take_exception(cpu, VECTOR_SPURIOUS + level, pc);
    uint16_t sr = enter_supervisor(cpu, CPU_IN_EXCEPTION);
    cpu->interrupt_mask = (uint8_t)level;
    idle(cpu, 6);
    stack_word(cpu, FRAME_PC_LOW, pc);
    unsigned vector = cpu_bus_acknowledge(cpu, level);
    idle(cpu, 4);
    stack_word(cpu, FRAME_SR, sr);
    stack_word(cpu, FRAME_PC_HIGH, pc >> 16);
    enter_handler(cpu, vector, FRAME_SR);
}

static void stack_fault(Cpu *cpu, const CpuFault *fault)
{
    unsigned status = (fault->opcode & STATUS_LEFTOVER) | (fault->write ? 0 : STATUS_READ) |
                      (cpu->task == CPU_IN_EXCEPTION ? STATUS_NOT_INSTRUCTION : 0) | fault->function_code;
    uint16_t sr = enter_supervisor(cpu, CPU_IN_FAULT);
    idle(cpu, 8);
    stack_sr_and_pc(cpu, sr, fault->pc);
    stack_word(cpu, FRAME_OPCODE, fault->opcode);
    stack_word(cpu, FRAME_ADDRESS_LOW, fault->address);
    stack_word(cpu, FRAME_STATUS, status);
    stack_word(cpu, FRAME_ADDRESS_HIGH, fault->address >> 16);
}

_Noreturn void cpu_take_fault(Cpu *cpu, const CpuFault *fault)
{
    cpu->trace_pending = false;
    if (cpu->task == CPU_IN_FAULT) {
        cpu->activity = CPU_HALTED;
    } else {
        cpu_bus_will_take_exception(cpu, fault->vector, cpu_instruction_address(cpu));
        stack_fault(cpu, fault);
        enter_handler(cpu, fault->vector, FRAME_STATUS);
    }
    longjmp(cpu->fault, 1);
}

void cpu_reset(Cpu *cpu)
{
    if (setjmp(cpu->fault))
        return;
    cpu_set_sr(cpu, RESET_SR);
    cpu->trace_pending = false;
    enter_supervisor(cpu, CPU_IN_FAULT);
    idle(cpu, RESET_IDLE);
    cpu->registers[CPU_SP] = read_memory(cpu, 0, LONG, ACCESS_PROGRAM);
    start_at(cpu, read_memory(cpu, LONG, LONG, ACCESS_PROGRAM));
}
