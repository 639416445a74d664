/* The bulk path with each kind of kernel must draw what the step-by-step path draws with the portable ones.
 */
#include <stdlib.h>
#include <string.h>

#include "support/switches.h"

enum { FRAMES = 6, MOST_WRITES = 7 };

static uint16_t value_for(uint32_t address, uint32_t *seed)
{
    /* Mostly the usual modes, so that most lines display something. */
    if (address == 0xFF820A)
        return random_below(seed, 3) ? 0x0202 : 0;
    if (address == 0xFF8260)
        return random_below(seed, 2) ? 0 : (uint16_t)(0x0101 * random_below(seed, 4));
    return (uint16_t)random_next(seed);
}

/* A script of timed writes is repeated for a few lines, as in real programs: the first line makes a plan and
   the others follow it. */
static void run_random_lines(Machine *machine, uint32_t seed, bool mono)
{
    static const uint32_t registers[] = { 0xFF820A, 0xFF8260, 0xFF8260, 0xFF8240, 0xFF8242,
                                          0xFF825E, 0xFF8264, 0xFF8208, 0xFF820E };
    Cycles frame = machine->video.pins.moment_times[GLUE_FRAME_ENDED];
    int length = mono ? 224 : LINE_50_HZ;
    while (frame == machine->video.pins.moment_times[GLUE_FRAME_ENDED]) {
        uint32_t script = random_next(&seed);
        for (uint32_t lines = 1 + random_below(&seed, 6); lines; lines--) {
            uint32_t replay = script;
            Cycles start = machine->cpu.clock;
            for (uint32_t writes = random_below(&replay, MOST_WRITES); writes; writes--) {
                rig_wait_until(machine, machine->cpu.clock +
                                            2 * random_below(&replay, (uint32_t)length / MOST_WRITES / 2));
                uint32_t address = registers[random_below(&replay, COUNT_OF(registers))];
                bool colour = address >= 0xFF8240 && address < 0xFF8260;
                rig_write_word(machine, address, value_for(address, colour ? &seed : &replay));
            }
            rig_write_byte(machine, 0xFF820A, 2);
            rig_write_byte(machine, 0xFF8260, mono ? 2 : (uint8_t)random_below(&replay, 2));
            rig_wait_until(machine, cycles_max(machine->cpu.clock, start + length));
        }
    }
}

static Machine *noisy_machine(int kind, bool mono)
{
    bool ste = 1 << kind == STE;
    Machine *machine = rig_create_with((MachineConfig){
        .model = ste ? MACHINE_STE : MACHINE_ST, .wake_state = kind % 4 + 1, .monochrome = mono });
    uint32_t seed = 7;
    for (uint32_t i = 0; i < 0x30000; i++)
        machine_poke(machine, RIG_SCREEN + i, (uint8_t)(random_next(&seed) >> 8));
    for (uint32_t index = 0; index < 16; index++)
        rig_write_word(machine, 0xFF8240 + 2 * index, (uint16_t)random_next(&seed));
    return machine;
}

static void assert_same(const Machine *bulk, const Machine *step)
{
    MachinePicture a = machine_picture(bulk), b = machine_picture(step);
    for (int y = 0; y < a.height; y++)
        ck_assert_msg(!memcmp(a.pixels + y * a.stride, b.pixels + y * b.stride, 2 * (size_t)a.width),
                      "row %d differs", y);
    size_t size = machine_snapshot_size(bulk);
    uint8_t *snapshots = malloc(2 * size);
    machine_save_snapshot(bulk, snapshots);
    machine_save_snapshot(step, snapshots + size);
    ck_assert(!memcmp(snapshots, snapshots + size, size));
    free(snapshots);
}

START_TEST(random_timed_writes_draw_the_same_on_both_paths)
{
    bool mono = _i >= VIDEO_KINDS;
    Machine *bulk = noisy_machine(_i % VIDEO_KINDS, mono), *step = noisy_machine(_i % VIDEO_KINDS, mono);
    step->video_output.streamer.always_step = true;
    step->video_output.streamer.kernels = &portable_kernels;
    for (uint32_t frame = 1; frame <= FRAMES; frame++) {
        const Kernels *kernels[KERNEL_KINDS];
        int kinds = available_kernels(kernels);
        bulk->video_output.streamer.kernels = kernels[frame % kinds];
        uint32_t seed = frame * 2654435761U + (uint32_t)_i;
        run_random_lines(bulk, seed, mono);
        run_random_lines(step, seed, mono);
        assert_same(bulk, step);
    }
    machine_destroy(bulk);
    machine_destroy(step);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("bulk drawing", &tests);
    tcase_add_loop_test(tests, random_timed_writes_draw_the_same_on_both_paths, 0, 2 * VIDEO_KINDS);
    return suite;
}
