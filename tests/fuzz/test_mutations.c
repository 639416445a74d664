/* A short, seeded run of the fuzz targets. */
#include "support/disk_fuzz.h"
#include "support/suite.h"

enum { MUTANTS = 50 };

static void mutate(Buffer *file, uint32_t *seed)
{
    static const uint8_t edges[] = { 0, 1, 0x7F, 0x80, 0xFF };
    for (unsigned count = 1 + random_below(seed, 4); count > 0; count--) {
        /* Headers and tables lie mostly near the start. */
        size_t reach = (size_t)16 << random_below(seed, 14);
        size_t at = random_below(seed, reach < file->size ? reach : file->size);
        file->bytes[at] =
            random_below(seed, 2) ? edges[random_below(seed, sizeof edges)] : random_next(seed) & 0xFF;
    }
    if (random_below(seed, 8) == 0)
        file->size = random_below(seed, file->size);
}

START_TEST(damaged_files_are_read_or_refused)
{
    const FuzzTarget *target = &fuzz_targets[_i];
    Buffer seeds[FUZZ_SEED_LIMIT];
    uint32_t seed = 1985;
    size_t count = target->make_seeds(seeds), accepted = 0;
    for (size_t i = 0; i < count; i++) {
        ck_assert_msg(target->run(seeds[i].bytes, seeds[i].size), "%s seed %zu is refused", target->name, i);
        for (int mutant = 0; mutant < MUTANTS; mutant++) {
            Buffer file = { 0 };
            buffer_add(&file, seeds[i].bytes, seeds[i].size);
            mutate(&file, &seed);
            accepted += target->run(file.bytes, file.size);
            buffer_free(&file);
        }
        buffer_free(&seeds[i]);
    }
    ck_assert(accepted > 0 && accepted < count * MUTANTS);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("mutations", &tests);
    tcase_add_loop_test(tests, damaged_files_are_read_or_refused, 0, FUZZ_TARGET_COUNT);
    return suite;
}
