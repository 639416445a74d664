/* Who answers where, and how long it takes. */
#include "support/rig.h"

enum { EVEN = 1, ODD = 2, WHOLE = 4, ANY = 7, NOT_EVEN = ODD | WHOLE };
enum { ST = 1, MEGA_ST = 2, STE = 4, MEGA_STE = 8, STES = STE | MEGA_STE, ALL = 15 };

/* From scans of an STF with Ricoh chips, a Mega ST with IMP chips, an STE and a Mega STE. */
static const struct {
    uint16_t first, last;
    unsigned models, accesses;
} answering[] = {
    { 0x8000, 0x8001, ST, NOT_EVEN },
    { 0x8000, 0x800D, MEGA_ST, ANY },
    { 0x8000, 0x800F, STES, ANY },
    { 0x8200, 0x820F, ST, NOT_EVEN },
    { 0x820A, 0x820A, ST, EVEN },
    { 0x8200, 0x820D, MEGA_ST, ANY },
    { 0x8200, 0x820F, STES, ANY },
    { 0x8240, 0x827F, ALL, ANY },
    { 0x8604, 0x8607, ALL, WHOLE },
    { 0x8608, 0x860F, ST, NOT_EVEN },
    { 0x8608, 0x860D, MEGA_ST, ANY },
    { 0x8608, 0x860F, STES, ANY },
    { 0x8800, 0x88FF, ALL, ANY },
    { 0x8900, 0x893F, STES, ANY },
    { 0x8A00, 0x8A3F, MEGA_ST | STES, ANY },
    { 0x8C80, 0x8C87, MEGA_STE, ANY },
    { 0x8E00, 0x8E0F, MEGA_STE, NOT_EVEN },
    { 0x8E20, 0x8E23, MEGA_STE, ANY },
    { 0x9000, 0x9001, STES, ANY },
    { 0x9200, 0x9201, STES, NOT_EVEN },
    { 0x9202, 0x9203, STES, ANY },
    { 0x9210, 0x9217, STES, NOT_EVEN },
    { 0x9220, 0x9223, STES, WHOLE },
    { 0xFA00, 0xFA3F, ALL, NOT_EVEN },
    { 0xFC00, 0xFDFF, ALL, ANY },
};

static bool answers(int model, uint32_t address, unsigned access)
{
    for (size_t i = 0; i < COUNT_OF(answering); i++) {
        if (answering[i].models & 1U << model && answering[i].accesses & access &&
            (address & 0xFFFF) >= answering[i].first && (address & 0xFFFF) <= answering[i].last)
            return true;
    }
    return false;
}

START_TEST(io_gives_a_bus_error_where_the_real_machine_does)
{
    Machine *machine = rig_create(_i);
    for (uint32_t address = 0xFF8000; address <= 0xFFFFFF; address++) {
        if ((rig_read_byte(machine, address) != BUS_ERROR) != answers(_i, address, address & 1 ? ODD : EVEN))
            ck_abort_msg("byte at $%06X", address);
        if (!(address & 1) && (rig_read_word(machine, address) != BUS_ERROR) != answers(_i, address, WHOLE))
            ck_abort_msg("word at $%06X", address);
        rig_wait_until(machine, machine->cpu.clock);
    }
    machine_destroy(machine);
}
END_TEST

static const struct {
    uint32_t address;
    unsigned readable, writable; /* on these models */
    bool by_user;
} map[] = {
    { 0x000000, ALL, 0, false },
    { 0x000008, ALL, ALL, false },
    { 0x0007FE, ALL, ALL, false },
    { 0x000800, ALL, ALL, true },
    { 0x3FFFFE, ALL, ALL, true },
    { 0x400000, 0, 0, true },
    { 0xDFFFFE, 0, 0, true },
    { 0xE00000, STES, 0, true },
    { 0xE3FFFE, STES, 0, true },
    { 0xF00038, 0, 0, true },
    { 0xFA0000, ALL, 0, true },
    { 0xFBFFFE, ALL, 0, true },
    { 0xFC0000, ST | MEGA_ST, 0, true },
    { 0xFEFFFE, ST | MEGA_ST, 0, true },
    { 0xFF0000, 0, 0, true },
    { 0xFF8240, ALL, ALL, false },
};

START_TEST(the_memory_map_is_that_of_the_model)
{
    Machine *machine = rig_create(_i);
    for (size_t i = 0; i < COUNT_OF(map); i++) {
        uint32_t address = map[i].address;
        bool readable = map[i].readable & 1U << _i, writable = map[i].writable & 1U << _i;
        ck_assert_msg((rig_read_word(machine, address) != BUS_ERROR) == readable, "reading $%06X", address);
        ck_assert_msg((rig_write_word(machine, address, 0) != BUS_ERROR) == writable, "writing $%06X",
                      address);
        ck_assert_msg((cpu_bus_read(&machine->cpu, address, BUS_DATA | BUS_WORD) != BUS_ERROR) ==
                          (readable && map[i].by_user),
                      "user at $%06X", address);
    }
    ck_assert_uint_eq(rig_peek_long(machine, 0), RIG_STACK);
    machine_destroy(machine);
}
END_TEST

static int read_time(Machine *machine, uint32_t address, int offset)
{
    Cycles start = mmu_next_slot(machine->cpu.clock) + offset;
    rig_wait_until(machine, start);
    rig_read_word(machine, address);
    return (int)(machine->cpu.clock - start);
}

START_TEST(only_what_lies_behind_the_mmu_waits_for_the_slot)
{
    static const struct {
        uint32_t address;
        int aligned, misaligned;
    } times[] = {
        { 0x001000, 4, 6 }, { 0x3FFFFE, 4, 6 }, { 0xFF8240, 4, 6 }, { 0xFF8920, 4, 6 }, { 0x000000, 4, 4 },
        { 0xE00000, 4, 4 }, { 0xFA0000, 4, 4 }, { 0x400000, 4, 4 }, { 0xFF8208, 4, 4 }, { 0xFF820A, 4, 4 },
        { 0xFF8900, 4, 4 }, { 0xFF8A00, 4, 4 }, { 0xFF8800, 5, 5 }, { 0xFFFA00, 8, 8 }, { 0x500000, 68, 68 },
    };
    Machine *machine = rig_create_with((MachineConfig){ .model = MACHINE_STE, .fast_ram_size = 0x100000 });
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        ck_assert_int_eq(read_time(machine, times[i].address, 0), times[i].aligned);
        ck_assert_int_eq(read_time(machine, times[i].address, 2), times[i].misaligned);
    }
    machine_destroy(machine);
}
END_TEST

/* Hatari counts 77 steps of 13.06 cycles between these two accesses; with the crystal's phase it may be 76.
 */
START_TEST(a_running_timer_is_read_as_the_access_ends)
{
    enum { TRIALS = 40, CONTROL = 0xFFFA19, DATA = 0xFFFA1F };
    Machine *machine = rig_create(MACHINE_ST);
    int full_counts = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        rig_write_byte(machine, CONTROL, 0);
        rig_write_byte(machine, DATA, 255);
        Cycles start = machine->cpu.clock;
        rig_write_byte(machine, CONTROL, 1);
        rig_wait_until(machine, start + 1004);
        int steps = 255 - rig_read_byte(machine, DATA);
        ck_assert(steps == 76 || steps == 77);
        full_counts += steps == 77;
    }
    ck_assert_int_gt(full_counts, TRIALS * 3 / 4);
    machine_destroy(machine);
}
END_TEST

/* ---- Code in different memories ---- */

enum { EXG_D0_D1 = 0xC141, STOP = 0x4E72, REPEATS = 50, SPEED = 0xFF8E21 };

static bool pause_at_stop(void *context)
{
    return ((Machine *)context)->cpu.ir != STOP;
}

/* EXG takes 6 cycles, and 8 where each fetch must wait for the slot. */
static int time_exchanges(Machine *machine, uint32_t address)
{
    for (uint32_t i = 0; i <= REPEATS; i++)
        rig_load(machine, address + 2 * i, (const uint16_t[]){ i < REPEATS ? EXG_D0_D1 : STOP, 0x2700 }, 2);
    Cycles start = mmu_next_slot(machine->cpu.clock);
    rig_wait_until(machine, start);
    rig_jump(machine, address);
    machine_observe(machine, &(MachineObserver){ .context = machine, .step = pause_at_stop });
    while (machine_run_frame(machine) != MACHINE_PAUSED) {
    }
    return (int)(machine->cpu.clock - start + REPEATS / 2) / REPEATS;
}

START_TEST(fast_ram_is_not_bound_by_the_slots)
{
    Machine *machine = rig_create_with((MachineConfig){ .fast_ram_size = 0x100000 });
    ck_assert_int_eq(time_exchanges(machine, RIG_CODE), 8);
    ck_assert_int_eq(time_exchanges(machine, MACHINE_FAST_RAM_START), 6);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_mega_ste_is_only_faster_from_its_cache)
{
    Machine *machine = rig_create(MACHINE_MEGA_STE);
    rig_write_byte(machine, SPEED, 0xFD);
    ck_assert_int_eq(rig_read_byte(machine, SPEED), 0xFC);
    rig_write_byte(machine, SPEED, 0xFE);
    ck_assert_int_eq(time_exchanges(machine, RIG_CODE), 8);
    ck_assert_int_eq(time_exchanges(machine, RIG_CODE), 8);
    rig_write_byte(machine, SPEED, 0xFF);
    ck_assert_int_eq(time_exchanges(machine, RIG_CODE), 8);
    ck_assert_int_eq(time_exchanges(machine, RIG_CODE), 3);
    rig_read_word(machine, 0x500000); /* a bus error empties it */
    ck_assert_int_eq(time_exchanges(machine, RIG_CODE), 8);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_mega_ste_lets_no_interrupt_through_until_it_is_unmasked)
{
    Machine *machine = rig_create(MACHINE_MEGA_STE);
    rig_write_byte(machine, 0xFF8E01, 0);
    rig_run_frames(machine, 2);
    ck_assert_int_eq(machine->cpu.interrupt_level, 0);
    ck_assert_int_eq(rig_read_byte(machine, 0xFF8E03), 0x14);
    rig_write_byte(machine, 0xFF8E01, 0x04);
    rig_run_frames(machine, 1);
    ck_assert_int_eq(machine->cpu.interrupt_level, 2);
    machine_destroy(machine);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("bus", &tests);
    tcase_add_loop_test(tests, io_gives_a_bus_error_where_the_real_machine_does, 0, MACHINE_MODEL_COUNT);
    tcase_add_loop_test(tests, the_memory_map_is_that_of_the_model, 0, MACHINE_MODEL_COUNT);
    tcase_add_test(tests, only_what_lies_behind_the_mmu_waits_for_the_slot);
    tcase_add_test(tests, a_running_timer_is_read_as_the_access_ends);
    tcase_add_test(tests, fast_ram_is_not_bound_by_the_slots);
    tcase_add_test(tests, the_mega_ste_is_only_faster_from_its_cache);
    tcase_add_test(tests, the_mega_ste_lets_no_interrupt_through_until_it_is_unmasked);
    return suite;
}
