/* The paper's methods under faults, memory limits, bad input and extreme sizes. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"
#include "support/oracle.h"

typedef struct job {
    test_case problem;
    size_t k;
    ranking got;
} job;

static job open_job(cartsum_method method, size_t m, size_t n, size_t k) {
    check_case("%s, m = %zu, n = %zu, k = %zu", cartsum_method_name(method), m, n, k);
    job work = {square_case(1, UNIFORM, CARTSUM_F64, m, n), k, new_ranking(k, m)};
    work.problem.options.method = method;
    return work;
}

static void close_job(job *work) {
    free_ranking(&work->got);
    free_case(&work->problem);
}

static cartsum_status run(const cartsum_options *options, void *data, cartsum_error *error) {
    job *work = data;
    size_t written = SIZE_MAX;
    cartsum_status status = cartsum_top(&work->problem.input, 0, work->k, options, work->got.values,
                                        work->got.indices, &written, error);
    CHECK(written == (status == CARTSUM_OK ? work->k : 0));
    return status;
}

static void check_answer(const job *work) {
    ranking truth = rank_first(&work->problem, work->k);
    CHECK(memcmp(truth.values, work->got.values, work->k * sizeof(value)) == 0);
    free_ranking(&truth);
}

static fault_counts try_faults(cartsum_method method, size_t m, size_t n, size_t k) {
    job work = open_job(method, m, n, k);
    work.problem.options.alpha = 1.5;
    fault_counts tried = check_faults(work.problem.options, run, &work);
    check_answer(&work);
    close_job(&work);
    return tried;
}

static void test_faults(cartsum_method method) {
    CHECK(try_faults(method, 9, 6, 300).allocations > 20);
    CHECK(try_faults(method, 2, 150, 17000).callbacks > 0); /* in the search */
    CHECK(try_faults(method, 1, 270000, 3).callbacks > 0);  /* in loading */
}

/* ---- The memory limit ---- */

typedef struct meter {
    size_t live_bytes, peak_bytes, callbacks;
} meter;

static void *allocate(void *context, size_t bytes) {
    meter *usage = context;
    usage->live_bytes += bytes;
    if (usage->live_bytes > usage->peak_bytes) usage->peak_bytes = usage->live_bytes;
    return malloc(bytes);
}

static void release(void *context, void *block, size_t bytes) {
    ((meter *)context)->live_bytes -= bytes;
    free(block);
}

static int count_callback(void *context, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    ((meter *)context)->callbacks++;
    return 0;
}

static cartsum_status run_within(job *work, size_t limit, meter *usage) {
    *usage = (meter){0};
    cartsum_options options = work->problem.options;
    options.memory_limit = limit;
    options.allocator = (cartsum_allocator){allocate, release, usage};
    options.progress = count_callback;
    options.progress_context = usage;
    cartsum_error error;
    cartsum_status status = run(&options, work, &error);
    CHECK(usage->live_bytes == 0 && usage->peak_bytes <= limit);
    CHECK(status == CARTSUM_OK ||
          (status == CARTSUM_MEMORY_LIMIT && strstr(error.message, "memory limit")));
    return status;
}

/* The limit refuses only what would not fit: the bounds checked at the start are lower bounds. */
static void test_exact_limit(cartsum_method method, size_t m, size_t n, size_t k) {
    job work = open_job(method, m, n, k);
    meter usage;
    CHECK(run_within(&work, SIZE_MAX, &usage) == CARTSUM_OK);
    size_t needed = usage.peak_bytes;
    for (size_t limit = needed - 1; limit > 0; limit /= 2) {
        CHECK(run_within(&work, limit, &usage) == CARTSUM_MEMORY_LIMIT);
    }
    CHECK(run_within(&work, needed, &usage) == CARTSUM_OK);
    check_answer(&work);
    close_job(&work);
}

/* Returns what a job that would need gigabytes used before it stopped. */
static meter outgrow(cartsum_method method, size_t k, size_t limit) {
    job work = open_job(method, 256, 32, 1);
    free_ranking(&work.got);
    work.k = k;
    work.got = (ranking){.values = calloc(k, sizeof(value))};
    meter usage;
    CHECK(run_within(&work, limit, &usage) == CARTSUM_MEMORY_LIMIT);
    close_job(&work);
    return usage;
}

/* Callbacks count work: a tensor does no more than it takes to fill the limit, or none at all. */
static void test_tensor_stops(cartsum_method method) {
    enum { LIMIT = 20000000 };
    meter usage = outgrow(method, 1000000, LIMIT);
    CHECK(usage.peak_bytes == 0 && usage.callbacks == 0);
    usage = outgrow(method, 600, LIMIT);
    CHECK(usage.peak_bytes > LIMIT / 2 && usage.callbacks < 60);
}

/* ---- Bad and extreme input ---- */

static void check_refused(job *work, cartsum_status expected, const char *cause) {
    cartsum_error error;
    CHECK(run(&work->problem.options, work, &error) == expected);
    CHECK(strstr(error.message, cause));
}

static void test_bad_input(cartsum_method method) {
    static const double bad_alphas[] = {1, 0.5, -2, 2.0001, NAN, INFINITY};
    job work = open_job(method, 3, 4, 2);
    for (size_t i = 0; i < sizeof bad_alphas / sizeof *bad_alphas; i++) {
        work.problem.options.alpha = bad_alphas[i];
        check_refused(&work, CARTSUM_BAD_ARGUMENT, "must be in (1, 2]");
    }
    work.problem.options.alpha = 0;
    value *first = (value *)work.problem.input.arrays[0].values;
    value *last = (value *)work.problem.input.arrays[2].values;
    last[3].real = NAN;
    check_refused(&work, CARTSUM_BAD_INPUT, "array 2, position 3");
    first[1].real = -INFINITY;
    last[3].real = INFINITY;
    check_refused(&work, CARTSUM_BAD_INPUT, "opposite infinities");
    work.problem.input.type = CARTSUM_I64;
    last[3].integer = INT64_MAX;
    check_refused(&work, CARTSUM_OVERFLOW, "overflow");
    close_job(&work);
}

/* No memory limit would help, so the error points at the method that can skip. */
static void test_deep_page(cartsum_method method) {
    job work = open_job(method, 40, 4, 1);
    for (int bits = 31; bits < 63; bits++) {
        cartsum_error error;
        CHECK(cartsum_top(&work.problem.input, (UINT64_C(1) << bits) - 1, 1, &work.problem.options,
                          work.got.values, NULL, NULL, &error) == CARTSUM_BAD_ARGUMENT);
        CHECK(strstr(error.message, "use the default method"));
    }
    close_job(&work);
}

/* All arrays but the two at its ends are one zero. */
static void test_many_arrays(cartsum_method method, size_t m) {
    static cartsum_array arrays[CARTSUM_MAX_ARRAYS];
    static const int64_t zero[] = {0};
    static const int64_t first[] = {5, 1};
    static const int64_t last[] = {20, 10};
    check_case("%s, %zu arrays", cartsum_method_name(method), m);
    for (size_t i = 0; i < m; i++) arrays[i] = (cartsum_array){zero, 1};
    arrays[0] = (cartsum_array){first, 2};
    arrays[m - 1] = (cartsum_array){last, 2};
    cartsum_input input = {CARTSUM_I64, arrays, m};
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.method = method;
    int64_t sums[3];
    CHECK(cartsum_top(&input, 0, 3, &options, sums, NULL, NULL, NULL) == CARTSUM_OK);
    CHECK(sums[0] == 11 && sums[1] == 15 && sums[2] == 21);
}

/* An argument raises the number of arrays to the limit, which needs seconds and a gigabyte. */
int main(int argc, char **argv) {
    (void)argv;
    for (cartsum_method method = CARTSUM_SOFT_TENSOR; cartsum_method_name(method); method++) {
        test_faults(method);
        test_exact_limit(method, 1, 2000, 2000);
        test_exact_limit(method, 12, 2, 2000);
        test_exact_limit(method, 40, 8, 100);
        test_bad_input(method);
        test_deep_page(method);
        test_many_arrays(method, argc > 1 ? CARTSUM_MAX_ARRAYS : 20000);
    }
    test_tensor_stops(CARTSUM_SOFT_TENSOR);
    test_tensor_stops(CARTSUM_SORT_TENSOR);
    return 0;
}
