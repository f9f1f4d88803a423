/* The paper's methods against the oracle, on the default method's problems (test_engine.c) and on
 * shapes that are awkward for these. An argument multiplies the number of seeds. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/oracle.h"

static const double alphas[] = {0, 2, 1.05, 1.5, 1.001, 1 + DBL_EPSILON, 1.9};

/* qsort passes no context. */
static const test_case *sorted_problem;
static size_t row_bytes;

static int compare_values(const void *first, const void *second) {
    value a = *(const value *)first;
    value b = *(const value *)second;
    return is_better(sorted_problem, b, a) - is_better(sorted_problem, a, b);
}

static int compare_rows(const void *a, const void *b) { return memcmp(a, b, row_bytes); }

/* Among ties any tuples will do, if they are distinct and add up to their values. */
static void check_tuples(const test_case *problem, ranking *got) {
    for (size_t i = 0; i < got->count; i++) {
        value sum = tuple_value(problem, got->indices + i * got->width);
        CHECK(sum.integer == got->values[i].integer);
    }
    row_bytes = got->width * sizeof(uint32_t);
    qsort(got->indices, got->count, row_bytes, compare_rows);
    for (size_t i = 1; i < got->count; i++) {
        const uint32_t *row = got->indices + i * got->width;
        CHECK(compare_rows(row - got->width, row) != 0);
    }
}

typedef struct query {
    size_t skip, k;
    bool sorted, traced;
    double alpha;
} query;

static void check_method(const test_case *problem, const ranking *truth, cartsum_method method,
                         query page) {
    cartsum_options options = problem->options;
    options.method = method;
    options.order = page.sorted ? CARTSUM_SORTED : CARTSUM_UNSORTED;
    options.alpha = page.alpha;
    size_t left = page.skip < truth->count ? truth->count - page.skip : 0;
    ranking got = new_ranking(page.k < left ? page.k : left, truth->width);
    size_t written = SIZE_MAX;
    CHECK(cartsum_top(&problem->input, page.skip, page.k, &options, got.values,
                      page.traced ? got.indices : NULL, &written, NULL) == CARTSUM_OK);
    CHECK(written == got.count);
    if (page.traced) check_tuples(problem, &got);
    sorted_problem = problem;
    if (!page.sorted) qsort(got.values, got.count, sizeof(value), compare_values);
    for (size_t i = 0; i < got.count; i++) {
        CHECK(got.values[i].integer == truth->values[page.skip + i].integer);
    }
    free_ranking(&got);
}

/* Each method answers twice: once in order and once not, once with tuples and once without. */
static void check_page(const test_case *problem, const ranking *truth, size_t skip, size_t k,
                       uint64_t *state) {
    for (cartsum_method method = CARTSUM_SOFT_TENSOR; cartsum_method_name(method); method++) {
        bool sorted = random_below(state, 2);
        for (int traced = 0; traced < 2; traced++, sorted = !sorted) {
            double alpha = alphas[random_below(state, sizeof alphas / sizeof *alphas)];
            check_method(problem, truth, method, (query){skip, k, sorted, traced, alpha});
        }
    }
}

static void check_every_rank(uint64_t seed, size_t most_tuples) {
    test_case problem = random_case(seed, most_tuples);
    ranking truth = rank_all(&problem);
    size_t all = truth.count;
    check_page(&problem, &truth, 0, seed % 4, &seed);
    check_page(&problem, &truth, 0, 1 + random_below(&seed, all), &seed);
    check_page(&problem, &truth, 0, all + 5 * random_below(&seed, 2), &seed);
    size_t skip = random_below(&seed, all + 2);
    check_page(&problem, &truth, skip, random_below(&seed, all + 2), &seed);
    free_ranking(&truth);
    free_case(&problem);
}

/* Takes over the problem. */
static void check_first(test_case problem, size_t k, uint64_t seed) {
    problem.options.direction = seed % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    ranking truth = rank_first(&problem, k);
    check_page(&problem, &truth, random_below(&seed, 2) ? 0 : truth.count / 4,
               truth.count - truth.count / 4, &seed);
    free_ranking(&truth);
    free_case(&problem);
}

/* Far more tuples than k, so that trimming, frontiers and purgatory matter. */
static void test_large_shapes(uint64_t seed) {
    static const struct {
        size_t m, n, k;
    } shapes[] = {{37, 5, 500}, {7, 40, 2000}, {3, 1500, 2000}, {2, 9000, 1000}, {300, 2, 8}};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++, seed++) {
        check_case("shape %zu, seed %llu", i, (unsigned long long)seed);
        pattern kind = (pattern)(seed % PATTERN_COUNT);
        cartsum_type type = seed % 3 ? CARTSUM_F64 : CARTSUM_I64;
        check_first(square_case(seed, kind, type, shapes[i].m, shapes[i].n), shapes[i].k, seed);
    }
}

/* Most subtrees hold one tuple, and the one long array supplies nearly every sum. */
static void test_lopsided_shape(uint64_t seed) {
    enum { ARRAYS = 21 };
    check_case("lopsided, seed %llu", (unsigned long long)seed);
    size_t lengths[ARRAYS];
    for (size_t i = 0; i < ARRAYS; i++) lengths[i] = 1 + (i % 10 == 0);
    lengths[seed % ARRAYS] = 900;
    pattern kind = (pattern)(seed % PATTERN_COUNT);
    check_first(shaped_case(seed, kind, CARTSUM_F64, lengths, ARRAYS), 1000, seed);
}

/* Probabilities this small are scaled on the way in and back on the way out. */
static void test_tiny_products(uint64_t seed) {
    check_case("tiny products, seed %llu", (unsigned long long)seed);
    test_case problem = square_case(seed, UNIFORM, CARTSUM_F64, 9, 6);
    problem.options.operation = CARTSUM_PRODUCT;
    for (size_t i = 0; i < 9; i++) {
        double *values = (double *)problem.input.arrays[i].values;
        for (size_t j = 0; j < 6; j++) values[j] = ldexp(values[j], -60);
    }
    check_first(problem, 400, seed);
}

int main(int argc, char **argv) {
    uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    for (uint64_t seed = 0; seed < 680 * rounds; seed++) check_every_rank(seed, 60);
    for (uint64_t seed = 0; seed < 170 * rounds; seed++) check_every_rank(seed, 500);
    for (uint64_t seed = 0; seed < 2 * rounds; seed++) test_tiny_products(seed);
    for (uint64_t seed = 0; seed < PATTERN_COUNT * rounds; seed++) {
        test_large_shapes(seed);
        test_lopsided_shape(seed);
    }
    return 0;
}
