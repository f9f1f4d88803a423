/* cartsum_top_batch against the oracle and against single calls, in every layout and option. */
#include <math.h>

#include "support/batches.h"
#include "support/check.h"
#include "support/compare.h"

static ranking rows_of(const ranking *all, size_t problem, size_t count) {
    return (ranking){count, all->width, all->values + problem * count,
                     all->indices + problem * count * all->width};
}

static void check_problem(const test_case *problem, uint64_t skip, size_t k, const ranking *got,
                          bool traced) {
    ranking single = new_ranking(got->count, got->width);
    size_t written = 0;
    CHECK(cartsum_top(&problem->input, skip, k, &problem->options, single.values,
                      traced ? single.indices : NULL, &written, NULL) == CARTSUM_OK);
    CHECK(written == got->count);
    check_same(&single, 0, got, traced);
    free_ranking(&single);
    if (written == 0 || written > 1000 || problem->options.method != CARTSUM_AUTO ||
        problem->options.order != CARTSUM_SORTED)
        return;
    ranking truth = rank_first(problem, skip + written);
    check_same(&truth, skip, got, traced);
    free_ranking(&truth);
}

static void check_batch(test_batch *test, const cartsum_options *options, uint64_t skip, size_t k,
                        bool traced) {
    uint64_t tuples = cartsum_tuple_count(&test->problems[0].input);
    size_t count = skip >= tuples ? 0 : k < tuples - skip ? k : tuples - skip;
    ranking got = new_ranking(test->problem_count * count, test->problems[0].input.array_count);
    size_t written = SIZE_MAX;
    size_t failed = 0;
    CHECK(cartsum_top_batch(&test->batch, skip, k, options, got.values, traced ? got.indices : NULL,
                            &written, &failed, NULL) == CARTSUM_OK);
    CHECK(written == count && failed == CARTSUM_NOWHERE);
    for (size_t i = 0; i < test->problem_count; i++) {
        test->problems[i].options = *options;
        ranking rows = rows_of(&got, i, count);
        check_problem(&test->problems[i], skip, k, &rows, traced);
    }
    free_ranking(&got);
}

/* Factors of zero or more. Every other problem's are so small that they need rescaling, which the
 * oracle does not do, so such a batch is left unsorted and compared with single calls only. */
static void make_factors(test_batch *test, bool tiny) {
    const cartsum_input *shape = &test->problems[0].input;
    for (size_t i = 0; i < test->problem_count; i++) {
        for (size_t array = 0; array < shape->array_count; array++) {
            for (size_t at = 0; at < shape->arrays[0].length; at++) {
                double old = ((const double *)test->problems[i].input.arrays[array].values)[at];
                double factor = fmax(fmin(fabs(old), 1e3), 1e-3) * (tiny && i % 2 ? 1e-35 : 1);
                set_batch_value(test, i, array, at, (value){.real = factor});
            }
        }
    }
}

static void check_seed(uint64_t seed) {
    uint64_t state = seed;
    check_case("seed %llu", (unsigned long long)seed);
    unsigned axes = 2 + (unsigned)random_below(&state, 4);
    size_t shape[5];
    for (unsigned i = 0; i < axes - 1; i++) shape[i] = 1 + random_below(&state, 4);
    shape[axes - 1] = 1 + random_below(&state, seed % 7 == 0 ? 700 : 12);
    cartsum_element element = (cartsum_element)(seed % 3);
    test_batch *test = new_batch(seed, element, (layout)(seed % LAYOUT_COUNT), shape, axes);
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.direction = (cartsum_direction)random_below(&state, 2);
    options.order = (cartsum_order)(random_below(&state, 3) == 0);
    if (random_below(&state, 3) == 0) options.method = (cartsum_method)random_below(&state, 6);
    if (element != CARTSUM_ELEMENT_I64 && random_below(&state, 3) == 0) {
        options.operation = CARTSUM_PRODUCT;
        make_factors(test, options.order == CARTSUM_UNSORTED);
    }
    uint64_t skip = random_below(&state, 2) * random_below(&state, 100);
    size_t k = random_below(&state, seed % 11 == 0 ? 900 : 40);
    check_batch(test, &options, skip, k, random_below(&state, 2));
    free_batch(test);
}

/* Long arrays of floats are cut down to their best values before they are widened. */
static void check_long_floats(uint64_t seed) {
    uint64_t state = seed;
    check_case("long floats, seed %llu", (unsigned long long)seed);
    size_t shape[] = {PATTERN_COUNT, 1 + random_below(&state, 3), 250 + random_below(&state, 200)};
    test_batch *test = new_batch(seed, CARTSUM_ELEMENT_F32, ROW_MAJOR, shape, 3);
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.direction = (cartsum_direction)(seed % 2);
    check_batch(test, &options, seed % 3, 1 + random_below(&state, 52), true);

    size_t position = seed % 4 == 0 ? shape[2] - 1 : random_below(&state, shape[2]);
    set_batch_value(test, 0, shape[1] - 1, position, (value){.real = NAN});
    cartsum_error error;
    double values[PATTERN_COUNT];
    CHECK(cartsum_top_batch(&test->batch, 0, 1, &options, values, NULL, NULL, NULL, &error) ==
          CARTSUM_BAD_INPUT);
    CHECK(error.array == shape[1] - 1 && error.position == position);
    free_batch(test);
}

static void check_threads(const size_t shape[3], cartsum_element element, size_t k) {
    test_batch *test = new_batch(k, element, ROW_MAJOR, shape, 3);
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    for (options.threads = 0; options.threads <= 5; options.threads++) {
        check_case("%zu problems on %zu threads", shape[0], options.threads);
        options.order = (cartsum_order)(options.threads % 2);
        check_batch(test, &options, 3, k, true);
    }
    free_batch(test);
}

/* A stride of 0 repeats one problem, and one array. */
static void test_repeats(void) {
    const float x[] = {3, 1, 2};
    const size_t shape[] = {2, 2, 3};
    const ptrdiff_t strides[] = {0, 0, 1};
    cartsum_batch batch = {sizeof batch, x, CARTSUM_ELEMENT_F32, 3, shape, strides};
    const double expected[] = {2, 3, 3, 4, 4, 4, 5, 5, 6};
    double sums[2][9];
    CHECK(cartsum_top_batch(&batch, 0, SIZE_MAX, NULL, sums, NULL, NULL, NULL, NULL) == CARTSUM_OK);
    for (size_t i = 0; i < 9; i++) CHECK(sums[0][i] == expected[i] && sums[1][i] == expected[i]);
}

int main(void) {
    for (uint64_t seed = 0; seed < 1500; seed++) check_seed(seed);
    for (uint64_t seed = 0; seed < 40; seed++) check_long_floats(seed);
    check_threads((size_t[]){1500, 3, 5}, CARTSUM_ELEMENT_I64, 20);
    check_threads((size_t[]){300, 2, 1024}, CARTSUM_ELEMENT_F32, 32);
    check_threads((size_t[]){2, 2, 1000}, CARTSUM_ELEMENT_F32, 300000);
    check_threads((size_t[]){1, 2, 1000}, CARTSUM_ELEMENT_F64, 300000);
    test_repeats();
    return 0;
}
