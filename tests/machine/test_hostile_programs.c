/* Nothing that a program does may crash or hang the emulator, or make it depend on anything but its inputs.
 */
#include <stdlib.h>
#include <string.h>

#include "support/rig.h"

enum { ROUNDS = 12, WRITES = 3000, LONGEST_FRAMES = 16 * 501 * 512 };

static Machine *machine_full_of_noise(int variant, uint32_t *seed)
{
    Machine *machine = rig_create_with((MachineConfig){
        .model = variant % MACHINE_MODEL_COUNT,
        .monochrome = variant / MACHINE_MODEL_COUNT % 2,
        .wake_state = variant % 3 + 1,
        .ram_size = 512 * 1024,
        .fast_ram_size = 0x1000,
    });
    for (uint32_t i = 0; i < machine->config.ram_size; i++)
        machine->ram[i] = (uint8_t)(random_next(seed) >> 8);
    return machine;
}

static void use_random_registers(Machine *machine, uint32_t *seed)
{
    static const struct {
        uint32_t start, size;
    } blocks[] = {
        { 0xFF8000, 2 },    { 0xFF8200, 0x10 }, { 0xFF8240, 0x28 }, { 0xFF8260, 2 },    { 0xFF820A, 2 },
        { 0xFF8604, 4 },    { 0xFF8604, 0x0C }, { 0xFF8800, 4 },    { 0xFF8900, 0x26 }, { 0xFF8A20, 0x20 },
        { 0xFF8E00, 0x24 }, { 0xFF9200, 0x24 }, { 0xFFFA00, 0x30 }, { 0xFFFC00, 8 },    { 0xFFFC20, 0x20 },
    };
    for (int i = 0; i < WRITES; i++) {
        uint32_t block = random_below(seed, COUNT_OF(blocks));
        uint32_t address = blocks[block].start + random_below(seed, blocks[block].size);
        /* Small values select registers and keep blits short. */
        uint16_t value = (uint16_t)(random_next(seed) & (random_below(seed, 2) ? 0x0F0F : 0xFFFF));
        if ((address & ~1U) == 0xFF8A36 || (address & ~1U) == 0xFF8A38)
            value = value % 16 + 1;
        switch (random_below(seed, 4)) {
        case 0: rig_read_byte(machine, address); break;
        case 1: rig_write_byte(machine, address, (uint8_t)value); break;
        default: rig_write_word(machine, address & ~1U, value); break;
        }
        rig_wait_until(machine, machine->cpu.clock + random_below(seed, 64));
    }
}

/* Each exception leads somewhere else in the noise, and the address registers point at the chips. */
static void run_noise(Machine *machine, uint32_t *seed)
{
    rig_write_byte(machine, 0xFF8001, 0x04);
    for (uint32_t vector = 2; vector < 256; vector++)
        rig_load(machine, 4 * vector, (const uint16_t[]){ random_below(seed, 8), random_next(seed) & 0xFFFE },
                 2);
    for (int i = CPU_A0; i < CPU_SP; i++)
        machine->cpu.registers[i] = 0xFF8000 + 0x100 * random_below(seed, 10);
    cpu_set_sr(&machine->cpu, 0x2000);
    machine->cpu.registers[CPU_SP] = 0x7F000;
    rig_jump(machine, 2 * random_below(seed, 0x40000));
    Cycles start = machine_cycles(machine);
    rig_run_frames(machine, 2);
    ck_assert_int_gt(machine_cycles(machine), start);
    ck_assert_int_lt(machine_cycles(machine) - start, LONGEST_FRAMES);
}

START_TEST(noise_in_the_registers_and_as_code_leaves_the_machine_running)
{
    uint32_t seed = 0x1234567 + (uint32_t)_i;
    Machine *machine = machine_full_of_noise(_i, &seed);
    for (int round = 0; round < ROUNDS; round++) {
        machine->cpu.activity = CPU_HALTED;
        use_random_registers(machine, &seed);
        run_noise(machine, &seed);
        machine_input(machine, (MachineInput){ .kind = INPUT_RESET });
    }
    machine_destroy(machine);
}
END_TEST

START_TEST(a_snapshot_goes_on_exactly_as_the_machine_did)
{
    uint32_t seed = 0x7654321 + (uint32_t)_i;
    Machine *first = machine_full_of_noise(_i, &seed), *second = machine_full_of_noise(_i, &seed);
    use_random_registers(first, &seed);
    size_t size = machine_snapshot_size(first);
    uint8_t *snapshots = malloc(2 * size);
    machine_save_snapshot(first, snapshots);
    machine_load_snapshot(second, snapshots);

    uint32_t same_seed = seed;
    run_noise(first, &seed);
    run_noise(second, &same_seed);
    machine_save_snapshot(first, snapshots);
    machine_save_snapshot(second, snapshots + size);
    ck_assert(!memcmp(snapshots, snapshots + size, size));
    free(snapshots);
    machine_destroy(first);
    machine_destroy(second);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("hostile programs", &tests);
    tcase_add_loop_test(tests, noise_in_the_registers_and_as_code_leaves_the_machine_running, 0,
                        2 * MACHINE_MODEL_COUNT);
    tcase_add_loop_test(tests, a_snapshot_goes_on_exactly_as_the_machine_did, 0, 2 * MACHINE_MODEL_COUNT);
    return suite;
}
