/* Hashes of seeded results, to compare runs that no oracle could follow. */
#ifndef TESTS_DIGESTS_H
#define TESTS_DIGESTS_H

#include "support/oracle.h"

typedef struct page_job {
    pattern kind;
    cartsum_type type;
    size_t array_count, length, skip, k;
    cartsum_order order;
    bool traced;
} page_job;

/* Between them, these give threads every kind of work. */
enum { LONG_JOB_COUNT = 11 };
extern const page_job long_jobs[LONG_JOB_COUNT];

uint64_t digest_of_page(const page_job *work, size_t threads);

/* Goes on from an earlier hash, or 0. `bytes` is a multiple of 4. */
uint64_t hash_bytes(uint64_t hash, const void *data, size_t bytes);

#endif
