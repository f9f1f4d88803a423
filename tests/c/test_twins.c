/* Runs of equal arrays, whose nodes the engine shares. An argument multiplies the number of seeds.
 */
#include <stdlib.h>
#include <string.h>

#include "engine/build.h"
#include "support/check.h"
#include "support/compare.h"

static void copy_array(const test_case *problem, size_t from, size_t to) {
    const cartsum_array *arrays = problem->input.arrays;
    memcpy((void *)arrays[to].values, arrays[from].values, arrays[to].length * sizeof(value));
}

/* Runs begin and end at every kind of place in the tree, for small jobs and the engine. */
static void check_many_arrays(uint64_t seed) {
    uint64_t state = seed;
    size_t array_count = 2 + random_below(&state, UINT64_C(2) << random_below(&state, 6));
    size_t length = 1 + random_below(&state, UINT64_C(2) << random_below(&state, 7));
    size_t k = 1 + random_below(&state, UINT64_C(8) << random_below(&state, 8));
    pattern kind = seed % PATTERN_COUNT == HUGE_VALUES ? UNIFORM : (pattern)(seed % PATTERN_COUNT);
    check_case("%zu arrays of %zu, seed %llu", array_count, length, (unsigned long long)seed);
    test_case problem =
        square_case(seed, kind, seed % 3 ? CARTSUM_F64 : CARTSUM_I64, array_count, length);
    problem.options.direction = seed % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    repeat_some_arrays(&problem, seed);
    check_first_ranks_of(&problem, seed, k);
}

static void check_mixed_arrays(uint64_t seed) {
    test_case problem = mixed_case(seed, 400, 100000);
    repeat_some_arrays(&problem, seed);
    check_first_ranks_of(&problem, seed, 6000);
}

/* The root is passed through to two fine arrays, past side nodes that are twins. */
static void check_skewed(uint64_t seed) {
    check_case("skewed, seed %llu", (unsigned long long)seed);
    size_t array_count = 4 + seed % 9;
    size_t fine = seed / 2 % (array_count - 1);
    size_t lengths[12];
    for (size_t i = 0; i < array_count; i++) lengths[i] = i - fine < 2 ? 200 : 2;
    test_case problem = shaped_case(seed, SOME_TIES, CARTSUM_I64, lengths, array_count);
    for (size_t i = 0; i < array_count; i++) {
        int64_t *values = (int64_t *)problem.input.arrays[i].values;
        if (lengths[i] == 2) values[0] = 90, values[1] = 0;
    }
    if (seed % 3 == 0) copy_array(&problem, fine, fine + 1);
    check_first_ranks_of(&problem, seed, 20000);
}

static test_case equal_arrays(size_t array_count, size_t length) {
    check_case("%zu equal arrays of %zu", array_count, length);
    test_case problem = square_case(5, UNIFORM, CARTSUM_F64, array_count, length);
    for (size_t i = 1; i < array_count; i++) copy_array(&problem, 0, i);
    return problem;
}

/* The same values, but in another order in each array. */
static void tell_apart(const test_case *problem) {
    for (size_t i = 1; i < problem->input.array_count; i++) {
        value *values = (value *)problem->input.arrays[i].values;
        value first = values[0];
        values[0] = values[i];
        values[i] = first;
    }
}

static cartsum_status find_sum(const test_case *problem, uint64_t skip, double *sum,
                               cartsum_error *error) {
    return cartsum_top(&problem->input, skip, 1, &problem->options, sum, NULL, NULL, error);
}

/* Two threads must not prefill children that share a node. */
static void test_threads(size_t array_count) {
    test_case problem = equal_arrays(array_count, 300);
    problem.options.threads = 2;
    double sums[2];
    CHECK(find_sum(&problem, 3000000, &sums[0], NULL) == CARTSUM_OK);
    tell_apart(&problem);
    CHECK(find_sum(&problem, 3000000, &sums[1], NULL) == CARTSUM_OK);
    CHECK(sums[0] == sums[1]);
    free_case(&problem);
}

static size_t built_nodes(cs_node *node) {
    size_t count = 1;
    for (int side = 0; side < 2 && !cs_is_leaf(node); side++)
        count += cs_is_own_child(node, side) ? built_nodes(cs_child(node, side)) : 0;
    return count;
}

/* The widths are 1000, 500, 250, 125, 63, 62, 32, 31, 16, 15, 8, 7, 4, 3, 2 and 1. */
static void test_each_width_is_built_once(void) {
    test_case problem = equal_arrays(1000, 3);
    cs_context context;
    cs_problem checked;
    cs_tree tree;
    CHECK(cs_context_open(&context, NULL) && cs_check_shape(&context, &problem.input, &checked));
    CHECK(cs_tree_build(&tree, &context, &checked, CS_PLAIN_TREE) && built_nodes(tree.root) == 16);
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
    free_case(&problem);
}

static double gigabytes_foreseen(const test_case *problem) {
    double sum = 0;
    cartsum_error error;
    CHECK(find_sum(problem, UINT64_C(1) << 61, &sum, &error) == CARTSUM_MEMORY_LIMIT);
    const char *words = strstr(error.message, "at least ");
    CHECK(words && strstr(words, " GB of"));
    return strtod(words + strlen("at least "), NULL);
}

/* A forecast that counted a shared list twice would refuse queries that fit. */
static void test_forecast_counts_twins_once(void) {
    test_case problem = equal_arrays(4, 100000);
    problem.options.memory_limit = 300 << 20;
    double shared = gigabytes_foreseen(&problem);
    tell_apart(&problem);
    CHECK(shared < 0.6 * gigabytes_foreseen(&problem));
    free_case(&problem);
}

int main(int argc, char **argv) {
    uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    for (uint64_t seed = 0; seed < 340 * rounds; seed++) check_many_arrays(seed);
    for (uint64_t seed = 0; seed < 21 * rounds; seed++) check_mixed_arrays(seed);
    for (uint64_t seed = 0; seed < 12 * rounds; seed++) check_skewed(seed);
    test_threads(4);
    test_threads(5);
    test_each_width_is_built_once();
    test_forecast_counts_twins_once();
    return 0;
}
