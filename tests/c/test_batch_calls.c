/* cartsum_top_batch's errors, memory, threads and faults. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "support/batches.h"
#include "support/check.h"
#include "support/compare.h"
#include "support/faults.h"

typedef struct job {
    test_batch *test;
    uint64_t skip;
    size_t k;
    ranking out;
    size_t written, failed;
} job;

static job new_job(cartsum_element element, const size_t *shape, unsigned axes, size_t k) {
    test_batch *test = new_batch(0, element, ROW_MAJOR, shape, axes);
    return (job){test, 0, k, new_ranking(test->problem_count * k, shape[axes - 2]), 0, 0};
}

static void free_job(job *work) {
    free_ranking(&work->out);
    free_batch(work->test);
}

static cartsum_status run(const cartsum_options *options, void *data, cartsum_error *error) {
    job *work = data;
    return cartsum_top_batch(&work->test->batch, work->skip, work->k, options, work->out.values,
                             work->out.indices, &work->written, &work->failed, error);
}

static cartsum_options on_threads(size_t threads) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    return options;
}

/* ---- Errors ---- */

static void check_refused(const cartsum_batch *batch, cartsum_status status, const char *cause) {
    check_case("%s", cause);
    cartsum_error error;
    double sums[4];
    size_t written = 1;
    size_t failed = 0;
    CHECK(cartsum_top_batch(batch, 0, 1, NULL, sums, NULL, &written, &failed, &error) == status);
    CHECK(strstr(error.message, cause) && written == 0 && failed == CARTSUM_NOWHERE);
}

static void check_shape_refused(const size_t shape[4], cartsum_status status, const char *cause) {
    cartsum_batch batch = {sizeof batch, shape, CARTSUM_ELEMENT_I64, 4, shape, NULL};
    check_refused(&batch, status, cause);
}

static void test_arguments(void) {
    _Static_assert(sizeof(cartsum_batch) == 4 * sizeof(void *) + 2 * sizeof(int), "no padding");
    const int64_t x[] = {1, 2};
    const size_t shape[] = {2, 1, 1};
    const cartsum_batch good = {sizeof good, x, CARTSUM_ELEMENT_I64, 3, shape, NULL};
    const char *causes[] = {"CARTSUM_BATCH_INIT", "values is NULL",   "element is 3",
                            "axis_count is 1",    "axis_count is 65", "shape is NULL"};
    cartsum_batch bad[] = {good, good, good, good, good, good};
    bad[0].size = 0;
    bad[1].values = NULL;
    bad[2].element = (cartsum_element)3;
    bad[3].axis_count = 1;
    bad[4].axis_count = 65;
    bad[5].shape = NULL;
    for (size_t i = 0; i < 6; i++) check_refused(&bad[i], CARTSUM_BAD_ARGUMENT, causes[i]);
    check_refused(NULL, CARTSUM_BAD_ARGUMENT, "batch is NULL");
    check_shape_refused((size_t[]){1, 1, 0, 1}, CARTSUM_BAD_INPUT, "no arrays");
    check_shape_refused((size_t[]){0, 1, 1, 0}, CARTSUM_BAD_INPUT, "is empty");
    check_shape_refused((size_t[]){1, 1, SIZE_MAX, 1}, CARTSUM_BAD_INPUT, "arrays; the limit");
    check_shape_refused((size_t[]){1, 1, 1, SIZE_MAX}, CARTSUM_BAD_INPUT, "values; the limit");
    check_shape_refused((size_t[]){SIZE_MAX, 2, 1, 1}, CARTSUM_OVERFLOW, "problems");

    cartsum_options product = CARTSUM_OPTIONS_INIT;
    product.operation = CARTSUM_PRODUCT;
    CHECK(cartsum_top_batch(&good, 0, 0, &product, NULL, NULL, NULL, NULL, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_top_batch(&good, 0, 1, NULL, NULL, NULL, NULL, NULL, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_top_batch(&good, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL) == CARTSUM_OK);
}

static void test_empty_batch(void) {
    const size_t shape[] = {SIZE_MAX, 0, 2, 3};
    const cartsum_batch batch = {sizeof batch, NULL, CARTSUM_ELEMENT_F32, 4, shape, NULL};
    size_t written = 0;
    CHECK(cartsum_top_batch(&batch, 2, 100, NULL, NULL, NULL, &written, NULL, NULL) == CARTSUM_OK);
    CHECK(written == 7);
}

/* Problem `first` and all those after it are bad, so other workers meet theirs sooner. */
static void check_first_error(const size_t *shape, unsigned axes, size_t first,
                              const char *message) {
    job work = new_job(CARTSUM_ELEMENT_F32, shape, axes, 8);
    set_batch_value(work.test, first, 1, 2, (value){.real = NAN});
    for (size_t i = first + 1; i < work.test->problem_count; i++)
        set_batch_value(work.test, i, 0, 0, (value){.real = NAN});
    for (size_t round = 0; round < 24; round++) {
        check_case("%s, round %zu", message, round);
        cartsum_options options = on_threads(1 + round % 6);
        cartsum_error error;
        work.k = round % 4 == 3 ? 0 : 8;
        CHECK(run(&options, &work, &error) == CARTSUM_BAD_INPUT);
        CHECK(work.failed == first && work.written == 0 && error.array == 1 && error.position == 2);
        CHECK(strcmp(error.message, message) == 0);
    }
    free_job(&work);
}

/* ---- Memory and threads ---- */

static _Thread_local char this_thread; /* its address tells threads apart */

typedef struct watch {
    size_t live_bytes, peak_bytes;
    const char *caller;
    bool other_thread_allocated;
} watch;

static void *allocate(void *context, size_t bytes) {
    watch *seen = context;
    seen->live_bytes += bytes;
    if (seen->live_bytes > seen->peak_bytes) seen->peak_bytes = seen->live_bytes;
    seen->other_thread_allocated |= &this_thread != seen->caller;
    return malloc(bytes);
}

static void release(void *context, void *block, size_t bytes) {
    ((watch *)context)->live_bytes -= bytes;
    free(block);
}

static watch run_watched(job *work, size_t threads, size_t limit, cartsum_status expected) {
    watch seen = {.caller = &this_thread};
    cartsum_options options = on_threads(threads);
    options.memory_limit = limit;
    options.allocator = (cartsum_allocator){allocate, release, &seen};
    CHECK(run(&options, work, NULL) == expected && seen.live_bytes == 0);
    CHECK(limit == 0 || seen.peak_bytes <= limit);
    return seen;
}

/* A limit that one thread can keep is kept by any number, with the same results. */
static void test_memory_limit(void) {
    job work = new_job(CARTSUM_ELEMENT_F32, (size_t[]){68, 4, 600}, 3, 3000);
    size_t enough = run_watched(&work, 1, 0, CARTSUM_OK).peak_bytes;
    ranking truth = work.out;
    for (size_t threads = 1; threads <= 8; threads++) {
        check_case("the memory limit on %zu threads", threads);
        work.out = new_ranking(truth.count, truth.width);
        run_watched(&work, threads, enough + enough / 2, CARTSUM_OK);
        check_same(&truth, 0, &work.out, true);
        run_watched(&work, threads, 1000, CARTSUM_MEMORY_LIMIT);
        CHECK(work.failed == 0);
        free_ranking(&work.out);
    }
    work.out = truth;
    free_job(&work);
}

/* Each problem's blocks are freed, even those of rescaled products, which the engine keeps. */
static void test_memory_does_not_pile_up(void) {
    const double tiny[] = {1e-100, 2e-100, 3e-100};
    const size_t shape[] = {20000, 3, 3};
    const ptrdiff_t strides[] = {0, 0, 1};
    const cartsum_batch batch = {sizeof batch, tiny, CARTSUM_ELEMENT_F64, 3, shape, strides};
    static double products[20000];
    cartsum_options options = on_threads(1);
    options.operation = CARTSUM_PRODUCT;
    options.memory_limit = 200000;
    watch seen = {.caller = &this_thread};
    options.allocator = (cartsum_allocator){allocate, release, &seen};
    CHECK(cartsum_top_batch(&batch, 0, 1, &options, products, NULL, NULL, NULL, NULL) ==
          CARTSUM_OK);
    CHECK(seen.peak_bytes <= options.memory_limit && products[19999] == 1e-100 * (1e-100 * 1e-100));
}

/* Other threads may be slow to start, so a batch gets several chances to show them. */
static bool uses_threads(const size_t shape[3], size_t k) {
    job work = new_job(CARTSUM_ELEMENT_F32, shape, 3, k);
    bool used = false;
    for (int round = 0; round < 50 && !used; round++)
        used = run_watched(&work, 4, 0, CARTSUM_OK).other_thread_allocated;
    free_job(&work);
    return used;
}

static int cancel_after_a_while(void *start, uint64_t done, uint64_t total) {
    (void)done, (void)total;
    return clock() - *(clock_t *)start > CLOCKS_PER_SEC / 20;
}

/* Ties make problem 0 quick, and problem 1 would take many seconds. Whichever thread has it, it
 * stops for a cancel, and for an error in problem 0. */
static void test_stopping_a_long_problem(void) {
    job work = new_job(CARTSUM_ELEMENT_F64, (size_t[]){2, 8, 1024}, 3, 1);
    for (size_t i = 0; i < 8 * 1024; i++)
        set_batch_value(work.test, 0, i / 1024, i % 1024, (value){.real = 1});
    uint64_t state = 1;
    for (size_t i = 0; i < 8 * 1024; i++)
        set_batch_value(work.test, 1, i / 1024, i % 1024, (value){.real = random_unit(&state)});
    work.skip = UINT64_C(1000000000000000);
    cartsum_options options = on_threads(2);
    options.memory_limit = (size_t)32 << 30;
    options.progress = cancel_after_a_while;
    for (int round = 0; round < 8; round++) {
        check_case("a long problem, round %d", round);
        clock_t start = clock();
        options.progress_context = &start;
        if (round == 4) {
            set_batch_value(work.test, 0, 7, 1023, (value){.real = NAN});
            options.progress = NULL;
        }
        CHECK(run(&options, &work, NULL) == (round < 4 ? CARTSUM_CANCELLED : CARTSUM_BAD_INPUT));
        CHECK(work.failed == (round < 4 ? CARTSUM_NOWHERE : 0));
        CHECK(clock() - start < 2 * CLOCKS_PER_SEC);
    }
    free_job(&work);
}

/* ---- Faults ---- */

static fault_counts try_faults(const size_t shape[3], size_t k, size_t threads) {
    check_case("faults in %zu problems on %zu threads", shape[0], threads);
    job work = new_job(CARTSUM_ELEMENT_F32, shape, 3, k);
    fault_counts counts = check_faults(on_threads(threads), run, &work);
    free_job(&work);
    return counts;
}

int main(void) {
    test_arguments();
    test_empty_batch();
    check_first_error((size_t[]){2, 3}, 2, 0, "array 1, position 2: the value is NaN");
    check_first_error((size_t[]){3000, 2, 600}, 3, 1234,
                      "problem 1234: array 1, position 2: the value is NaN");
    check_first_error((size_t[]){20, 1, 300, 2, 40}, 5, 3599,
                      "problem (11, 0, 299): array 1, position 2: the value is NaN");
    test_memory_limit();
    test_memory_does_not_pile_up();
    test_stopping_a_long_problem();
    check_case("threads");
    CHECK(uses_threads((size_t[]){2000, 2, 600}, 32));
    CHECK(uses_threads((size_t[]){1, 2, 2000}, 1000000));
    CHECK(!uses_threads((size_t[]){4, 2, 16}, 4));
    CHECK(try_faults((size_t[]){30, 2, 40000}, 0, 1).callbacks > 1);
    CHECK(try_faults((size_t[]){4, 3, 600}, 2000, 1).allocations > 8);
    CHECK(try_faults((size_t[]){4, 2, 600}, 20000, 3).allocations > 8);
    return 0;
}
