/* Turns the instructions' patterns into the table of handlers. */
#include "cpu/exception.h"
#include "cpu/instruction.h"
#include "cpu/pattern.h"

static void illegal(Cpu *cpu, uint32_t opcode)
{
    if (opcode >> 12 == 0xA)
        cpu_refuse_instruction(cpu, VECTOR_LINE_A);
    else if (opcode >> 12 == 0xF)
        cpu_refuse_instruction(cpu, VECTOR_LINE_F);
    else if (cpu_bus_claims_opcode(cpu, (uint16_t)opcode))
        fetch_next(cpu, 0);
    else
        cpu_refuse_instruction(cpu, VECTOR_ILLEGAL);
}

/* Which of the fields that choose a handler a pattern has. */
typedef struct {
    bool size, move_size, mode, condition;
} Fields;

static CpuHandler *choose_handler(const Instruction *instruction, Fields has, unsigned opcode)
{
    static const uint8_t move_sizes[4] = { SIZE_COUNT, BYTE / 2, LONG / 2, WORD / 2 };
    if (has.condition)
        return instruction->handlers[opcode >> 8 & 15];
    unsigned size = has.size ? opcode >> 6 & 3 : has.move_size ? move_sizes[opcode >> 12 & 3] : 0;
    unsigned mode = has.mode ? mode_of(opcode) : 0;
    bool byte_of_address_register = (has.size || has.move_size) && size == 0 && mode == ADDRESS_REGISTER;
    if (size >= SIZE_COUNT || mode >= MODE_COUNT || byte_of_address_register)
        return NULL;
    return instruction->handlers[MODE_COUNT * size + mode];
}

static void install(Cpu *cpu, const Instruction *instruction)
{
    const char *pattern = instruction->pattern;
    Fields has = { pattern_bits(pattern, 's'), pattern_bits(pattern, 'S'), pattern_bits(pattern, 'e'),
                   pattern_bits(pattern, 'c') };
    uint16_t ones = pattern_bits(pattern, '1');
    uint16_t free_bits = ~(ones | pattern_bits(pattern, '0'));
    uint16_t choice = 0;
    do {
        CpuHandler *handler = choose_handler(instruction, has, ones | choice);
        if (handler)
            cpu->handlers[ones | choice] = handler;
        choice = (choice - free_bits) & free_bits; /* counts through the free bits alone */
    } while (choice);
}

void cpu_init(Cpu *cpu)
{
    static const Instruction *const *const lists[] = {
        cpu_arithmetic_instructions, cpu_bit_instructions,    cpu_flow_instructions,
        cpu_logic_instructions,      cpu_move_instructions,   cpu_multiply_instructions,
        cpu_shift_instructions,      cpu_system_instructions, cpu_transfer_instructions,
        cpu_unary_instructions,
    };
    for (size_t opcode = 0; opcode < COUNT_OF(cpu->handlers); opcode++)
        cpu->handlers[opcode] = illegal;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const Instruction *const *instruction = lists[i]; *instruction; instruction++)
            install(cpu, *instruction);
}
