/* Expected results and cycle counts are from the HD6301V1's instruction set tables. */
#include <stdlib.h>

#include "base/compiler.h"
#include "keyboard/hd6301.h"
#include "support/suite.h"

enum { C = HD6301_C, V = HD6301_V, Z = HD6301_Z, N = HD6301_N, I = HD6301_I, H = HD6301_H };

static Hd6301 chip;

/* Runs from $80 to the end of the code, or into the ROM. Returns the cycles taken. */
static int run(const char *code)
{
    chip = (Hd6301){ .pc = HD6301_RAM_START, .stack = 0xFF, .compare = UINT16_MAX };
    uint16_t end = HD6301_RAM_START;
    for (char *rest; *code; code = rest)
        hd6301_write(&chip, end++, (uint8_t)strtoul(code, &rest, 16));
    int cycles = 0;
    while (chip.pc != end && chip.pc < HD6301_ROM_START && cycles < 100000)
        cycles += hd6301_step(&chip);
    return cycles;
}

static const struct {
    const char *code;
    uint16_t d, x;
    uint8_t flags;
    int cycles;
} programs[] = {
    { "86 7F 8B 01", 0x8000, 0, H | N | V, 4 },                 /* ldaa #$7f; adda #1 */
    { "0D C6 FF C9 00", 0, 0, H | Z | C, 5 },                   /* sec; ldab #$ff; adcb #0 */
    { "86 80 80 01", 0x7F00, 0, V, 4 },                         /* ldaa #$80; suba #1 */
    { "0D C2 FF", 0, 0, Z | C, 3 },                             /* sec; sbcb #$ff */
    { "CC 01 02 11", 0x0102, 0, N | C, 4 },                     /* ldd #$102; cba */
    { "CC 05 02 10 16", 0x0303, 0, 0, 5 },                      /* ldd #$502; sba; tab */
    { "CC 58 49 1B 19", 0x0749, 0, H | C, 6 },                  /* ldd #$5849; aba; daa */
    { "86 F0 84 3C 8A 03 88 81", 0xB200, 0, N, 8 },             /* ldaa; anda; oraa; eora */
    { "86 F0 85 0F", 0xF000, 0, Z, 4 },                         /* ldaa; bita */
    { "86 80 40", 0x8000, 0, N | V | C, 3 },                    /* ldaa #$80; nega */
    { "53", 0x00FF, 0, N | C, 1 },                              /* comb */
    { "86 81 47", 0xC000, 0, N | C, 3 },                        /* ldaa #$81; asra */
    { "86 01 44", 0, 0, Z | V | C, 3 },                         /* ldaa #1; lsra */
    { "CC 80 02 49 56", 0x0081, 0, N | V, 5 },                  /* ldd #$8002; rola; rorb */
    { "0D 86 80 4A", 0x7F00, 0, V | C, 4 },                     /* sec; ldaa #$80; deca */
    { "C6 7F 5C", 0x0080, 0, N | V, 3 },                        /* ldab #$7f; incb */
    { "0D 86 80 4D", 0x8000, 0, N, 4 },                         /* sec; ldaa #$80; tsta */
    { "CC C0 80 05", 0x8100, 0, N | C, 4 },                     /* ldd; asld */
    { "CC 01 01 04", 0x0080, 0, V | C, 4 },                     /* ldd; lsrd */
    { "CC 7F FF C3 00 01", 0x8000, 0, N | V, 6 },               /* ldd; addd #1 */
    { "83 00 01", 0xFFFF, 0, N | C, 3 },                        /* subd #1 */
    { "CE 10 00 8C 10 01", 0, 0x1000, N | C, 6 },               /* ldx; cpx */
    { "CC 0C 0C 3D", 0x0090, 0, C, 10 },                        /* ldd; mul */
    { "CC 12 F0 3A 18", 0x00F0, 0x12F0, 0, 6 },                 /* ldd; abx; xgdx */
    { "09 08", 0, 0, Z, 2 },                                    /* dex; inx */
    { "0B 07", 0xC200, 0, V, 2 },                               /* sev; tpa */
    { "CE 12 34 3C 32 33 30", 0x1234, 0x0100, 0, 15 },          /* ldx; pshx; pula; pulb; tsx */
    { "8D 02 20 02 4C 39", 0x0100, 0, 0, 14 },                  /* bsr 1f; bra end; 1: inca; rts */
    { "CE 00 01 CC 12 34 ED EF DE F0", 0x1234, 0x1234, 0, 15 }, /* ldx #1; ldd; std $ef,x; ldx $f0 */
    { "73 00 F0 68 F0 B6 00 F0", 0xFE00, 0, N | C, 16 },        /* com $00f0; asl $f0,x; ldaa $00f0 */
    { "72 3C F0 61 0F F0 75 05 F0 96 F0", 0x0900, 0, 0, 22 },   /* oim; aim indexed; eim; ldaa */
    { "72 01 F0 7B 02 F0", 0, 0, Z, 10 },                       /* oim #1; tim #2 */
    { "86 03 5C 4A 26 FC", 0x0003, 0, Z, 17 },                  /* ldaa #3; 1: incb; deca; bne 1b */
    { "CC 12 34 DD 09 DE 09", 0x1234, 0x1238, 0, 11 },          /* ldd; std counter; ldx counter */
};

START_TEST(program_gives_its_result_flags_and_time)
{
    ck_assert_int_eq(run(programs[_i].code), programs[_i].cycles);
    ck_assert_uint_eq(chip.a << 8 | chip.b, programs[_i].d);
    ck_assert_uint_eq(chip.x, programs[_i].x);
    ck_assert_uint_eq(chip.flags, programs[_i].flags);
}
END_TEST

static bool branches(uint8_t opcode, uint8_t left, uint8_t right)
{
    /* cmpa #right; branch */
    chip = (Hd6301){ .pc = HD6301_RAM_START, .a = left, .ram = { 0x81, right, opcode, 0x10 } };
    hd6301_step(&chip);
    hd6301_step(&chip);
    return chip.pc == HD6301_RAM_START + 0x14;
}

START_TEST(branches_order_signed_and_unsigned_bytes)
{
    int wrong = 0;
    for (int left = 0; left < 256; left++) {
        for (int right = 0; right < 256; right += 5) {
            int difference = (int8_t)left - (int8_t)right;
            /* bra, bhi, bcc, bne, bvc, bpl, bge, bgt */
            bool expected[] = { true,
                                left > right,
                                left >= right,
                                left != right,
                                difference == (int8_t)difference,
                                (int8_t)difference >= 0,
                                difference >= 0,
                                difference > 0 };
            for (int i = 0; i < 16; i++)
                wrong += branches(0x20 + i, left, right) != (expected[i / 2] != (i & 1));
        }
    }
    ck_assert_int_eq(wrong, 0);
}
END_TEST

START_TEST(undefined_opcodes_and_fetches_from_nowhere_trap)
{
    run("87 01");
    ck_assert_uint_eq(chip.pc, HD6301_VECTOR_TRAP);
    run("7E 12 34");
    ck_assert_uint_eq(chip.pc, HD6301_VECTOR_TRAP);
    ck_assert_uint_eq(chip.stack, 0xFF - 7);
}
END_TEST

START_TEST(a_masked_timer_request_ends_a_sleep)
{
    /* sei; ldd #1000; std compare; oim #8,status; slp; ldaa status; std compare; ldab status */
    int cycles = run("0F CC 03 E8 DD 0B 72 08 08 1A 96 08 DD 0B D6 08");
    ck_assert_int_eq(cycles, 1000 + 10);
    ck_assert_uint_eq(chip.a, HD6301_COMPARED | HD6301_COMPARE_INTERRUPT);
    ck_assert_uint_eq(chip.b, HD6301_COMPARE_INTERRUPT);
}
END_TEST

START_TEST(wai_stacks_the_registers_once)
{
    run("72 04 08 3E 01"); /* oim #4,status; wai; nop */
    ck_assert_uint_eq(chip.pc, HD6301_VECTOR_OVERFLOW);
    ck_assert_uint_eq(chip.stack, 0xFF - 7);
    ck_assert_uint_eq(chip.flags & I, I);
}
END_TEST

START_TEST(overrun_keeps_the_old_byte_until_status_and_data_are_read)
{
    enum { STATUS = 0x11, DATA = 0x12 };
    chip = (Hd6301){ .serial_status = HD6301_RECEIVER_ON };
    hd6301_receive(&chip, 1);
    hd6301_receive(&chip, 2);
    ck_assert_uint_eq(hd6301_read(&chip, DATA), 1);
    ck_assert_uint_eq(hd6301_read(&chip, STATUS), HD6301_RECEIVED | HD6301_OVERRUN | HD6301_RECEIVER_ON);
    hd6301_read(&chip, DATA);
    ck_assert_uint_eq(hd6301_read(&chip, STATUS), HD6301_RECEIVER_ON);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("keyboard hd6301", &tests);
    tcase_add_loop_test(tests, program_gives_its_result_flags_and_time, 0, COUNT_OF(programs));
    tcase_add_test(tests, branches_order_signed_and_unsigned_bytes);
    tcase_add_test(tests, undefined_opcodes_and_fetches_from_nowhere_trap);
    tcase_add_test(tests, a_masked_timer_request_ends_a_sleep);
    tcase_add_test(tests, wai_stacks_the_registers_once);
    tcase_add_test(tests, overrun_keeps_the_old_byte_until_status_and_data_are_read);
    return suite;
}
