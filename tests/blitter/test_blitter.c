#include <string.h>

#include "base/bytes.h"
#include "blitter/blitter.h"
#include "support/suite.h"

enum { RAM_SIZE = 0x4000 };

/* What a program writes to the registers. */
typedef struct {
    uint16_t halftone[16], masks[3];
    int source, source_x, source_y, destination, destination_x, destination_y;
    int width, height, hop, operation, line, shift;
    bool smudge, fxsr, nfsr;
} Job;

typedef struct {
    uint8_t ram[RAM_SIZE];
    uint32_t buffer;
    uint16_t bus;
    int accesses;
} Reference;

static uint16_t reference_read(Reference *reference, int address)
{
    reference->accesses++;
    return reference->bus = load_be16(&reference->ram[address]);
}

static void reference_shift(Reference *reference, const Job *job, uint32_t word)
{
    if (job->source_x >= 0)
        reference->buffer = reference->buffer << 16 | word;
    else
        reference->buffer = reference->buffer >> 16 | word << 16;
}

/* The sixteen rules as Atari's manual lists them. */
static unsigned logic(int operation, unsigned s, unsigned d)
{
    const unsigned results[16] = { 0,       s & d,    s & ~d, s,      ~s & d, d,      s ^ d,   s | d,
                                   ~s & ~d, ~(s ^ d), ~d,     s | ~d, ~s,     ~s | d, ~s | ~d, ~0U };
    return results[operation];
}

static void reference_word(Reference *reference, Job *job, int x)
{
    int op = job->operation;
    bool last = x == job->width - 1;
    bool source = op != 0 && op != 5 && op != 10 && op != 15 && (job->hop >= 2 || job->smudge);
    if (source && job->fxsr && x == 0) {
        reference_shift(reference, job, reference_read(reference, job->source));
        job->source += job->source_x;
    }
    if (source && !(last && job->nfsr && job->width > 1)) {
        reference_shift(reference, job, reference_read(reference, job->source));
        job->source += last || (job->nfsr && x == job->width - 2) ? job->source_y : job->source_x;
    }
    unsigned mask = job->masks[x == 0 ? 0 : last ? 2 : 1];
    unsigned old = 0;
    if ((op != 0 && op != 3 && op != 12 && op != 15) || mask != 0xFFFF)
        old = reference_read(reference, job->destination);
    if (last && job->nfsr)
        reference_shift(reference, job, reference->bus);

    unsigned skewed = reference->buffer >> job->shift & 0xFFFF;
    unsigned pattern = job->halftone[job->smudge ? skewed % 16 : (unsigned)job->line];
    const unsigned operands[4] = { 0xFFFF, pattern, skewed, skewed & pattern };
    reference->bus = (uint16_t)((logic(op, operands[job->hop], old) & mask) | (old & ~mask));
    store_be16(&reference->ram[job->destination], reference->bus);
    reference->accesses++;
    job->destination += last ? job->destination_y : job->destination_x;
    if (last && job->nfsr)
        reference_shift(reference, job, reference->bus);
}

static void reference_blit(Reference *reference, Job *job)
{
    reference->accesses = 0;
    for (int y = 0; y < job->height; y++) {
        for (int x = 0; x < job->width; x++)
            reference_word(reference, job, x);
        job->line = (job->line + (job->destination_y < 0 ? 15 : 1)) % 16;
    }
}

static int random_even(uint32_t *seed, int reach)
{
    return 2 * (int)random_below(seed, reach + 1) - reach;
}

/* Source and destination often overlap, and never leave the RAM. */
static Job random_job(uint32_t *seed)
{
    Job job;
    for (int i = 0; i < 16; i++)
        job.halftone[i] = (uint16_t)random_next(seed);
    for (int i = 0; i < 3; i++)
        job.masks[i] = random_below(seed, 2) ? 0xFFFF : (uint16_t)random_next(seed);
    job.source = RAM_SIZE / 2 + random_even(seed, 200);
    job.destination = RAM_SIZE / 2 + random_even(seed, 200);
    job.source_x = random_even(seed, 8);
    job.destination_x = random_even(seed, 8);
    job.source_y = random_even(seed, 160);
    job.destination_y = random_even(seed, 160);
    job.width = 1 + (int)random_below(seed, random_below(seed, 2) ? 4 : 24);
    job.height = 1 + (int)random_below(seed, 18);
    job.hop = (int)random_below(seed, 4);
    job.operation = (int)random_below(seed, 16);
    job.line = (int)random_below(seed, 16);
    job.shift = (int)random_below(seed, 16);
    job.smudge = random_below(seed, 4) == 0;
    job.fxsr = random_below(seed, 2);
    job.nfsr = random_below(seed, 2);
    return job;
}

static void start(Blitter *blitter, const Job *job)
{
    const int registers[] = {
        job->source_x,
        job->source_y,
        job->source >> 16,
        job->source,
        job->masks[0],
        job->masks[1],
        job->masks[2],
        job->destination_x,
        job->destination_y,
        job->destination >> 16,
        job->destination,
        job->width,
        job->height,
        job->hop << 8 | job->operation,
        0x8000 | job->smudge << 13 | job->line << 8 | job->fxsr << 7 | job->nfsr << 6 | job->shift,
    };
    for (unsigned i = 0; i < 31; i++)
        blitter_write_word(blitter, 2 * i, i < 16 ? job->halftone[i] : (uint16_t)registers[i - 16]);
}

static void make_access(Blitter *blitter, uint8_t *ram)
{
    BlitterAccess access = blitter_next_access(blitter);
    if (access.step == BLITTER_WRITE)
        store_be16(&ram[access.address], access.data);
    blitter_complete(blitter, access.step, load_be16(&ram[access.address]));
}

/* One blit follows another on the same chip, since the source buffer is never cleared. In the second run the
   bulk path takes turns of any length. */
START_TEST(random_blits_match_a_plain_reference)
{
    static Reference reference;
    static uint8_t ram[RAM_SIZE];
    const BlitterRam window = { ram, RAM_SIZE / 2 - 900, RAM_SIZE, RAM_SIZE / 2 - 900, RAM_SIZE / 2 + 900 };
    uint32_t seed = 0xB117;
    Blitter blitter = { 0 };
    int in_bulk = 0;
    for (int round = 0; round < 8000; round++) {
        for (int i = 0; round % 20 == 0 && i < RAM_SIZE; i++)
            reference.ram[i] = ram[i] = (uint8_t)random_next(&seed);
        Job job = random_job(&seed);
        start(&blitter, &job);
        reference_blit(&reference, &job);

        int accesses = 0;
        while (blitter_is_busy(&blitter)) {
            int limit = (int)random_below(&seed, 100);
            int made = _i ? blitter_run_in_ram(&blitter, &window, limit) : 0;
            if (made > limit)
                ck_abort_msg("%d accesses in a turn of %d", made, limit);
            in_bulk += made;
            accesses += made;
            if (blitter_is_busy(&blitter)) {
                make_access(&blitter, ram);
                accesses++;
            }
        }
        ck_assert_msg(memcmp(ram, reference.ram, RAM_SIZE) == 0, "round %d", round);
        ck_assert_int_eq(accesses, reference.accesses);
        ck_assert_int_eq(blitter_read(&blitter, BLITTER_SOURCE_LOW), job.source);
        ck_assert_int_eq(blitter_read(&blitter, BLITTER_DESTINATION_LOW), job.destination);
        ck_assert_int_eq(blitter_read(&blitter, BLITTER_CONTROL) >> 8 & BLITTER_LINE, job.line);
    }
    ck_assert(!_i || in_bulk > 500000);
}
END_TEST

/* The sanitised build would see an access outside the array. */
START_TEST(any_register_values_keep_the_bulk_path_within_its_ram)
{
    static uint8_t ram[RAM_SIZE];
    const BlitterRam window = { ram, 0, RAM_SIZE, RAM_SIZE / 2, RAM_SIZE };
    uint32_t seed = 0x5AFE;
    Blitter blitter = { 0 };
    for (int round = 0; round < 20000; round++) {
        for (unsigned offset = 0; offset < BLITTER_REGISTERS_SIZE; offset += 2)
            blitter_write_word(&blitter, offset,
                               (uint16_t)((int16_t)random_next(&seed) >> random_below(&seed, 16)));
        blitter.source.address %= RAM_SIZE;
        blitter.destination.address %= RAM_SIZE;
        blitter_run_in_ram(&blitter, &window, 500);
    }
    for (int i = 0; i < RAM_SIZE / 2; i++)
        ck_assert_int_eq(ram[i], 0);
}
END_TEST

START_TEST(unused_bits_read_zero)
{
    static const uint16_t expected[16] = { 0xFFFE, 0xFFFE, 0x00FF, 0xFFFE, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFE,
                                           0xFFFE, 0x00FF, 0xFFFE, 0xFFFF, 0xFFFF, 0x030F, 0xEFCF, 0x0000 };
    Blitter blitter = { 0 };
    for (unsigned i = 0; i < 16; i++) {
        blitter_write_word(&blitter, BLITTER_SOURCE_X_INCREMENT + 2 * i, 0xFFFF);
        ck_assert_uint_eq(blitter_read(&blitter, BLITTER_SOURCE_X_INCREMENT + 2 * i), expected[i]);
    }
}
END_TEST

START_TEST(word_registers_ignore_byte_writes)
{
    Blitter blitter = { 0 };
    for (unsigned offset = 0; offset < BLITTER_HOP; offset++) {
        blitter_write_byte(&blitter, offset, 0xFF);
        ck_assert_uint_eq(blitter_read(&blitter, offset & ~1U), 0);
    }
}
END_TEST

START_TEST(a_count_of_zero_is_65536_and_busy_needs_a_new_y_count)
{
    uint8_t ram[2] = { 0 };
    const BlitterRam window = { ram, 0, 2, 0, 2 };
    Blitter blitter = { 0 };
    start(&blitter, &(Job){ .masks = { 0xFFFF, 0xFFFF, 0xFFFF }, .width = _i, .height = !_i });
    ck_assert_int_eq(blitter_run_in_ram(&blitter, &window, 100000), 65536);
    blitter_write_byte(&blitter, BLITTER_CONTROL, BLITTER_BUSY | BLITTER_HOG);
    ck_assert_uint_eq(blitter_read(&blitter, BLITTER_CONTROL), 0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("blitter", &tests);
    tcase_add_loop_test(tests, random_blits_match_a_plain_reference, 0, 2);
    tcase_add_test(tests, any_register_values_keep_the_bulk_path_within_its_ram);
    tcase_add_test(tests, unused_bits_read_zero);
    tcase_add_test(tests, word_registers_ignore_byte_writes);
    tcase_add_loop_test(tests, a_count_of_zero_is_65536_and_busy_needs_a_new_y_count, 0, 2);
    return suite;
}
