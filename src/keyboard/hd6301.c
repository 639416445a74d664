/* The HD6301's instructions. An opcode's upper digit is its group and addressing mode, and its lower digit
   the operation. */
#include "keyboard/hd6301.h"

typedef enum { IMMEDIATE, DIRECT, INDEXED, EXTENDED } Mode;

enum { BYTE_SIGN = 0x80, WORD_SIGN = 0x8000, FLAGS_UNUSED = 0xC0 };
enum { EXCEPTION_CYCLES = 12, WAIT_CYCLES = 9 };

/* In the layout of the data sheet's opcode map, turned on its side. 0 is no instruction. */
static const uint8_t cycle_counts[16][16] = {
    { 0, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 }, { 1, 1, 0, 0, 0, 0, 1, 1, 2, 2, 4, 1, 0, 0, 0, 0 },
    { 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3 }, { 1, 1, 3, 3, 1, 1, 4, 4, 4, 5, 1, 10, 5, 7, 9, 12 },
    { 1, 0, 0, 1, 1, 0, 1, 1, 1, 1, 1, 0, 1, 1, 0, 1 }, { 1, 0, 0, 1, 1, 0, 1, 1, 1, 1, 1, 0, 1, 1, 0, 1 },
    { 6, 7, 7, 6, 6, 7, 6, 6, 6, 6, 6, 5, 6, 4, 3, 5 }, { 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 4, 6, 4, 3, 5 },
    { 2, 2, 2, 3, 2, 2, 2, 0, 2, 2, 2, 2, 3, 5, 3, 0 }, { 3, 3, 3, 4, 3, 3, 3, 3, 3, 3, 3, 3, 4, 5, 4, 4 },
    { 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5 }, { 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 5, 6, 5, 5 },
    { 2, 2, 2, 3, 2, 2, 2, 0, 2, 2, 2, 2, 3, 0, 3, 0 }, { 3, 3, 3, 4, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4 },
    { 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5 }, { 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5 },
};

/* ---- Memory and the stack ---- */

static uint8_t fetch(Hd6301 *chip)
{
    return hd6301_read(chip, chip->pc++);
}

static uint16_t read_word(Hd6301 *chip, uint16_t address)
{
    uint8_t high = hd6301_read(chip, address);
    return high << 8 | hd6301_read(chip, address + 1);
}

static uint16_t operand_address(Hd6301 *chip, Mode mode, int size)
{
    uint16_t here = chip->pc;
    switch (mode) {
    case IMMEDIATE: chip->pc += size; return here;
    case DIRECT: return fetch(chip);
    case INDEXED: return chip->x + fetch(chip);
    default: chip->pc += 2; return read_word(chip, here);
    }
}

static void push(Hd6301 *chip, uint8_t value)
{
    hd6301_write(chip, chip->stack--, value);
}

static void push_word(Hd6301 *chip, uint16_t value)
{
    push(chip, value & 0xFF);
    push(chip, value >> 8);
}

static uint8_t pull(Hd6301 *chip)
{
    return hd6301_read(chip, ++chip->stack);
}

static uint16_t pull_word(Hd6301 *chip)
{
    chip->stack += 2;
    return read_word(chip, chip->stack - 1);
}

void hd6301_call(Hd6301 *chip, uint16_t address, uint16_t return_address)
{
    push_word(chip, return_address);
    chip->pc = address;
}

/* ---- Arithmetic. `sign` is the operands' top bit ---- */

static uint16_t get_d(const Hd6301 *chip)
{
    return chip->a << 8 | chip->b;
}

static void set_d(Hd6301 *chip, uint16_t value)
{
    chip->a = value >> 8;
    chip->b = value & 0xFF;
}

static void set_flag(Hd6301 *chip, uint8_t flag, bool on)
{
    chip->flags = on ? chip->flags | flag : chip->flags & ~flag;
}

static unsigned tested(Hd6301 *chip, unsigned value, unsigned sign)
{
    value &= 2 * sign - 1;
    set_flag(chip, HD6301_N, value & sign);
    set_flag(chip, HD6301_Z, !value);
    set_flag(chip, HD6301_V, false);
    return value;
}

static unsigned add(Hd6301 *chip, unsigned left, unsigned right, bool carry, unsigned sign)
{
    unsigned sum = left + right + carry, result = tested(chip, sum, sign);
    set_flag(chip, HD6301_C, sum != result);
    set_flag(chip, HD6301_V, (left ^ sum) & (right ^ sum) & sign);
    if (sign == BYTE_SIGN)
        set_flag(chip, HD6301_H, (left ^ right ^ sum) & 0x10);
    return result;
}

static unsigned subtract(Hd6301 *chip, unsigned left, unsigned right, bool borrow, unsigned sign)
{
    unsigned difference = left - right - borrow, result = tested(chip, difference, sign);
    set_flag(chip, HD6301_C, difference != result);
    set_flag(chip, HD6301_V, (left ^ right) & (left ^ difference) & sign);
    return result;
}

static unsigned shifted(Hd6301 *chip, unsigned value, bool bit_out, unsigned sign)
{
    value = tested(chip, value, sign);
    set_flag(chip, HD6301_C, bit_out);
    set_flag(chip, HD6301_V, (value >= sign) != bit_out);
    return value;
}

static void adjust_decimal(Hd6301 *chip)
{
    bool low = chip->flags & HD6301_H || (chip->a & 15) > 9, high = chip->flags & HD6301_C || chip->a > 0x99;
    chip->a = tested(chip, chip->a + (low ? 0x06 : 0) + (high ? 0x60 : 0), BYTE_SIGN);
    set_flag(chip, HD6301_C, high);
}

/* ---- Exceptions ---- */

static void push_registers(Hd6301 *chip)
{
    push_word(chip, chip->pc);
    push_word(chip, chip->x);
    push(chip, chip->a);
    push(chip, chip->b);
    push(chip, chip->flags | FLAGS_UNUSED);
}

static void pull_registers(Hd6301 *chip)
{
    chip->flags = pull(chip);
    chip->b = pull(chip);
    chip->a = pull(chip);
    chip->x = pull_word(chip);
    chip->pc = pull_word(chip);
}

static int take_exception(Hd6301 *chip, uint16_t vector)
{
    bool pushed = chip->waiting;
    if (!pushed)
        push_registers(chip);
    chip->waiting = false;
    chip->flags |= HD6301_I;
    chip->pc = vector;
    return EXCEPTION_CYCLES - (pushed ? WAIT_CYCLES : 0);
}

/* ---- The groups ---- */

static void run_inherent(Hd6301 *chip, uint8_t opcode)
{
    uint16_t d = get_d(chip);
    switch (opcode) {
    case 0x04: /* LSRD */ set_d(chip, shifted(chip, d >> 1, d & 1, WORD_SIGN)); break;
    case 0x05: /* ASLD */ set_d(chip, shifted(chip, d << 1, d & WORD_SIGN, WORD_SIGN)); break;
    case 0x06: /* TAP */ chip->flags = chip->a; break;
    case 0x07: /* TPA */ chip->a = chip->flags | FLAGS_UNUSED; break;
    case 0x08: /* INX */ set_flag(chip, HD6301_Z, !++chip->x); break;
    case 0x09: /* DEX */ set_flag(chip, HD6301_Z, !--chip->x); break;
    case 0x0A: /* CLV */
    case 0x0B: /* SEV */ set_flag(chip, HD6301_V, opcode & 1); break;
    case 0x0C: /* CLC */
    case 0x0D: /* SEC */ set_flag(chip, HD6301_C, opcode & 1); break;
    case 0x0E: /* CLI */
    case 0x0F: /* SEI */ set_flag(chip, HD6301_I, opcode & 1); break;
    case 0x10: /* SBA */ chip->a = subtract(chip, chip->a, chip->b, false, BYTE_SIGN); break;
    case 0x11: /* CBA */ subtract(chip, chip->a, chip->b, false, BYTE_SIGN); break;
    case 0x16: /* TAB */ chip->b = tested(chip, chip->a, BYTE_SIGN); break;
    case 0x17: /* TBA */ chip->a = tested(chip, chip->b, BYTE_SIGN); break;
    case 0x18: /* XGDX */
        set_d(chip, chip->x);
        chip->x = d;
        break;
    case 0x19: /* DAA */ adjust_decimal(chip); break;
    case 0x1A: /* SLP */ chip->sleeping = true; break;
    case 0x1B: /* ABA */ chip->a = add(chip, chip->a, chip->b, false, BYTE_SIGN); break;
    default: /* NOP */ break;
    }
}

/* Each odd opcode has the opposite condition to the even one before it. */
static void run_branch(Hd6301 *chip, unsigned operation)
{
    bool c = chip->flags & HD6301_C, v = chip->flags & HD6301_V;
    bool z = chip->flags & HD6301_Z, n = chip->flags & HD6301_N;
    const bool odd_conditions[8] = { false, c || z, c, z, v, n, n != v, z || n != v };
    int8_t distance = (int8_t)fetch(chip);
    if (odd_conditions[operation / 2] == (operation & 1))
        chip->pc += distance;
}

static void run_stack(Hd6301 *chip, unsigned operation)
{
    switch (operation) {
    case 0x0: /* TSX */ chip->x = chip->stack + 1; break;
    case 0x1: /* INS */ chip->stack++; break;
    case 0x2: /* PULA */ chip->a = pull(chip); break;
    case 0x3: /* PULB */ chip->b = pull(chip); break;
    case 0x4: /* DES */ chip->stack--; break;
    case 0x5: /* TXS */ chip->stack = chip->x - 1; break;
    case 0x6: /* PSHA */ push(chip, chip->a); break;
    case 0x7: /* PSHB */ push(chip, chip->b); break;
    case 0x8: /* PULX */ chip->x = pull_word(chip); break;
    case 0x9: /* RTS */ chip->pc = pull_word(chip); break;
    case 0xA: /* ABX */ chip->x += chip->b; break;
    case 0xB: /* RTI */ pull_registers(chip); break;
    case 0xC: /* PSHX */ push_word(chip, chip->x); break;
    case 0xD: /* MUL */
        set_d(chip, chip->a * chip->b);
        set_flag(chip, HD6301_C, chip->b & BYTE_SIGN);
        break;
    case 0xE: /* WAI */
        push_registers(chip);
        chip->waiting = true;
        break;
    default: /* SWI */ take_exception(chip, HD6301_VECTOR_SOFTWARE); break;
    }
}

enum { AIM = 0x1, OIM = 0x2, EIM = 0x5, TIM = 0xB, TST = 0xD, JMP = 0xE, CLR = 0xF };

static uint8_t unary(Hd6301 *chip, unsigned operation, uint8_t value)
{
    unsigned carry = chip->flags & HD6301_C;
    uint8_t result;
    switch (operation) {
    case 0x0: /* NEG */ return subtract(chip, 0, value, false, BYTE_SIGN);
    case 0x3: /* COM */ set_flag(chip, HD6301_C, true); return tested(chip, ~value, BYTE_SIGN);
    case 0x4: /* LSR */ return shifted(chip, value >> 1, value & 1, BYTE_SIGN);
    case 0x6: /* ROR */ return shifted(chip, value >> 1 | carry << 7, value & 1, BYTE_SIGN);
    case 0x7: /* ASR */ return shifted(chip, value >> 1 | (value & BYTE_SIGN), value & 1, BYTE_SIGN);
    case 0x8: /* ASL */ return shifted(chip, value << 1, value & BYTE_SIGN, BYTE_SIGN);
    case 0x9: /* ROL */ return shifted(chip, value << 1 | carry, value & BYTE_SIGN, BYTE_SIGN);
    case 0xA: /* DEC */
        result = tested(chip, value - 1, BYTE_SIGN);
        set_flag(chip, HD6301_V, value == BYTE_SIGN);
        return result;
    case 0xC: /* INC */
        result = tested(chip, value + 1, BYTE_SIGN);
        set_flag(chip, HD6301_V, result == BYTE_SIGN);
        return result;
    default: return subtract(chip, operation == CLR ? 0 : value, 0, false, BYTE_SIGN);
    }
}

/* Hitachi's additions, in the gaps of the 6801's map. Where their neighbours are extended, they are direct.
 */
static void run_masked(Hd6301 *chip, unsigned operation, Mode mode)
{
    uint8_t mask = fetch(chip);
    uint16_t address = operand_address(chip, mode == EXTENDED ? DIRECT : mode, 1);
    uint8_t value = hd6301_read(chip, address);
    value = tested(chip,
                   operation == OIM   ? value | mask
                   : operation == EIM ? value ^ mask
                                      : value & mask,
                   BYTE_SIGN);
    if (operation != TIM)
        hd6301_write(chip, address, value);
}

static void run_on_memory(Hd6301 *chip, unsigned operation, Mode mode)
{
    if (operation == AIM || operation == OIM || operation == EIM || operation == TIM) {
        run_masked(chip, operation, mode);
        return;
    }
    uint16_t address = operand_address(chip, mode, 1);
    if (operation == JMP) {
        chip->pc = address;
        return;
    }
    uint8_t result = unary(chip, operation, hd6301_read(chip, address));
    if (operation != TST)
        hd6301_write(chip, address, result);
}

static void run_on_byte(Hd6301 *chip, unsigned operation, Mode mode, uint8_t *target)
{
    enum { STA = 0x7 };
    uint16_t address = operand_address(chip, mode, 1);
    if (operation == STA) {
        hd6301_write(chip, address, tested(chip, *target, BYTE_SIGN));
        return;
    }
    uint8_t value = hd6301_read(chip, address);
    bool carry = chip->flags & HD6301_C;
    switch (operation) {
    case 0x0: /* SUB */ *target = subtract(chip, *target, value, false, BYTE_SIGN); break;
    case 0x1: /* CMP */ subtract(chip, *target, value, false, BYTE_SIGN); break;
    case 0x2: /* SBC */ *target = subtract(chip, *target, value, carry, BYTE_SIGN); break;
    case 0x4: /* AND */ *target = tested(chip, *target & value, BYTE_SIGN); break;
    case 0x5: /* BIT */ tested(chip, *target & value, BYTE_SIGN); break;
    case 0x6: /* LDA */ *target = tested(chip, value, BYTE_SIGN); break;
    case 0x8: /* EOR */ *target = tested(chip, *target ^ value, BYTE_SIGN); break;
    case 0x9: /* ADC */ *target = add(chip, *target, value, carry, BYTE_SIGN); break;
    case 0xA: /* ORA */ *target = tested(chip, *target | value, BYTE_SIGN); break;
    default: /* ADD */ *target = add(chip, *target, value, false, BYTE_SIGN); break;
    }
}

static void store_word(Hd6301 *chip, uint16_t address, uint16_t value)
{
    tested(chip, value, WORD_SIGN);
    hd6301_write(chip, address, value >> 8);
    hd6301_write(chip, address + 1, value & 0xFF);
}

static void run_on_word(Hd6301 *chip, uint8_t opcode, Mode mode)
{
    enum { BSR = 0x8D, MODE_BITS = 0x30 };
    if (opcode == BSR) {
        int8_t distance = (int8_t)fetch(chip);
        hd6301_call(chip, chip->pc + distance, chip->pc);
        return;
    }
    uint16_t address = operand_address(chip, mode, 2), d = get_d(chip);
    switch (opcode & ~MODE_BITS) {
    case 0x83: /* SUBD */ set_d(chip, subtract(chip, d, read_word(chip, address), false, WORD_SIGN)); break;
    case 0x8C: /* CPX */ subtract(chip, chip->x, read_word(chip, address), false, WORD_SIGN); break;
    case 0x8D: /* JSR */ hd6301_call(chip, address, chip->pc); break;
    case 0x8E: /* LDS */ chip->stack = tested(chip, read_word(chip, address), WORD_SIGN); break;
    case 0x8F: /* STS */ store_word(chip, address, chip->stack); break;
    case 0xC3: /* ADDD */ set_d(chip, add(chip, d, read_word(chip, address), false, WORD_SIGN)); break;
    case 0xCC: /* LDD */ set_d(chip, tested(chip, read_word(chip, address), WORD_SIGN)); break;
    case 0xCD: /* STD */ store_word(chip, address, d); break;
    case 0xCE: /* LDX */ chip->x = tested(chip, read_word(chip, address), WORD_SIGN); break;
    default: /* STX */ store_word(chip, address, chip->x); break;
    }
}

static int run_instruction(Hd6301 *chip)
{
    if (!hd6301_is_ram(chip->pc))
        return take_exception(chip, HD6301_VECTOR_TRAP);
    uint8_t opcode = fetch(chip);
    unsigned group = opcode >> 4, operation = opcode & 15;
    Mode mode = group & 3;
    if (!cycle_counts[group][operation])
        return take_exception(chip, HD6301_VECTOR_TRAP);
    switch (group) {
    case 0x0:
    case 0x1: run_inherent(chip, opcode); break;
    case 0x2: run_branch(chip, operation); break;
    case 0x3: run_stack(chip, operation); break;
    case 0x4: chip->a = unary(chip, operation, chip->a); break;
    case 0x5: chip->b = unary(chip, operation, chip->b); break;
    case 0x6:
    case 0x7: run_on_memory(chip, operation, mode); break;
    default:
        if (operation == 0x3 || operation >= 0xC)
            run_on_word(chip, opcode, mode);
        else
            run_on_byte(chip, operation, mode, group < 0xC ? &chip->a : &chip->b);
        break;
    }
    return cycle_counts[group][operation];
}

int hd6301_step(Hd6301 *chip)
{
    int cycles = 1;
    uint16_t request = hd6301_request(chip);
    /* Even a masked request ends a sleep. */
    if (request)
        chip->sleeping = false;
    if (request && !(chip->flags & HD6301_I))
        cycles = take_exception(chip, request);
    else if (!chip->sleeping && !chip->waiting)
        cycles = run_instruction(chip);
    hd6301_count(chip, cycles);
    return cycles;
}
