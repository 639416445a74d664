/* The status register, the privileged instructions and those that trap. */
#include "cpu/exception.h"
#include "cpu/instruction.h"

enum { RESET_PULSE = 124 };

#define PRIVILEGED(call) (cpu->supervisor ? (call) : cpu_refuse_instruction(cpu, VECTOR_PRIVILEGE))

/* A size of BYTE means the condition codes alone. The queue is fetched afresh, as the address space may
 * change. */
static void load_status(Cpu *cpu, Size size, uint32_t value, unsigned idle_before)
{
    idle(cpu, idle_before);
    if (size == BYTE)
        set_condition_codes(cpu, value);
    else
        cpu_set_sr(cpu, (uint16_t)value);
    jump(cpu, cpu->pc, 0);
}

TEMPLATE void modify_status(Cpu *cpu, Size size, Operation operation)
{
    load_status(cpu, size, combine_bits(operation, cpu_sr(cpu), extension_word(cpu)), 8);
}

TEMPLATE void store_status(Cpu *cpu, uint32_t opcode, Mode mode)
{
    replace_target(cpu, read_target(cpu, opcode, mode, WORD), mode, WORD, cpu_sr(cpu), 2);
}

INSTRUCTION(move_from_sr, "0100 0000 11ee eeee", DATA_ALTERABLE, store_status(cpu, opcode, mode));
INSTRUCTION(move_to_ccr, "0100 0100 11ee eeee", DATA_MODES,
            load_status(cpu, BYTE, read_operand(cpu, opcode, mode, WORD), 4));
INSTRUCTION(move_to_sr, "0100 0110 11ee eeee", DATA_MODES,
            PRIVILEGED(load_status(cpu, WORD, read_operand(cpu, opcode, mode, WORD), 4)));
INSTRUCTION(ori_to_ccr, "0000 0000 0011 1100", NO_MODE, modify_status(cpu, BYTE, OR));
INSTRUCTION(andi_to_ccr, "0000 0010 0011 1100", NO_MODE, modify_status(cpu, BYTE, AND));
INSTRUCTION(eori_to_ccr, "0000 1010 0011 1100", NO_MODE, modify_status(cpu, BYTE, EOR));
INSTRUCTION(ori_to_sr, "0000 0000 0111 1100", NO_MODE, PRIVILEGED(modify_status(cpu, WORD, OR)));
INSTRUCTION(andi_to_sr, "0000 0010 0111 1100", NO_MODE, PRIVILEGED(modify_status(cpu, WORD, AND)));
INSTRUCTION(eori_to_sr, "0000 1010 0111 1100", NO_MODE, PRIVILEGED(modify_status(cpu, WORD, EOR)));

static void move_user_stack(Cpu *cpu, uint32_t opcode)
{
    enum { FROM_USP = 8 };
    if (opcode & FROM_USP)
        *address_register(cpu, low_field(opcode)) = cpu->other_stack_pointer;
    else
        cpu->other_stack_pointer = *address_register(cpu, low_field(opcode));
    fetch_next(cpu, 0);
}

static void reset_devices(Cpu *cpu)
{
    idle(cpu, 4);
    cpu_bus_reset(cpu);
    idle(cpu, RESET_PULSE);
    fetch_next(cpu, 0);
}

/* Nothing is fetched: only an exception ends the wait, and that refills the queue. */
static void stop_until_exception(Cpu *cpu)
{
    cpu_set_sr(cpu, cpu->irc);
    cpu->pc += 2 * WORD;
    idle(cpu, 4);
    cpu->activity = CPU_STOPPED;
    cpu->deadline = 0;
}

static void return_from_exception(Cpu *cpu)
{
    uint32_t stack = cpu->registers[CPU_SP];
    uint32_t sr = read_memory(cpu, stack, WORD, 0);
    uint32_t target = read_memory(cpu, stack + WORD, LONG, 0);
    cpu->registers[CPU_SP] = stack + WORD + LONG;
    cpu_set_sr(cpu, (uint16_t)sr);
    jump(cpu, target, 0);
}

INSTRUCTION(move_usp, "0100 1110 0110 xaaa", NO_MODE, PRIVILEGED(move_user_stack(cpu, opcode)));
INSTRUCTION(reset, "0100 1110 0111 0000", NO_MODE, PRIVILEGED(reset_devices(cpu)));
INSTRUCTION(stop, "0100 1110 0111 0010", NO_MODE, PRIVILEGED(stop_until_exception(cpu)));
INSTRUCTION(rte, "0100 1110 0111 0011", NO_MODE, PRIVILEGED(return_from_exception(cpu)));

/* The upper bound is tested first, by the N and V of a subtraction; the flags then tell of the value itself.
 */
static void check_bounds(Cpu *cpu, uint32_t opcode, uint32_t bound)
{
    int32_t value = sign_extend(cpu->registers[high_field(opcode)], WORD);
    int32_t room = sign_extend(bound, WORD) - value;
    set_logic_flags(cpu, (uint32_t)value, WORD);
    if (room < 0 || room > INT16_MAX) {
        cpu_take_trap(cpu, VECTOR_CHK, 8);
    } else if (value < 0) {
        cpu_take_trap(cpu, VECTOR_CHK, 10);
    } else {
        idle(cpu, 6);
        fetch_next(cpu, 0);
    }
}

INSTRUCTION(chk, "0100 ddd1 10ee eeee", DATA_MODES,
            check_bounds(cpu, opcode, read_operand(cpu, opcode, mode, WORD)));
INSTRUCTION(trap, "0100 1110 0100 vvvv", NO_MODE, cpu_take_trap(cpu, VECTOR_TRAP + (opcode & 15), 4));
INSTRUCTION(trapv, "0100 1110 0111 0110", NO_MODE,
            cpu->overflow ? cpu_take_overflow_trap(cpu) : fetch_next(cpu, 0));

const Instruction *const cpu_system_instructions[] = {
    &move_from_sr, &move_to_ccr, &move_to_sr, &ori_to_ccr, &andi_to_ccr, &eori_to_ccr,
    &ori_to_sr,    &andi_to_sr,  &eori_to_sr, &move_usp,   &reset,       &stop,
    &rte,          &chk,         &trap,       &trapv,      NULL,
};
