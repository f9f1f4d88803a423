/* Prints a hash of each of some seeded sets of results, which must be the same on every system and
 * with any kernels. Results that pass through the C library's exp or log are left out. */
#include <cartsum/inference.h>
#include <cartsum/picks.h>
#include <cartsum/stats.h>
#include <inttypes.h>
#include <stdio.h>

#include "support/check.h"
#include "support/digests.h"

enum { SEEDS = 200, MOST_RESULTS = 3000, MOST_WIDTH = 64 };

static value values[MOST_RESULTS];
static uint32_t indices[MOST_RESULTS * MOST_WIDTH];

static uint64_t hash_results(uint64_t hash, size_t count, size_t width) {
    CHECK(count > 0);
    hash = hash_bytes(hash, values, count * sizeof *values);
    return hash_bytes(hash, indices, count * width * sizeof *indices);
}

/* Every pattern, type, direction and operation, in both orders. */
static uint64_t hash_page(uint64_t hash, uint64_t seed) {
    test_case problem = random_case(seed, 100000);
    problem.options.order = seed % 3 ? CARTSUM_SORTED : CARTSUM_UNSORTED;
    size_t width = problem.input.array_count;
    size_t count = 0;
    CHECK(width <= MOST_WIDTH);
    CHECK(cartsum_top(&problem.input, 0, 1 + seed * 997 % MOST_RESULTS, &problem.options, values,
                      indices, &count, NULL) == CARTSUM_OK);
    free_case(&problem);
    return hash_results(hash, count, width);
}

static uint64_t hash_count(uint64_t hash, uint64_t seed) {
    test_case problem = square_case(seed, seed % 2 ? UNIFORM : SOME_TIES, CARTSUM_F64, 5, 40);
    cartsum_solver *solver = NULL;
    uint64_t count = 0;
    CHECK(cartsum_open(&problem.input, NULL, &solver, NULL) == CARTSUM_OK);
    CHECK(cartsum_kth(solver, 1 + seed * 4999, values, NULL) == CARTSUM_OK);
    CHECK(cartsum_count(solver, values, &count, NULL) == CARTSUM_OK);
    cartsum_close(solver);
    free_case(&problem);
    return hash_results(hash + count, 1, 0);
}

static uint64_t hash_estimates(uint64_t hash, uint64_t seed) {
    test_case two = square_case(seed, NEGATIVES, CARTSUM_F64, 2, 20 + seed);
    cartsum_input one = {CARTSUM_F64, two.input.arrays, 1};
    cartsum_estimate shift = {.size = sizeof shift};
    CHECK(cartsum_shift(&two.input, 0, NULL, &shift, NULL) == CARTSUM_OK);
    values[0].real = shift.estimate;
    CHECK(cartsum_shamos(&one, NULL, &values[1].real, NULL) == CARTSUM_OK);
    CHECK(cartsum_qn(&one, NULL, &values[2].real, NULL) == CARTSUM_OK);
    free_case(&two);
    return hash_results(hash, 3, 0);
}

static uint64_t hash_maxconv(uint64_t hash, uint64_t seed) {
    test_case problem = square_case(seed, NEGATIVES, CARTSUM_F64, 3, 2 + seed);
    CHECK(cartsum_maxconv(&problem.input, NULL, values, indices, NULL) == CARTSUM_OK);
    size_t count = cartsum_maxconv_length(&problem.input);
    free_case(&problem);
    return hash_results(hash, count, 3);
}

static uint64_t hash_picks(uint64_t hash, uint64_t seed) {
    test_case problem = square_case(seed, UNIFORM, CARTSUM_F64, 3, 12);
    cartsum_picks picks = CARTSUM_PICKS_INIT;
    picks.least = (const size_t[]){1, 2, 3};
    size_t count = 0;
    CHECK(cartsum_choose(&problem.input, &picks, 0, 100, NULL, values, indices, &count, NULL) ==
          CARTSUM_OK);
    free_case(&problem);
    return hash_results(hash, count, 6);
}

static uint64_t hash_decimals(uint64_t hash, uint64_t seed) {
    test_case problem = square_case(seed, UNIFORM, CARTSUM_F64, 1, 500);
    cartsum_type type = CARTSUM_F64;
    CHECK(cartsum_to_units(&problem.input, seed % 19, NULL, values, &type, NULL) == CARTSUM_OK);
    free_case(&problem);
    return hash_results(hash + type, 500, 0);
}

static void print_set(const char *name, uint64_t (*add)(uint64_t hash, uint64_t seed)) {
    uint64_t hash = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) hash = add(hash, seed);
    printf("%s %016" PRIx64 "\n", name, hash);
}

int main(void) {
    print_set("pages", hash_page);
    print_set("counts", hash_count);
    print_set("estimates", hash_estimates);
    print_set("maxconv", hash_maxconv);
    print_set("picks", hash_picks);
    print_set("decimals", hash_decimals);
    for (size_t i = 0; i < LONG_JOB_COUNT; i++)
        printf("long job %zu %016" PRIx64 "\n", i, digest_of_page(&long_jobs[i], 2));
    return 0;
}
