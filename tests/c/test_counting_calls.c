/* The calls of counts.h under faults and bad arguments, and the work that they take. */
#include <cartsum/counts.h>
#include <math.h>
#include <string.h>

#include "support/cases.h"
#include "support/check.h"
#include "support/faults.h"

enum { MOST_ARRAYS = 64, WORDS = 8 };

typedef struct problem {
    value values[MOST_ARRAYS][8];
    cartsum_array arrays[MOST_ARRAYS];
    cartsum_input input;
    value limit;
} problem;

/* Dice, of which the first few have their faces far apart. The limit is near the median. */
static void make_dice(problem *p, size_t count, size_t wide, double scale) {
    uint64_t state = count;
    double middle = 0;
    p->input = (cartsum_input){scale == 1 ? CARTSUM_I64 : CARTSUM_F64, p->arrays, count};
    for (size_t i = 0; i < count; i++) {
        p->arrays[i] = (cartsum_array){p->values[i], 6};
        for (int64_t face = 0; face < 6; face++) {
            int64_t whole = i < wide ? (int64_t)random_below(&state, 1000000000) : face + 1;
            p->values[i][face] =
                scale == 1 ? (value){.integer = whole} : (value){.real = (double)whole * scale};
            middle += (double)whole / 6;
        }
    }
    p->limit = scale == 1 ? (value){.integer = (int64_t)middle} : (value){.real = middle * scale};
}

/* ---- Faults ---- */

static cartsum_status count_and_rank(const cartsum_options *options, void *data,
                                     cartsum_error *error) {
    const problem *p = data;
    cartsum_solver *solver = NULL;
    uint64_t count[WORDS] = {0};
    value sum;
    cartsum_status status = cartsum_open(&p->input, options, &solver, error);
    if (status == CARTSUM_OK) status = cartsum_big_count(solver, &p->limit, count, error);
    if (status == CARTSUM_OK) status = cartsum_big_kth(solver, count, WORDS, &sum, error);
    if (status == CARTSUM_OK) CHECK(sum.integer <= p->limit.integer);
    cartsum_close(solver);
    return status;
}

static cartsum_status bound(const cartsum_options *options, void *data, cartsum_error *error) {
    const problem *p = data;
    uint64_t low[WORDS];
    uint64_t high[WORDS];
    int decimals = 0;
    cartsum_status status =
        cartsum_count_bounds(&p->input, &p->limit, 0.05, options, low, high, NULL, error);
    return status == CARTSUM_OK ? cartsum_fitting_decimals(&p->input, options, &decimals, error)
                                : status;
}

static cartsum_status distribute(const cartsum_options *options, void *data, cartsum_error *error) {
    static uint64_t counts[40000 * 2];
    const problem *p = data;
    cartsum_distribution *d = NULL;
    cartsum_status status = cartsum_distribution_open(&p->input, NULL, options, &d, error);
    if (status == CARTSUM_OK) {
        CHECK(cartsum_distribution_size(d) * cartsum_big_length(&p->input) <= 80000);
        status = cartsum_distribution_read(d, NULL, NULL, counts, error);
    }
    cartsum_distribution_close(d);
    return status;
}

static void test_faults(void) {
    static const struct {
        fault_job job;
        size_t count, wide;
        double scale;
    } jobs[] = {{count_and_rank, 26, 0, 1},
                {count_and_rank, 26, 2, 1},
                {count_and_rank, 12, 12, 1},
                {bound, 26, 26, 0.1},
                {distribute, 26, 3, 1}};
    static problem p;
    size_t callbacks = 0;
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        check_case("faults of job %zu", i);
        make_dice(&p, jobs[i].count, jobs[i].wide, jobs[i].scale);
        fault_counts tried = check_faults((cartsum_options)CARTSUM_OPTIONS_INIT, jobs[i].job, &p);
        CHECK(tried.allocations > 10);
        callbacks += tried.callbacks;
    }
    CHECK(callbacks > 0);
}

/* ---- Work, by the number of progress callbacks, each of which is about a millisecond ---- */

static int count_callback(void *callbacks, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    ++*(int *)callbacks;
    return 0;
}

static cartsum_solver *open_watched(const cartsum_input *input, int *callbacks) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.progress = count_callback;
    options.progress_context = callbacks;
    options.threads = 1;
    options.memory_limit = 100 << 20;
    cartsum_solver *solver = NULL;
    CHECK(cartsum_open(input, &options, &solver, NULL) == CARTSUM_OK);
    return solver;
}

static void test_any_order(void) {
    enum { LONG = 30000 };
    static int64_t values[2 * LONG + 4];
    uint64_t state = 0;
    for (size_t i = 0; i < 2 * LONG + 4; i++)
        values[i] = (int64_t)random_below(&state, 1000000000000);
    cartsum_array parts[] = {
        {values, LONG}, {values + LONG, LONG}, {values + 2 * LONG, 2}, {values + 2 * LONG + 2, 2}};
    static const int orders[][4] = {{0, 2, 1, 3}, {0, 1, 2, 3}, {2, 3, 0, 1}};
    uint64_t counts[3];
    int64_t medians[3];
    for (int i = 0; i < 3; i++) {
        check_case("order %d", i);
        const int *at = orders[i];
        cartsum_array arrays[] = {parts[at[0]], parts[at[1]], parts[at[2]], parts[at[3]]};
        int callbacks = 0;
        cartsum_solver *solver = open_watched(&(cartsum_input){CARTSUM_I64, arrays, 4}, &callbacks);
        CHECK(cartsum_kth(solver, UINT64_C(2) * LONG * LONG, &medians[i], NULL) == CARTSUM_OK);
        CHECK(cartsum_count(solver, &medians[i], &counts[i], NULL) == CARTSUM_OK);
        CHECK(medians[i] == medians[0] && counts[i] == counts[0] && callbacks < 60);
        cartsum_close(solver);
    }
}

static void test_repeated_counts_reuse_work(void) {
    check_case("repeated counts");
    test_case wide = square_case(1, UNIFORM, CARTSUM_I64, 4, 400);
    for (size_t i = 0; i < 4; i++) {
        uint64_t state = i;
        for (size_t j = 0; j < 400; j++)
            ((int64_t *)wide.input.arrays[i].values)[j] =
                (int64_t)random_below(&state, 1000000000000);
    }
    int callbacks = 0;
    cartsum_solver *solver = open_watched(&wide.input, &callbacks);
    int before_last = 0;
    for (int64_t round = 0; round < 12; round++) {
        uint64_t count = 0;
        before_last = callbacks;
        CHECK(cartsum_count(solver, &(int64_t){1900000000000 - round}, &count, NULL) == CARTSUM_OK);
    }
    CHECK(callbacks - before_last <= 1 && callbacks > 3);
    cartsum_close(solver);
    free_case(&wide);
}

/* ---- Arguments ---- */

static void test_narrow_calls_keep_their_range(void) {
    static problem p;
    make_dice(&p, 25, 0, 1);
    check_case("25 dice");
    cartsum_solver *solver = NULL;
    uint64_t count[2] = {0};
    int64_t sum = 0;
    CHECK(cartsum_big_length(&p.input) == 2);
    CHECK(cartsum_open(&p.input, NULL, &solver, NULL) == CARTSUM_OK);
    CHECK(cartsum_count(solver, &(int64_t){87}, count, NULL) == CARTSUM_OVERFLOW);
    CHECK(cartsum_kth(solver, UINT64_C(1) << 63, &sum, NULL) == CARTSUM_OVERFLOW);
    CHECK(cartsum_big_count(solver, &(int64_t){87}, count, NULL) == CARTSUM_OK);
    CHECK(count[0] == UINT64_C(14215144014964850688) && count[1] == 0);
    CHECK(cartsum_big_kth(solver, count, 2, &sum, NULL) == CARTSUM_OK && sum == 87);

    CHECK(cartsum_big_kth(solver, (uint64_t[]){0, 2}, 2, &sum, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_big_kth(solver, (uint64_t[]){0, 0}, 2, &sum, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_big_kth(solver, NULL, 2, &sum, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_big_count(solver, NULL, count, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_big_count(solver, &sum, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_big_count(NULL, &sum, count, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_next(solver, 1, &sum, NULL, NULL, NULL) == CARTSUM_OK && sum == 25);
    cartsum_close(solver);
}

static void test_bad_bounds(void) {
    static problem p;
    make_dice(&p, 2, 0, 0.1);
    check_case("bad bounds");
    uint64_t low = 0;
    const double limits[] = {1, 1, 1, NAN};
    const double bits[] = {0, -1, NAN, 1};
    for (int i = 0; i < 4; i++) {
        CHECK(cartsum_count_bounds(&p.input, &limits[i], bits[i], NULL, &low, &low, NULL, NULL) ==
              CARTSUM_BAD_ARGUMENT);
    }
    CHECK(cartsum_count_bounds(&p.input, limits, 1, NULL, NULL, &low, NULL, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_count_bounds(NULL, limits, 1, NULL, &low, &low, NULL, NULL) ==
          CARTSUM_BAD_ARGUMENT);
}

static void test_bad_distributions(void) {
    static problem p;
    make_dice(&p, 2, 0, 1);
    check_case("bad distributions");
    double fair[] = {0.25, 0.25, 0.25, 0.25, 0, 0};
    double second[] = {0.5, 0.6, -0.1, 0, 0, 0};
    const double *rows[] = {fair, second};
    cartsum_distribution *d = NULL;
    cartsum_error error;
    CHECK(cartsum_distribution_open(&p.input, rows, NULL, &d, &error) == CARTSUM_BAD_INPUT);
    CHECK(error.array == 1 && error.position == 2);
    second[2] = 0;
    CHECK(cartsum_distribution_open(&p.input, rows, NULL, &d, &error) == CARTSUM_BAD_INPUT);
    CHECK(error.array == 1 && strstr(error.message, "add up to 1.1"));
    CHECK(cartsum_distribution_open(&p.input, NULL, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);

    CHECK(cartsum_distribution_open(&p.input, NULL, NULL, &d, NULL) == CARTSUM_OK);
    int64_t sum = 0;
    CHECK(cartsum_distribution_quantiles(d, CARTSUM_ABOVE, &(double){1.5}, 1, &sum, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_distribution_tails(d, (cartsum_tail)2, &sum, 1, fair, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_distribution_tails(NULL, CARTSUM_ABOVE, &sum, 1, fair, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_distribution_quantiles(d, CARTSUM_AT_MOST, &(double){0.5}, 1, &sum, NULL) ==
          CARTSUM_OK);
    CHECK(sum == 7);
    cartsum_distribution_close(d);
}

int main(void) {
    test_faults();
    test_any_order();
    test_repeated_counts_reuse_work();
    test_narrow_calls_keep_their_range();
    test_bad_bounds();
    test_bad_distributions();
    return 0;
}
