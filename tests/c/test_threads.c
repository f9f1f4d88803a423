/* Output is the same, byte for byte, on any number of threads and any kernel level. */
#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/check.h"
#include "support/oracle.h"

typedef struct job {
    pattern kind;
    cartsum_type type;
    size_t array_count, length, skip, k;
    cartsum_order order;
    bool traced;
} job;

static const job jobs[] = {
    {UNIFORM, CARTSUM_F64, 4, 300, 0, 1000000, CARTSUM_SORTED, false},
    {NEGATIVES, CARTSUM_I64, 9, 20, 77777, 500000, CARTSUM_SORTED, true},
    {SOME_TIES, CARTSUM_F64, 3, 400, 5, 400000, CARTSUM_SORTED, true},
    {UNIFORM, CARTSUM_F64, 2, 70000, 12345, 2200000, CARTSUM_UNSORTED, true},
    {SKEWED, CARTSUM_F64, 10, 8, 0, 300000, CARTSUM_UNSORTED, true},
    {SKEWED, CARTSUM_F64, 10, 8, 3, 400000, CARTSUM_SORTED, true},
    {SOME_TIES, CARTSUM_I64, 12, 40, 1000000000, 2200000, CARTSUM_SORTED, false},
    {ALL_EQUAL, CARTSUM_I64, 2, 2000, 1, 300000, CARTSUM_SORTED, true},
    /* Threads also read long arrays, sprout the root's children, list a node's sums and cut. */
    {NEGATIVES, CARTSUM_F64, 3, 1500001, 0, 50, CARTSUM_SORTED, true},
    {UNIFORM, CARTSUM_F64, 16, 12, 3000001, 5000, CARTSUM_SORTED, true},
    {UNIFORM, CARTSUM_I64, 4, 1000, 40000000001, 100, CARTSUM_SORTED, true},
};

enum { JOB_COUNT = sizeof jobs / sizeof *jobs };

static uint64_t digest(const job *work, size_t threads) {
    test_case problem = square_case(3, work->kind, work->type, work->array_count, work->length);
    problem.options.threads = threads;
    problem.options.order = work->order;
    problem.options.direction = work->skip % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    ranking got = new_ranking(work->k, work->traced ? work->array_count : 0);
    CHECK(cartsum_top(&problem.input, work->skip, work->k, &problem.options, got.values,
                      work->traced ? got.indices : NULL, NULL, NULL) == CARTSUM_OK);
    uint64_t hash = 0;
    for (size_t i = 0; i < got.count; i++)
        hash = (hash ^ hash >> 29) * 1099511628211 + (uint64_t)got.values[i].integer;
    for (size_t i = 0; i < got.count * got.width; i++) hash = hash * 1099511628211 + got.indices[i];
    free_ranking(&got);
    free_case(&problem);
    return hash;
}

/* A process chooses its kernels once, so each level runs in a child, before any other call. */
static void digest_on_level(const char *level, uint64_t *digests) {
    int ends[2];
    CHECK(pipe(ends) == 0);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        setenv("CARTSUM_KERNEL", level, 1);
        for (size_t i = 0; i < JOB_COUNT; i++) digests[i] = digest(&jobs[i], 1);
        _exit(write(ends[1], digests, JOB_COUNT * sizeof *digests) < 0);
    }
    int status = 1;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    CHECK(read(ends[0], digests, JOB_COUNT * sizeof *digests) == JOB_COUNT * sizeof *digests);
    close(ends[0]);
    close(ends[1]);
}

static void *digest_first_job(void *result) {
    *(uint64_t *)result = digest(&jobs[0], 2);
    return NULL;
}

static void test_calls_at_the_same_time(uint64_t expected) {
    pthread_t threads[3];
    uint64_t results[3];
    for (int i = 0; i < 3; i++)
        CHECK(pthread_create(&threads[i], NULL, digest_first_job, &results[i]) == 0);
    for (int i = 0; i < 3; i++)
        CHECK(pthread_join(threads[i], NULL) == 0 && results[i] == expected);
}

/* No address space holds such a stack. */
static void test_threads_that_cannot_start(uint64_t expected) {
    pthread_attr_t huge;
    pthread_t thread;
    uint64_t unused = 0;
    CHECK(pthread_attr_init(&huge) == 0 && pthread_attr_setstacksize(&huge, SIZE_MAX / 4) == 0);
    CHECK(pthread_setattr_default_np(&huge) == 0);
    CHECK(pthread_create(&thread, NULL, digest_first_job, &unused) != 0);
    CHECK(digest(&jobs[0], 7) == expected);
    pthread_attr_destroy(&huge);
}

int main(void) {
    uint64_t portable[JOB_COUNT];
    uint64_t avx2[JOB_COUNT];
    digest_on_level("portable", portable);
    digest_on_level("avx2", avx2);
    for (size_t i = 0; i < JOB_COUNT; i++) {
        check_case("job %zu", i);
        CHECK(avx2[i] == portable[i]);
        CHECK(digest(&jobs[i], 1) == portable[i]);
        CHECK(digest(&jobs[i], 2) == portable[i]);
        CHECK(digest(&jobs[i], 7) == portable[i]);
    }
    test_calls_at_the_same_time(portable[0]);
    test_threads_that_cannot_start(portable[0]);
    return 0;
}
