/* AND, OR and EOR. */
#include "cpu/binary.h"

SIZED_INSTRUCTION(and_to_register, "1100 ddd0 ssee eeee", DATA_MODES, TO_REGISTER(AND));
SIZED_INSTRUCTION(or_to_register, "1000 ddd0 ssee eeee", DATA_MODES, TO_REGISTER(OR));
SIZED_INSTRUCTION(and_to_memory, "1100 ddd1 ssee eeee", MEMORY_ALTERABLE, FROM_REGISTER(AND));
SIZED_INSTRUCTION(or_to_memory, "1000 ddd1 ssee eeee", MEMORY_ALTERABLE, FROM_REGISTER(OR));
SIZED_INSTRUCTION(eor, "1011 ddd1 ssee eeee", DATA_ALTERABLE, FROM_REGISTER(EOR));
SIZED_INSTRUCTION(andi, "0000 0010 ssee eeee", DATA_ALTERABLE, FROM_IMMEDIATE(AND));
SIZED_INSTRUCTION(ori, "0000 0000 ssee eeee", DATA_ALTERABLE, FROM_IMMEDIATE(OR));
SIZED_INSTRUCTION(eori, "0000 1010 ssee eeee", DATA_ALTERABLE, FROM_IMMEDIATE(EOR));

const Instruction *const cpu_logic_instructions[] = {
    &and_to_register, &or_to_register, &and_to_memory, &or_to_memory, &eor, &andi, &ori, &eori, NULL,
};
