/* One run of one method on m arrays of n doubles: its time and peak memory, or its counts of work.
 * measure.py declares the same structs. */
#include <stdlib.h>
#include <time.h>

#include "base/validate.h"
#include "paper/paper.h"

enum { MOST_ARRAYS = 2048 };

typedef struct trial {
    int method;
    double alpha;
    const double *values;
    size_t m, n, k;
    double *sums;
} trial;

typedef struct cost {
    double seconds, seconds_allowed;
    size_t peak_bytes, bytes_allowed;
} cost;

typedef struct meter {
    cost *result;
    double cpu_start;
    size_t live_bytes;
} meter;

static double now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void *allocate(void *context, size_t bytes) {
    meter *usage = context;
    usage->live_bytes += bytes;
    usage->result->peak_bytes = cs_max(usage->result->peak_bytes, usage->live_bytes);
    return malloc(bytes);
}

static void release(void *context, void *block, size_t bytes) {
    ((meter *)context)->live_bytes -= bytes;
    free(block);
}

static int out_of_time(void *context, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    const meter *usage = context;
    return now(CLOCK_THREAD_CPUTIME_ID) - usage->cpu_start > usage->result->seconds_allowed;
}

/* With too many arrays the input is one that the library refuses. */
static cartsum_input input_of(const trial *run) {
    static cartsum_array arrays[MOST_ARRAYS];
    size_t m = run->m <= MOST_ARRAYS ? run->m : 0;
    for (size_t i = 0; i < m; i++) arrays[i] = (cartsum_array){run->values + i * run->n, run->n};
    return (cartsum_input){CARTSUM_F64, arrays, m};
}

/* Unsorted, as in the paper: a method that sorts does so because it must. */
static cartsum_options options_of(const trial *run) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.method = (cartsum_method)run->method;
    options.alpha = run->alpha;
    options.order = CARTSUM_UNSORTED;
    options.threads = 1;
    return options;
}

cartsum_status experiment_measure(const trial *run, cost *result) {
    cartsum_input input = input_of(run);
    cartsum_options options = options_of(run);
    meter usage = {.result = result};
    options.allocator = (cartsum_allocator){allocate, release, &usage};
    options.memory_limit = result->bytes_allowed;
    options.progress = out_of_time;
    options.progress_context = &usage;
    usage.cpu_start = now(CLOCK_THREAD_CPUTIME_ID);
    double start = now(CLOCK_MONOTONIC);
    cartsum_status status = cartsum_top(&input, 0, run->k, &options, run->sums, NULL, NULL, NULL);
    double elapsed = now(CLOCK_MONOTONIC) - start;
    /* CPU time leaves out other processes' turns, but its clock is too slow for the shortest runs.
     */
    result->seconds = fmin(elapsed, now(CLOCK_THREAD_CPUTIME_ID) - usage.cpu_start);
    result->peak_bytes += (run->m * run->n + run->k) * sizeof(double); /* input and output */
    return status;
}

cartsum_status experiment_count(const trial *run, cs_paper_counts *counts) {
    cartsum_input input = input_of(run);
    cartsum_options options = options_of(run);
    cs_page page = {.count = run->k, .values = (cs_key *)run->sums};
    cs_context context;
    cs_problem problem;
    if (cs_context_open(&context, &options) && cs_check_shape(&context, &input, &problem)) {
        cs_paper_top_counted(&context, &problem, &page, counts);
    }
    return cs_context_close(&context, NULL);
}
