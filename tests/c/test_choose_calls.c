/* The edges of picks: what is refused, exact sums, large problems, and faults. */
#include <cartsum/picks.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"

typedef struct job {
    cartsum_array arrays[2];
    size_t least[2], most[2];
    int64_t weights[2][3];
    const int64_t *rows[2];
    cartsum_input input;
    cartsum_picks picks;
    cartsum_options options;
    double values[4];
    size_t written;
    cartsum_error error;
} job;

/* Two of the first array and one of the second: the totals are 16, 20, 22, 26, 30 and 32. */
static void reset(job *j) {
    static const double values[2][3] = {{1, 2, 4}, {10, 20}};
    *j = (job){.arrays = {{values[0], 3}, {values[1], 2}},
               .least = {2, 1},
               .most = {2, 1},
               .weights = {{2, 4, 8}, {10, 20}},
               .rows = {j->weights[0], j->weights[1]},
               .input = {CARTSUM_F64, j->arrays, 2},
               .picks = CARTSUM_PICKS_INIT,
               .options = CARTSUM_OPTIONS_INIT};
    j->picks.least = j->least;
    j->picks.most = j->most;
    j->picks.weights = j->rows;
}

static cartsum_status run(job *j) {
    return cartsum_choose(&j->input, &j->picks, 0, 4, &j->options, j->values, NULL, &j->written,
                          &j->error);
}

/* Both also reset the job. */
static bool refuses(job *j, cartsum_status expected, const char *words) {
    bool refused = run(j) == expected && strstr(j->error.message, words) && j->written == 0;
    check_case("%s", j->error.message);
    reset(j);
    return refused;
}

static bool gives(job *j, double first, double last) {
    bool given = run(j) == CARTSUM_OK && j->written > 0 && j->values[0] == first &&
                 j->values[j->written - 1] == last;
    reset(j);
    return given;
}

static void test_bad_arguments(job *j) {
    const cartsum_status bad = CARTSUM_BAD_ARGUMENT;
    j->picks.size = 0;
    CHECK(cartsum_choose_width(&j->input, &j->picks) == 0 && refuses(j, bad, "CARTSUM_PICKS_INIT"));
    j->picks.least = NULL;
    CHECK(refuses(j, bad, "least is NULL"));
    j->rows[1] = NULL;
    CHECK(refuses(j, bad, "array 1"));
    j->picks.weights = NULL;
    j->picks.high = 5;
    CHECK(refuses(j, bad, "no weights"));
    j->options.method = CARTSUM_SOFT_TREE;
    CHECK(refuses(j, bad, "auto"));
    j->options.operation = CARTSUM_PRODUCT;
    CHECK(refuses(j, bad, "logarithms"));
    CHECK(cartsum_choose(&j->input, NULL, 0, 1, NULL, j->values, NULL, NULL, NULL) == bad);
    CHECK(cartsum_choose(NULL, &j->picks, 0, 1, NULL, j->values, NULL, NULL, NULL) == bad);
    CHECK(cartsum_choose(&j->input, &j->picks, 0, 1, NULL, NULL, NULL, NULL, NULL) == bad);
    CHECK(cartsum_choose_open(&j->input, &j->picks, NULL, NULL, NULL) == bad);
    CHECK(cartsum_choose_peek(NULL, 1, &j->written, NULL) == bad);
    CHECK(cartsum_choose_next(NULL, 1, j->values, NULL, NULL, NULL) == bad);
    CHECK(cartsum_choose_width(NULL, &j->picks) == 0 && cartsum_choose_width(&j->input, NULL) == 0);
}

static void test_impossible_rules(job *j) {
    const cartsum_status bad = CARTSUM_BAD_INPUT;
    j->least[1] = j->most[1] = 3;
    CHECK(refuses(j, bad, "can't pick 3 from array 1, which has only 2"));
    j->most[0] = 1;
    CHECK(refuses(j, bad, "at least 2 and at most 1 from array 0"));
    j->picks.set_size = 2;
    CHECK(refuses(j, bad, "size of 2: the groups' picks add up to at least 3"));
    j->picks.set_size = 4;
    CHECK(refuses(j, bad, "size of 4: the groups' picks add up to at most 3"));
    j->picks.high = 15;
    CHECK(refuses(j, bad, "at most 15: the least is 16"));
    j->picks.low = 33;
    CHECK(refuses(j, bad, "at least 33: the greatest is 32"));
    j->picks.low = j->picks.high = 21;
    CHECK(refuses(j, bad, "exactly 21"));
    j->picks.low = 23;
    j->picks.high = 25;
    CHECK(refuses(j, bad, "from 23 to 25"));
}

static void test_bad_values(job *j) {
    j->arrays[1].values = (double[]){1, NAN};
    CHECK(refuses(j, CARTSUM_BAD_INPUT, "array 1, position 1: the value is NaN"));
    j->arrays[0].values = (double[]){1, INFINITY, -INFINITY};
    CHECK(refuses(j, CARTSUM_BAD_INPUT, "opposite infinities"));
    j->arrays[1].values = (double[]){INFINITY, -INFINITY}; /* no set has both */
    CHECK(gives(j, -INFINITY, INFINITY));
    j->weights[1][1] = INT64_MIN;
    CHECK(refuses(j, CARTSUM_OVERFLOW, "rescale"));
    j->input.type = CARTSUM_I64;
    j->arrays[0].values = (int64_t[]){0, INT64_MAX / 2 + 1, INT64_MAX / 2 + 1};
    j->arrays[1].values = (int64_t[]){0, 0};
    CHECK(refuses(j, CARTSUM_OVERFLOW, "overflow int64"));
    j->arrays[0].values = (double[]){1e300, 0.1, 0.2};
    CHECK(refuses(j, CARTSUM_OVERFLOW, "too wide to add exactly"));
}

static void test_sums_are_exact(job *j) {
    j->arrays[0].values = (double[]){1e16, -1e16, 4e16};
    j->arrays[1].values = (double[]){0.5, 0.25};
    CHECK(gives(j, 0.25, 3e16));
    j->arrays[0].values = (double[]){DBL_TRUE_MIN, DBL_TRUE_MIN, 0};
    j->arrays[1].values = (double[]){0, -0.0};
    CHECK(gives(j, DBL_TRUE_MIN, DBL_TRUE_MIN));
    j->arrays[0].values = (double[]){DBL_MAX, DBL_MAX, DBL_MAX};
    j->arrays[1].values = (double[]){-DBL_MAX, 1}; /* the 1 is too small to matter */
    CHECK(gives(j, DBL_MAX, INFINITY));

    int64_t extreme = 0;
    j->input = (cartsum_input){CARTSUM_I64, &(cartsum_array){(int64_t[]){INT64_MIN, 0}, 2}, 1};
    j->options.direction = CARTSUM_LARGEST;
    CHECK(!cartsum_choose(&j->input, &j->picks, 0, 1, &j->options, &extreme, NULL, NULL, NULL));
    CHECK(extreme == INT64_MIN);
    reset(j);
}

static void test_a_stream_owns_its_input_and_outlives_a_bad_argument(job *j) {
    cartsum_choose_stream *stream = NULL;
    j->picks.low = 30;
    CHECK(!cartsum_choose_open(&j->input, &j->picks, NULL, &stream, NULL));
    memset(j, 0xff, sizeof *j);
    CHECK(cartsum_choose_next(stream, 1, NULL, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(!cartsum_choose_next(stream, SIZE_MAX, j->values, NULL, &j->written, NULL));
    CHECK(j->written == 2 && j->values[0] == 25 && j->values[1] == 26);
    CHECK(!cartsum_choose_next(stream, 4, j->values, NULL, &j->written, NULL) && j->written == 0);
    cartsum_choose_close(stream);
    reset(j);
}

/* ---- Larger problems ---- */

enum { OPTIONS = 60, PICKED = 6, RESULTS = 3000 };

typedef struct large_job {
    double values[OPTIONS];
    int64_t weights[OPTIONS];
    int64_t cap;
} large_job;

static cartsum_status run_large(const cartsum_options *options, void *data, cartsum_error *error) {
    static double values[RESULTS];
    static uint32_t rows[RESULTS * PICKED];
    const large_job *j = data;
    cartsum_input input = {CARTSUM_F64, &(cartsum_array){j->values, OPTIONS}, 1};
    cartsum_picks picks = CARTSUM_PICKS_INIT;
    picks.least = (size_t[]){PICKED};
    picks.weights = (const int64_t *[]){j->weights};
    picks.high = j->cap;
    size_t written = 0;
    cartsum_status status =
        cartsum_choose(&input, &picks, 3, 5, options, values, rows, NULL, error);
    if (status != CARTSUM_OK) return status;
    cartsum_choose_stream *stream = NULL;
    status = cartsum_choose_open(&input, &picks, options, &stream, error);
    CHECK(!stream == (status != CARTSUM_OK));
    for (int batch = 0; stream && batch < 2; batch++) {
        cartsum_status before = status;
        status = batch == 0 ? cartsum_choose_peek(stream, RESULTS, &written, error)
                            : cartsum_choose_next(stream, RESULTS, values, rows, &written, error);
        CHECK(written == (status == CARTSUM_OK ? RESULTS : 0));
        CHECK(before == CARTSUM_OK || status == before);
    }
    cartsum_choose_close(stream);
    return status;
}

static void test_faults(void) {
    uint64_t state = 1;
    large_job j = {.cap = INT64_MAX};
    for (size_t i = 0; i < OPTIONS; i++) {
        j.weights[i] = (int64_t)random_below(&state, 100);
        j.values[i] = random_unit(&state) - (double)j.weights[i] / 100;
    }
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    check_case("faults with no cap");
    CHECK(check_faults(options, run_large, &j).allocations > 0);
    check_case("faults with a cap");
    j.cap = 250;
    CHECK(check_faults(options, run_large, &j).callbacks > 0);
    options.memory_limit = 50000;
    CHECK(run_large(&options, &j, NULL) == CARTSUM_MEMORY_LIMIT);
}

int main(void) {
    job j;
    reset(&j);
    test_bad_arguments(&j);
    test_impossible_rules(&j);
    test_bad_values(&j);
    test_sums_are_exact(&j);
    test_a_stream_owns_its_input_and_outlives_a_bad_argument(&j);
    test_faults();
    return 0;
}
