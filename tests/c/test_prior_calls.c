/* The prior's edges: what it refuses, and weights at the ends of int64. */
#include <cartsum/inference.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "support/check.h"

typedef struct job {
    cartsum_array arrays[2];
    const int64_t *rows[2];
    int64_t weights[2][2];
    cartsum_input input;
    cartsum_prior prior;
    cartsum_options options;
    double values[4];
    size_t written;
    cartsum_error error;
} job;

/* The sums 11, 12, 21 and 22 have the totals 0, 1, 2 and 3. */
static void reset(job *j) {
    static const double values[2][2] = {{1, 2}, {10, 20}};
    *j = (job){.arrays = {{values[0], 2}, {values[1], 2}},
               .rows = {j->weights[0], j->weights[1]},
               .weights = {{0, 1}, {0, 2}},
               .input = {CARTSUM_F64, j->arrays, 2},
               .prior = CARTSUM_PRIOR_INIT,
               .options = CARTSUM_OPTIONS_INIT};
    j->prior.weights = j->rows;
}

static cartsum_status run(job *j) {
    return cartsum_with_prior(&j->input, &j->prior, 0, 4, &j->options, j->values, NULL, &j->written,
                              &j->error);
}

/* It also resets the job. */
static bool refuses(job *j, cartsum_status expected, const char *words) {
    bool refused = run(j) == expected && strstr(j->error.message, words) && j->written == 0;
    check_case("%s", j->error.message);
    reset(j);
    return refused;
}

static void list_totals(job *j, const int64_t *totals, const void *terms, size_t count) {
    j->prior.totals = totals;
    j->prior.terms = terms;
    j->prior.total_count = count;
}

static void test_bad_arguments(job *j) {
    j->prior.size = 0;
    CHECK(refuses(j, CARTSUM_BAD_ARGUMENT, "CARTSUM_PRIOR_INIT"));
    j->prior.weights = NULL;
    CHECK(refuses(j, CARTSUM_BAD_ARGUMENT, "weights is NULL"));
    j->rows[1] = NULL;
    CHECK(refuses(j, CARTSUM_BAD_ARGUMENT, "array 1"));
    j->prior.total_count = 1;
    CHECK(refuses(j, CARTSUM_BAD_ARGUMENT, "no totals"));
    j->options.method = CARTSUM_SOFT_TREE;
    CHECK(refuses(j, CARTSUM_BAD_ARGUMENT, "auto"));
    const cartsum_status bad = CARTSUM_BAD_ARGUMENT;
    CHECK(cartsum_with_prior(&j->input, NULL, 0, 1, NULL, j->values, NULL, NULL, NULL) == bad);
    CHECK(cartsum_with_prior(&j->input, &j->prior, 0, 1, NULL, NULL, NULL, NULL, NULL) == bad);
    CHECK(cartsum_prior_open(&j->input, &j->prior, NULL, NULL, NULL) == bad);
    CHECK(cartsum_prior_next(NULL, 1, j->values, NULL, NULL, NULL) == bad);
}

static void test_bad_priors(job *j) {
    list_totals(j, (int64_t[]){1, 2, 1}, NULL, 3);
    CHECK(refuses(j, CARTSUM_BAD_INPUT, "the total 1 twice"));
    list_totals(j, (int64_t[]){1, 2}, (double[]){0, NAN}, 2);
    CHECK(refuses(j, CARTSUM_BAD_INPUT, "the total 2 is NaN"));
    list_totals(j, (int64_t[]){1}, (double[]){-INFINITY}, 1);
    j->arrays[0].values = (double[]){1, INFINITY};
    CHECK(refuses(j, CARTSUM_BAD_INPUT, "opposite infinities"));
    list_totals(j, (int64_t[]){1}, (double[]){-1}, 1);
    j->options.operation = CARTSUM_PRODUCT;
    CHECK(refuses(j, CARTSUM_BAD_INPUT, "is negative"));
    list_totals(j, (int64_t[]){1}, (int64_t[]){INT64_MAX}, 1);
    j->input.type = CARTSUM_I64;
    j->arrays[0].values = j->arrays[1].values = (int64_t[]){0, 1};
    CHECK(refuses(j, CARTSUM_OVERFLOW, "overflow"));
}

static void test_wide_weights(job *j) {
    j->weights[1][1] = INT64_MAX;
    CHECK(refuses(j, CARTSUM_OVERFLOW, "rescale"));
    j->weights[1][1] = INT64_C(1) << 50;
    CHECK(refuses(j, CARTSUM_MEMORY_LIMIT, "rescale"));
    j->weights[1][1] = 1000000;
    j->options.memory_limit = 1000000;
    CHECK(refuses(j, CARTSUM_MEMORY_LIMIT, "rescale"));

    /* A common divisor costs nothing, and nor do totals out of range. */
    j->weights[0][1] = INT64_MIN;
    j->weights[1][1] = INT64_C(1) << 62;
    j->prior.high = -1;
    CHECK(run(j) == CARTSUM_OK && j->written == 2 && j->values[0] == 12 && j->values[1] == 22);
    reset(j);
    j->weights[1][1] = INT64_C(1) << 50;
    j->prior.high = 100;
    CHECK(run(j) == CARTSUM_OK && j->written == 2 && j->values[0] == 11 && j->values[1] == 12);
    reset(j);
}

static void test_a_stream_owns_its_input_and_outlives_a_bad_argument(job *j) {
    cartsum_prior_stream *stream = NULL;
    j->prior.low = 2;
    CHECK(!cartsum_prior_open(&j->input, &j->prior, NULL, &stream, NULL));
    memset(j, 0xff, sizeof *j);
    CHECK(cartsum_prior_next(stream, 1, NULL, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(!cartsum_prior_next(stream, 4, j->values, NULL, &j->written, NULL));
    CHECK(j->written == 2 && j->values[0] == 21 && j->values[1] == 22);
    CHECK(!cartsum_prior_next(stream, 4, j->values, NULL, &j->written, NULL) && j->written == 0);
    cartsum_prior_close(stream);
    reset(j);
}

int main(void) {
    job j;
    reset(&j);
    test_bad_arguments(&j);
    test_bad_priors(&j);
    test_wide_weights(&j);
    test_a_stream_owns_its_input_and_outlives_a_bad_argument(&j);
    return 0;
}
