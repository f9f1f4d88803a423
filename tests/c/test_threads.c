/* Output is the same, byte for byte, on any number of threads. */
#include "os/threads.h"
#include "support/check.h"
#include "support/digests.h"

static void digest_first_job(void *result) { *(uint64_t *)result = digest_of_page(long_jobs, 2); }

static void test_calls_at_the_same_time(uint64_t expected) {
    cs_thread threads[3];
    uint64_t results[3];
    for (int i = 0; i < 3; i++) CHECK(cs_thread_start(&threads[i], digest_first_job, &results[i]));
    for (int i = 0; i < 3; i++) {
        cs_thread_join(&threads[i]);
        CHECK(results[i] == expected);
    }
}

static void wait_for_lock(void *lock) {
    cs_mutex_lock(lock);
    cs_mutex_unlock(lock);
}

static void test_joining_briefly(void) {
    cs_mutex lock = CS_MUTEX_INIT;
    cs_thread thread;
    cs_mutex_lock(&lock);
    CHECK(cs_thread_start(&thread, wait_for_lock, &lock));
    CHECK(!cs_thread_join_briefly(&thread));
    cs_mutex_unlock(&lock);
    while (!cs_thread_join_briefly(&thread)) continue;
    cs_mutex_destroy(&lock);
}

#ifdef __GLIBC__
/* No address space holds such a stack. Only glibc lets a program make it the default. The caller
 * then takes over every other share, piece by piece. */
static void test_threads_that_cannot_start(const uint64_t *expected) {
    pthread_attr_t huge;
    cs_thread thread;
    uint64_t unused = 0;
    CHECK(pthread_attr_init(&huge) == 0 && pthread_attr_setstacksize(&huge, SIZE_MAX / 4) == 0);
    CHECK(pthread_setattr_default_np(&huge) == 0);
    CHECK(!cs_thread_start(&thread, digest_first_job, &unused));
    for (size_t i = 0; i < LONG_JOB_COUNT; i++) {
        check_case("job %zu with no threads", i);
        CHECK(digest_of_page(&long_jobs[i], 7) == expected[i]);
    }
    pthread_attr_destroy(&huge);
}
#endif

int main(void) {
    uint64_t alone[LONG_JOB_COUNT];
    for (size_t i = 0; i < LONG_JOB_COUNT; i++) {
        check_case("job %zu", i);
        alone[i] = digest_of_page(&long_jobs[i], 1);
        CHECK(digest_of_page(&long_jobs[i], 2) == alone[i]);
        CHECK(digest_of_page(&long_jobs[i], 7) == alone[i]);
    }
    test_calls_at_the_same_time(alone[0]);
    test_joining_briefly();
#ifdef __GLIBC__
    test_threads_that_cannot_start(alone);
#endif
    return 0;
}
