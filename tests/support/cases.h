/* Seeded problems of many shapes and kinds of number. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include <cartsum/cartsum.h>

typedef union value {
    double real;
    int64_t integer;
} value;

typedef enum pattern {
    UNIFORM,
    NEGATIVES,
    ALL_EQUAL,
    HEAVY_TIES,
    SOME_TIES,
    ASCENDING,
    DESCENDING,
    ORGAN_PIPE,
    SKEWED,
    POWERS_OF_TWO,
    HEAVY_TAIL,
    ONE_ULP_APART,
    MIXED_MAGNITUDES, /* 1e16 beside 1 */
    HUGE_VALUES,      /* near the largest double, or int64's edges */
    SUBNORMALS,       /* and both zeros */
    INFINITIES,
    NEGATIVE_INFINITIES,
    PATTERN_COUNT
} pattern;

typedef struct test_case {
    cartsum_input input;
    cartsum_options options; /* with the direction and operation set */
} test_case;

/* A valid problem of at most `most_tuples` tuples. Consecutive seeds go through every pattern,
 * type, direction and operation. It also names itself to check_case. */
test_case random_case(uint64_t seed, size_t most_tuples);

/* A valid problem of sums with the given lengths. */
test_case shaped_case(uint64_t seed, pattern kind, cartsum_type type, const size_t *lengths,
                      size_t array_count);

/* The same with `array_count` arrays of one length. */
test_case square_case(uint64_t seed, pattern kind, cartsum_type type, size_t array_count,
                      size_t length);

/* A valid problem of `least_tuples` or more, whose arrays are up to `most_length` long and each
 * have a pattern and a scale of their own. It also names itself to check_case. */
test_case mixed_case(uint64_t seed, size_t most_length, uint64_t least_tuples);

/* Makes some arrays into copies of the one before, so that there are runs of equal arrays. A few
 * copies then have one value changed. A mixed or square case stays valid, but for HUGE_VALUES. */
void repeat_some_arrays(test_case *problem, uint64_t seed);

/* Uniform doubles, with array i scaled by 2^i. */
test_case doubling_case(uint64_t seed, size_t array_count, size_t length);

void free_case(test_case *problem);

#endif
