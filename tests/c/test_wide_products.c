/* Max-convolution and priors on products that no double holds.
 *
 * Multiplying the value at position j of every array by 2^(tilt * j) changes no digit, and no order
 * among tuples whose positions have one total. So a tilted problem has the plain one's answers. */
#include <cartsum/inference.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"

enum { ARRAYS = 101, LENGTH = 5, TOTALS = ARRAYS * (LENGTH - 1) + 1, K = 300 };

typedef struct job {
    double values[ARRAYS][LENGTH];
    cartsum_array arrays[ARRAYS];
    cartsum_input input;
    int64_t total; /* the one that the prior allows */
    double products[TOTALS];
    uint32_t rows[TOTALS][ARRAYS];
} job;

static void fill(job *j, size_t array_count, int tilt, bool with_ties) {
    uint64_t seed = 1;
    for (size_t i = 0; i < array_count; i++) {
        for (int at = 0; at < LENGTH; at++) {
            double value = 1 + (with_ties ? (double)random_below(&seed, 3) : random_unit(&seed));
            j->values[i][at] = ldexp(value, tilt * at);
        }
        j->arrays[i] = (cartsum_array){j->values[i], LENGTH};
    }
    j->input = (cartsum_input){CARTSUM_F64, j->arrays, array_count};
    j->total = 2 * (int64_t)array_count;
}

static cartsum_status convolve(const cartsum_options *options, void *data, cartsum_error *error) {
    job *j = data;
    return cartsum_maxconv(&j->input, options, j->products, *j->rows, error);
}

static cartsum_status rank(const cartsum_options *options, void *data, cartsum_error *error) {
    static const int64_t positions[LENGTH] = {0, 1, 2, 3, 4};
    job *j = data;
    const int64_t *weights[ARRAYS];
    for (size_t i = 0; i < ARRAYS; i++) weights[i] = positions;
    cartsum_prior prior = CARTSUM_PRIOR_INIT;
    prior.weights = weights;
    prior.low = prior.high = j->total;
    return cartsum_with_prior(&j->input, &prior, 0, K, options, j->products, *j->rows, NULL, error);
}

static void compare(cartsum_options options, int tilt, bool with_ties) {
    static job plain;
    static job tilted;
    check_case("tilt %d, ties %d, direction %d", tilt, with_ties, (int)options.direction);
    fill(&plain, ARRAYS, 0, with_ties);
    fill(&tilted, ARRAYS, tilt, with_ties);
    CHECK(!rank(&options, &plain, NULL) && !rank(&options, &tilted, NULL));
    CHECK(memcmp(plain.rows, tilted.rows, K * sizeof *plain.rows) == 0);
    for (int i = 0; i < K; i++)
        CHECK(tilted.products[i] == ldexp(plain.products[i], tilt * (int)plain.total));
    CHECK(!convolve(&options, &plain, NULL) && !convolve(&options, &tilted, NULL));
    CHECK(with_ties || memcmp(plain.rows, tilted.rows, sizeof plain.rows) == 0);
    for (int t = 0; t < TOTALS; t++) {
        double wanted = ldexp(plain.products[t], tilt * t);
        CHECK(tilted.products[t] == wanted || fpclassify(wanted) == FP_SUBNORMAL);
    }
}

int main(void) {
    static const int tilts[] = {-250, -20, -3, 3, 20, 250};
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.operation = CARTSUM_PRODUCT;
    for (size_t i = 0; i < 4 * sizeof tilts / sizeof *tilts; i++) {
        options.direction = i & 1 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
        compare(options, tilts[i / 4], i & 2);
    }
    static job small;
    fill(&small, 5, -250, false);
    CHECK(check_faults(options, convolve, &small).allocations > 0);
    CHECK(check_faults(options, rank, &small).allocations > 0);
    return 0;
}
