/* The default method against the oracle, for values and tuple order. An argument multiplies the
 * number of seeds. */
#include <math.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/compare.h"

static void check_whole_problem(uint64_t seed, size_t most_tuples) {
    test_case problem = random_case(seed, most_tuples);
    ranking truth = rank_all(&problem);
    size_t all = truth.count;
    size_t sizes[] = {0, 1, 1 + random_below(&seed, all), all, all + 5};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        check_top(&problem, &truth, 0, sizes[i]);
    check_top(&problem, &truth, random_below(&seed, all + 2), random_below(&seed, all + 2));
    check_solver(&problem, &truth, seed, 12);
    free_ranking(&truth);
    free_case(&problem);
}

static void check_first_ranks(uint64_t seed, size_t array_count, size_t length, size_t k) {
    check_case("first %zu of %zu arrays of %zu, seed %llu", k, array_count, length,
               (unsigned long long)seed);
    test_case problem = square_case(seed, (pattern)(seed % PATTERN_COUNT),
                                    seed % 3 ? CARTSUM_F64 : CARTSUM_I64, array_count, length);
    problem.options.direction = seed % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    check_first_ranks_of(&problem, seed, k);
}

/* Lengths and ranks on both sides of each way to grow a leaf, in small jobs and prefilled trees. */
static void check_few_ranks(uint64_t seed) {
    uint64_t state = seed;
    size_t array_count = 1 + random_below(&state, UINT64_C(1) << random_below(&state, 7));
    size_t length = 1 + random_below(&state, UINT64_C(4) << random_below(&state, 11));
    size_t k = 1 + random_below(&state, UINT64_C(8) << random_below(&state, 9));
    check_first_ranks(seed, array_count, length / (1 + array_count / 8) + 1,
                      k / (1 + array_count / 16) + 1);
}

/* One run of arrays is far finer than the rest, so the root is passed through along a few paths. */
static void check_skewed(uint64_t seed) {
    check_case("skewed, seed %llu", (unsigned long long)seed);
    uint64_t state = seed;
    size_t array_count = 4 + random_below(&state, 9);
    size_t fine = random_below(&state, array_count - 1);
    size_t lengths[12];
    for (size_t i = 0; i < array_count; i++) lengths[i] = i - fine < 2 ? 250 : 3;
    bool integer = seed % 3 == 0;
    test_case problem =
        shaped_case(seed, UNIFORM, integer ? CARTSUM_I64 : CARTSUM_F64, lengths, array_count);
    /* An offset makes sums round, and so tie; whole numbers tie when there are few of them. */
    double offset = seed % 4 == 0 ? 0 : (double)(UINT64_C(1) << (30 + seed % 16));
    for (size_t i = 0; i < array_count; i++) {
        value *values = (value *)problem.input.arrays[i].values;
        for (size_t j = 0; j < lengths[i]; j++) {
            if (integer) values[j].integer >>= 20 + (int)(seed % 8) - (i - fine < 2 ? 0 : 2);
            if (!integer && i - fine >= 2) values[j].real = 4 * values[j].real + offset;
        }
    }
    if (!integer && seed % 5 == 0) problem.options.operation = CARTSUM_PRODUCT;
    problem.options.direction = seed % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    check_first_ranks_of(&problem, seed, 25000);
}

static int give_up_at_last(void *polls, uint64_t done, uint64_t total) {
    (void)done, (void)total;
    return ++*(int *)polls > 100;
}

/* When every sum is infinite, one child grows in small steps, and its last may pass the rank. */
static void check_creeping_child(uint64_t seed) {
    test_case problem = doubling_case(seed, 8, 30);
    for (size_t i = 0; i < 30; i++) ((double *)problem.input.arrays[0].values)[i] = INFINITY;
    int polls = 0;
    problem.options.progress = give_up_at_last;
    problem.options.progress_context = &polls;
    double sum = 0;
    uint32_t tuple[8];
    CHECK(cartsum_top(&problem.input, 3000 + 97 * seed, 1, &problem.options, &sum, tuple, NULL,
                      NULL) == CARTSUM_OK);
    CHECK(sum == INFINITY && tuple[0] == 0);
    free_case(&problem);
}

int main(int argc, char **argv) {
    uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    for (uint64_t seed = 0; seed < 60; seed++) check_creeping_child(seed);
    for (uint64_t seed = 0; seed < 680 * rounds; seed++) check_whole_problem(seed, 60);
    for (uint64_t seed = 0; seed < 170 * rounds; seed++) check_whole_problem(seed, 3000);
    for (uint64_t seed = 0; seed < 510 * rounds; seed++) check_few_ranks(seed);
    check_few_ranks(710); /* a leaf that stopped at the end of a tie has only a few keys left */
    for (uint64_t seed = 0; seed < PATTERN_COUNT * rounds; seed++) {
        check_whole_problem(seed, 70000);
        check_first_ranks(seed, 37, 5, 500);
        check_first_ranks(seed + 1, 7, 40, 5000);
        check_first_ranks(seed + 2, 3, 1500, 3000);
        check_first_ranks(seed + 3, 2, 66000, 2000);
        check_skewed(seed);
    }
    return 0;
}
