/* Max-convolution against every tuple, and on long pairs against the quadratic loop. */
#include <cartsum/inference.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"
#include "support/oracle.h"

/* Long enough for the best-first stage to run. */
enum { LONG_ARRAY = 2300 };

static size_t total_of(const uint32_t *row, size_t width) {
    size_t total = 0;
    for (size_t i = 0; i < width; i++) total += row[i];
    return total;
}

static ranking room_for(const test_case *problem) {
    return new_ranking(cartsum_maxconv_length(&problem->input), problem->input.array_count);
}

static void compare(const test_case *problem, const ranking *expected) {
    ranking found = room_for(problem);
    size_t bytes = found.count * sizeof(value);
    CHECK(!cartsum_maxconv(&problem->input, &problem->options, found.values, NULL, NULL));
    CHECK(memcmp(found.values, expected->values, bytes) == 0);
    memset(found.values, 0xff, bytes);
    CHECK(!cartsum_maxconv(&problem->input, &problem->options, found.values, found.indices, NULL));
    CHECK(memcmp(found.values, expected->values, bytes) == 0);
    for (size_t t = 0; t < found.count; t++) {
        const uint32_t *row = found.indices + t * found.width;
        CHECK(total_of(row, found.width) == t);
        CHECK(tuple_value(problem, row).integer == found.values[t].integer);
    }
    free_ranking(&found);
}

/* Going from the worst tuple to the best leaves each total with its best. */
static void compare_with_every_tuple(uint64_t seed, size_t most_tuples) {
    test_case problem = random_case(seed, most_tuples);
    test_case largest = problem;
    largest.options.direction = CARTSUM_LARGEST;
    ranking all = rank_all(&largest);
    ranking expected = room_for(&problem);
    for (size_t i = all.count; i-- > 0;) {
        expected.values[total_of(all.indices + i * all.width, all.width)] = all.values[i];
    }
    compare(&problem, &expected);
    free_ranking(&all);
    free_ranking(&expected);
    free_case(&problem);
}

static value best_on_diagonal(const test_case *problem, size_t t) {
    const cartsum_array *arrays = problem->input.arrays;
    const value *a = arrays[0].values;
    const value *b = arrays[1].values;
    size_t first = t < arrays[1].length ? 0 : t - arrays[1].length + 1;
    size_t end = t < arrays[0].length ? t + 1 : arrays[0].length;
    if (problem->input.type == CARTSUM_I64) {
        int64_t best = INT64_MIN;
        for (size_t i = first; i < end; i++) {
            if (a[i].integer + b[t - i].integer > best) best = a[i].integer + b[t - i].integer;
        }
        return (value){.integer = best};
    }
    bool product = problem->options.operation == CARTSUM_PRODUCT;
    double best = -INFINITY;
    for (size_t i = first; i < end; i++) {
        double sum = product ? a[i].real * b[t - i].real : a[i].real + b[t - i].real;
        if (sum > best) best = sum;
    }
    return (value){.real = best + 0.0};
}

static void compare_long_pair(pattern kind, cartsum_type type, cartsum_operation operation,
                              const size_t lengths[2]) {
    check_case("pattern %d, type %d, lengths %zu and %zu", (int)kind, (int)type, lengths[0],
               lengths[1]);
    test_case problem = shaped_case(kind, kind, type, lengths, 2);
    problem.options.operation = operation;
    problem.options.threads = 2;
    ranking expected = room_for(&problem);
    for (size_t t = 0; t < expected.count; t++) expected.values[t] = best_on_diagonal(&problem, t);
    compare(&problem, &expected);
    free_ranking(&expected);
    free_case(&problem);
}

static void test_long_pairs(void) {
    for (size_t kind = 0; kind < PATTERN_COUNT; kind++) {
        size_t lengths[2] = {LONG_ARRAY + 31 * kind, LONG_ARRAY + 200};
        compare_long_pair((pattern)kind, CARTSUM_F64, CARTSUM_SUM, lengths);
        if (kind % 3 == 1) compare_long_pair((pattern)kind, CARTSUM_I64, CARTSUM_SUM, lengths);
    }
    size_t square[2] = {LONG_ARRAY, LONG_ARRAY};
    compare_long_pair(UNIFORM, CARTSUM_F64, CARTSUM_PRODUCT, square);
    compare_long_pair(HEAVY_TIES, CARTSUM_F64, CARTSUM_PRODUCT, square);
    compare_long_pair(ASCENDING, CARTSUM_F64, CARTSUM_SUM, (size_t[]){8000, 7000}); /* threads */
}

static void test_the_least_integer_is_a_value(void) {
    cartsum_array arrays[] = {{(int64_t[]){INT64_MIN, 5}, 2}, {(int64_t[]){0, 1}, 2}};
    int64_t values[3];
    uint32_t rows[3][2];
    CHECK(!cartsum_maxconv(&(cartsum_input){CARTSUM_I64, arrays, 2}, NULL, values, *rows, NULL));
    CHECK(values[0] == INT64_MIN && values[1] == 5 && values[2] == 6);
    CHECK(rows[0][0] == 0 && rows[0][1] == 0 && rows[1][0] == 1 && rows[1][1] == 0);
}

static void test_refusals(void) {
    double b[] = {1, NAN};
    cartsum_array arrays[] = {{(double[]){-INFINITY, 2}, 2}, {b, 2}};
    cartsum_input input = {CARTSUM_F64, arrays, 2};
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    cartsum_error error;
    double values[3];
    check_case("refusals");
    CHECK(cartsum_maxconv(&input, NULL, values, NULL, &error) == CARTSUM_BAD_INPUT);
    CHECK(error.array == 1 && error.position == 1);
    b[1] = INFINITY;
    CHECK(cartsum_maxconv(&input, NULL, values, NULL, NULL) == CARTSUM_BAD_INPUT);
    b[1] = 0;
    CHECK(cartsum_maxconv(&input, NULL, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_maxconv(NULL, NULL, values, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_maxconv_length(NULL) == 0);
    options.method = CARTSUM_SORT_TREE;
    CHECK(cartsum_maxconv(&input, &options, values, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    arrays[0].length = CARTSUM_MAX_LENGTH; /* refused before any value is read */
    CHECK(cartsum_maxconv(&input, NULL, values, NULL, &error) == CARTSUM_BAD_INPUT);
    CHECK(strstr(error.message, "longer than the limit"));
}

static cartsum_status convolve(const cartsum_options *options, void *data, cartsum_error *error) {
    const test_case *problem = data;
    ranking found = room_for(problem);
    cartsum_status status =
        cartsum_maxconv(&problem->input, options, found.values, found.indices, error);
    free_ranking(&found);
    return status;
}

static fault_counts fault_loops(cartsum_type type, size_t array_count, size_t length) {
    check_case("faults with %zu arrays of %zu", array_count, length);
    test_case problem = square_case(1, UNIFORM, type, array_count, length);
    fault_counts counts = check_faults(problem.options, convolve, &problem);
    free_case(&problem);
    return counts;
}

int main(void) {
    for (uint64_t seed = 0; seed < 1700; seed++) compare_with_every_tuple(seed, 200);
    for (uint64_t seed = 0; seed < 170; seed++) compare_with_every_tuple(seed, 6000);
    test_long_pairs();
    test_the_least_integer_is_a_value();
    test_refusals();
    CHECK(fault_loops(CARTSUM_I64, 5, 30).allocations > 0);
    CHECK(fault_loops(CARTSUM_F64, 2, 8000).callbacks > 0);
    return 0;
}
