/* Each tests/.../test_*.c is one program: it defines test_suite(), and main() comes from main.c. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <stdint.h>

Suite *test_suite(void);

/* A suite with one case, whose time-out suits a sanitised build on a busy machine. */
Suite *suite_with_case(const char *name, TCase **test_case);

/* The property tests' generator (xorshift). The seed must not be 0. */
static inline uint32_t random_next(uint32_t *seed)
{
    *seed ^= *seed << 13;
    *seed ^= *seed >> 17;
    *seed ^= *seed << 5;
    return *seed;
}

static inline uint32_t random_below(uint32_t *seed, uint32_t limit)
{
    return (uint32_t)((uint64_t)random_next(seed) * limit >> 32);
}

#endif
