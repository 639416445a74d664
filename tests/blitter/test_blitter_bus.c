/* The blitter on the whole machine. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/rig.h"

enum {
    BLITTER = 0xFF8A00,
    PALETTE = 0xFF8240,
    GPIP = 0xFFFA01,
    GPIP_BLITTER = 8,
    ENABLE_B = 0xFFFA09,
    PENDING_B = 0xFFFA0D,
    BUFFER = 0x20000,
    COPY = 0x0203,
    XOR = 0x0206,
    HOG = BLITTER_BUSY | BLITTER_HOG,
    FRAME = 160256,
};

/* ---- Times ---- */

/* The cycles that Hatari 2.4.1 takes for each blit of timed_blits.S, with --cpu-exact and --compatible, read
   from its --trace cpu_disasm. Its Mega ST takes the same as its STE. The Mega STE is at 8 MHz. */
static const struct {
    const char *name;
    int ste, mega_ste;
} hatari[] = {
    { "hog: one word", 48, 52 },
    { "hog: clear", 844, 848 },
    { "hog: copy", 1644, 1648 },
    { "hog: xor", 2444, 2448 },
    { "hog: masked copy", 1724, 1728 },
    { "hog: FXSR", 1684, 1688 },
    { "hog: NFSR", 1604, 1608 },
    { "hog: FXSR and NFSR, one word wide", 164, 168 },
    { "hog: into the palette", 844, 848 },
    { "hog: out of the palette", 172, 176 },
    { "MOVE, then MULU", 260, 264 },
    { "BSET, then MULU", 196, 200 },
    { "BSET, then a MULU that outlasts the blit", 96, 96 },
    { "BSET, then LSL", 196, 200 },
    { "BSET, then BRA", 200, 204 },
    { "TAS", 196, 200 },
    { "OR, off the slot", 204, 208 },
    { "shared: one word", 48, 52 },
    { "shared: 62 words", 292, 296 },
    { "shared: 63 words", 296, 300 },
    { "shared: 64 words", 648, 656 },
    { "shared: 65 words", 652, 660 },
    { "shared: 127 words", 1224, 1236 },
    { "shared: copy", 18308, 18436 },
    { "shared: xor with FXSR", 28132, 28328 },
    { "beside NOP", 4208, 4240 },
    { "beside MULU", 7888, 7920 },
    { "beside EXG", 4576, 4608 },
    { "beside MOVEM", 3940, 3972 },
    { "beside DIVU", 4880, 4912 },
    { "beside reads of the MFP", 4368, 4400 },
    { "beside writes to the palette", 4104, 4136 },
    { "restarted by BSET", 9044, 9172 },
    { "restarted by TAS", 13936, 14128 },
    { "paused and resumed", 1484, 1492 },
};

typedef struct {
    Machine *machine;
    size_t count;
    Cycles marks[2 * COUNT_OF(hatari)];
} Stopwatch;

static bool watch_for_marks(void *context)
{
    enum { MARK = 0x2E07 };
    Stopwatch *watch = context;
    const Cpu *cpu = &watch->machine->cpu;
    bool seen = watch->count && watch->marks[watch->count - 1] == cpu->clock;
    if (cpu_will_execute(cpu) && cpu->ir == MARK && !seen && watch->count < COUNT_OF(watch->marks))
        watch->marks[watch->count++] = cpu->clock;
    return true;
}

static void ignore_access(void *context, const BusAccess *access)
{
    (void)context, (void)access;
}

static void load_timed_blits(Machine *machine)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/tests/blitter/timed_blits.bin",
             getenv("BUILD") ? getenv("BUILD") : "build");
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "%s is missing", path);
    uint32_t address = RIG_CODE;
    for (int byte; (byte = fgetc(file)) != EOF;)
        machine_poke(machine, address++, (uint8_t)byte);
    fclose(file);
    rig_jump(machine, RIG_CODE);
}

/* An observer of accesses turns the bulk path off. */
START_TEST(blits_take_the_times_that_they_take_in_hatari)
{
    static const MachineModel models[] = { MACHINE_STE, MACHINE_MEGA_ST, MACHINE_MEGA_STE };
    Stopwatch watch = { .machine = rig_create(models[_i / 2]) };
    machine_observe(watch.machine, &(MachineObserver){ .context = &watch,
                                                       .step = watch_for_marks,
                                                       .access = _i % 2 ? ignore_access : NULL });
    load_timed_blits(watch.machine);
    rig_run_frames(watch.machine, 2);
    ck_assert_uint_eq(watch.count, COUNT_OF(watch.marks));
    int wrong = 0;
    for (size_t i = 0; i < COUNT_OF(hatari); i++) {
        int expected = models[_i / 2] == MACHINE_MEGA_STE ? hatari[i].mega_ste : hatari[i].ste;
        int took = (int)(watch.marks[2 * i + 1] - watch.marks[2 * i]);
        if (took != expected) {
            fprintf(stderr, "%s: %d cycles, not %d\n", hatari[i].name, took, expected);
            wrong++;
        }
    }
    ck_assert_int_eq(wrong, 0);
    machine_destroy(watch.machine);
}
END_TEST

/* ---- Its place on the board ---- */

typedef struct {
    uint32_t source, destination;
    uint16_t destination_step, width, height, operation;
} Job;

static void prepare(Machine *machine, Job job)
{
    const uint32_t registers[] = { 2,
                                   2,
                                   job.source >> 16,
                                   job.source,
                                   0xFFFF,
                                   0xFFFF,
                                   0xFFFF,
                                   job.destination_step,
                                   job.destination_step,
                                   job.destination >> 16,
                                   job.destination,
                                   job.width,
                                   job.height,
                                   job.operation };
    for (uint32_t i = 0; i < COUNT_OF(registers); i++)
        rig_write_word(machine, BLITTER + BLITTER_SOURCE_X_INCREMENT + 2 * i, (uint16_t)registers[i]);
}

static void start(Machine *machine, uint8_t control)
{
    rig_write_byte(machine, BLITTER + BLITTER_CONTROL, control);
}

START_TEST(a_blit_into_the_palette_changes_the_colour_every_eight_pixels)
{
    enum { LINE = 100, FIRST_SHOWN_LINE = 34, COLOURS = 40 };
    Machine *machine = rig_create(MACHINE_STE);
    for (int i = 0; i < COLOURS; i++)
        rig_load(machine, BUFFER + 2 * i, &(uint16_t){ i % 2 ? 0x0F00 : 0x00F0 }, 1);
    prepare(machine, (Job){ BUFFER, PALETTE, 0, COLOURS, 1, COPY });
    rig_aim_at(machine, rig_wait_for_line(machine, LINE) + 64);
    start(machine, HOG);
    rig_run_frames(machine, 1);

    int stripes = 0;
    for (int x = 1, from = 0; x < MACHINE_COLOUR_WIDTH; x++) {
        if (rig_pixel(machine, x, LINE - FIRST_SHOWN_LINE) ==
            rig_pixel(machine, x - 1, LINE - FIRST_SHOWN_LINE))
            continue;
        if (stripes++)
            ck_assert_int_eq(x - from, 2 * 8);
        from = x;
    }
    ck_assert_int_eq(stripes, COLOURS);
    machine_destroy(machine);
}
END_TEST

START_TEST(busy_is_gpip_3_and_its_fall_interrupts)
{
    Machine *machine = rig_create(MACHINE_STE);
    rig_write_byte(machine, ENABLE_B, GPIP_BLITTER);
    ck_assert_int_eq(rig_read_byte(machine, GPIP) & GPIP_BLITTER, 0);
    prepare(machine, (Job){ BUFFER, BUFFER, 2, 100, 1, COPY });
    start(machine, BLITTER_BUSY);
    ck_assert_int_eq(rig_read_byte(machine, GPIP) & GPIP_BLITTER, GPIP_BLITTER);
    ck_assert_int_eq(rig_read_byte(machine, PENDING_B), 0);
    for (int i = 0; i < 3 * 65; i++)
        rig_read_word(machine, BUFFER);
    ck_assert_int_eq(rig_read_byte(machine, GPIP) & GPIP_BLITTER, 0);
    ck_assert_int_eq(rig_read_byte(machine, PENDING_B), GPIP_BLITTER);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_stopped_cpu_never_ends_its_turn)
{
    Machine *machine = rig_create(MACHINE_STE);
    prepare(machine, (Job){ BUFFER, BUFFER, 2, 100, 1, COPY });
    start(machine, BLITTER_BUSY);
    rig_run_frames(machine, 2);
    ck_assert_int_eq(rig_read_word(machine, BLITTER + BLITTER_X_COUNT), 100 - 64 / 2);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_bus_error_only_ends_the_access)
{
    Machine *machine = rig_create(MACHINE_STE);
    prepare(machine, (Job){ 0x800000, 0x900000, 2, 3, 1, COPY });
    start(machine, HOG);
    rig_run_frames(machine, 1);
    ck_assert_int_eq(rig_read_word(machine, BLITTER + BLITTER_DESTINATION_LOW), 6);
    ck_assert(!machine_is_halted(machine));
    machine_destroy(machine);
}
END_TEST

/* move.b #$C0,$FFFF8A3C.w; move.w #1,$FFFF8A38.w */
static const uint16_t hog_then_set_height[] = { 0x11FC, HOG, 0x8A3C, 0x31FC, 1, 0x8A38, 0x4E72, 0x2700 };

START_TEST(frames_go_on_during_a_long_hog_and_the_cpu_does_not)
{
    Machine *machine = rig_create(MACHINE_STE);
    prepare(machine, (Job){ BUFFER, BUFFER, 2, 1000, 110, COPY });
    rig_load(machine, RIG_CODE, hog_then_set_height, COUNT_OF(hog_then_set_height));
    rig_jump(machine, RIG_CODE);
    Cycles begun = machine_cycles(machine);
    for (int frame = 1; frame <= 6; frame++) {
        ck_assert_int_eq(machine->cpu.activity, CPU_RUNNING);
        rig_run_frames(machine, 1);
        ck_assert_int_le(llabs(machine_cycles(machine) - begun - frame * FRAME), 512);
    }
    ck_assert_int_eq(machine->cpu.activity, CPU_STOPPED);
    ck_assert_uint_eq(rig_peek_long(machine, BLITTER + BLITTER_DESTINATION_HIGH), BUFFER + 2 * 1000 * 110);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_blit_that_keeps_renewing_its_own_count_cannot_hang_the_emulator)
{
    Machine *machine = rig_create(MACHINE_STE);
    prepare(machine, (Job){ 0, BLITTER + BLITTER_Y_COUNT, 0, 1, 2, 0x000F });
    rig_load(machine, RIG_CODE, (const uint16_t[]){ 0x11FC, HOG, 0x8A3C, 0x60FE }, 4);
    rig_jump(machine, RIG_CODE);
    rig_run_frames(machine, 4);
    ck_assert(machine_peek(machine, BLITTER + BLITTER_CONTROL) & BLITTER_BUSY);
    machine_input(machine, (MachineInput){ .kind = INPUT_RESET });
    ck_assert(!(machine_peek(machine, BLITTER + BLITTER_CONTROL) & BLITTER_BUSY));
    machine_destroy(machine);
}
END_TEST

static Machine *race_the_beam(uint32_t seed, bool in_bulk)
{
    Machine *machine = rig_create(MACHINE_STE);
    if (!in_bulk)
        machine_observe(machine, &(MachineObserver){ .access = ignore_access });
    for (uint32_t i = 0; i < 16; i++)
        rig_write_word(machine, PALETTE + 2 * i, (uint16_t)(i * 0x111));
    for (uint32_t i = 0; i < 8000; i++)
        machine_poke(machine, BUFFER + i, (uint8_t)random_next(&seed));
    rig_wait_for_line(machine, 63);
    while (machine_beam(machine).line < 250) {
        uint32_t near_beam = machine->mmu.video_counter - 400 + 2 * random_below(&seed, 600);
        prepare(machine,
                (Job){ BUFFER + 2 * random_below(&seed, 1000), near_beam, 2 << random_below(&seed, 4),
                       1 + random_below(&seed, 40), 1 + random_below(&seed, 8), XOR });
        start(machine, random_below(&seed, 2) ? HOG : BLITTER_BUSY);
        while (rig_read_byte(machine, BLITTER + BLITTER_CONTROL) & BLITTER_BUSY)
            board_run_events(machine, machine->cpu.clock);
    }
    rig_run_frames(machine, 1);
    return machine;
}

START_TEST(the_bulk_path_shows_the_same_picture_when_blits_race_the_beam)
{
    Machine *fast = race_the_beam(0xBEA3 + _i, true);
    Machine *plain = race_the_beam(0xBEA3 + _i, false);
    MachinePicture picture = machine_picture(fast);
    size_t size = sizeof(uint16_t) * picture.stride * picture.height;
    ck_assert_int_eq(memcmp(picture.pixels, machine_picture(plain).pixels, size), 0);
    ck_assert_int_eq(memcmp(fast->ram, plain->ram, fast->config.ram_size), 0);
    ck_assert_int_eq(fast->blitter.clock, plain->blitter.clock);
    machine_destroy(fast);
    machine_destroy(plain);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("blitter on the bus", &tests);
    tcase_add_loop_test(tests, blits_take_the_times_that_they_take_in_hatari, 0, 6);
    tcase_add_test(tests, a_blit_into_the_palette_changes_the_colour_every_eight_pixels);
    tcase_add_test(tests, busy_is_gpip_3_and_its_fall_interrupts);
    tcase_add_test(tests, a_stopped_cpu_never_ends_its_turn);
    tcase_add_test(tests, a_bus_error_only_ends_the_access);
    tcase_add_test(tests, frames_go_on_during_a_long_hog_and_the_cpu_does_not);
    tcase_add_test(tests, a_blit_that_keeps_renewing_its_own_count_cannot_hang_the_emulator);
    tcase_add_loop_test(tests, the_bulk_path_shows_the_same_picture_when_blits_race_the_beam, 0, 6);
    return suite;
}
