#include "support/digests.h"

#include <string.h>

#include "support/check.h"

const page_job long_jobs[] = {
    {UNIFORM, CARTSUM_F64, 4, 300, 0, 1000000, CARTSUM_SORTED, false},
    {NEGATIVES, CARTSUM_I64, 9, 20, 77777, 500000, CARTSUM_SORTED, true},
    {SOME_TIES, CARTSUM_F64, 3, 400, 5, 400000, CARTSUM_SORTED, true},
    {UNIFORM, CARTSUM_F64, 2, 70000, 12345, 2200000, CARTSUM_UNSORTED, true},
    {SKEWED, CARTSUM_F64, 10, 8, 0, 300000, CARTSUM_UNSORTED, true},
    {SKEWED, CARTSUM_F64, 10, 8, 3, 400000, CARTSUM_SORTED, true},
    {SOME_TIES, CARTSUM_I64, 12, 40, 1000000000, 2200000, CARTSUM_SORTED, false},
    {ALL_EQUAL, CARTSUM_I64, 2, 2000, 1, 300000, CARTSUM_SORTED, true},
    /* Threads also read long arrays, list a node's sums and cut. */
    {NEGATIVES, CARTSUM_F64, 3, 1500001, 0, 50, CARTSUM_SORTED, true},
    {UNIFORM, CARTSUM_F64, 16, 12, 3000001, 5000, CARTSUM_SORTED, true},
    {UNIFORM, CARTSUM_I64, 4, 1000, 40000000001, 100, CARTSUM_SORTED, true},
};

uint64_t hash_bytes(uint64_t hash, const void *data, size_t bytes) {
    for (size_t at = 0; at < bytes; at += sizeof(uint32_t)) {
        uint32_t word = 0;
        memcpy(&word, (const char *)data + at, sizeof word);
        hash = (hash ^ hash >> 29) * 1099511628211 + word + 1;
    }
    return hash;
}

uint64_t digest_of_page(const page_job *work, size_t threads) {
    test_case problem = square_case(3, work->kind, work->type, work->array_count, work->length);
    problem.options.threads = threads;
    problem.options.order = work->order;
    problem.options.direction = work->skip % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    ranking got = new_ranking(work->k, work->traced ? work->array_count : 0);
    CHECK(cartsum_top(&problem.input, work->skip, work->k, &problem.options, got.values,
                      work->traced ? got.indices : NULL, NULL, NULL) == CARTSUM_OK);
    uint64_t hash = hash_bytes(0, got.values, got.count * sizeof *got.values);
    hash = hash_bytes(hash, got.indices, got.count * got.width * sizeof *got.indices);
    free_ranking(&got);
    free_case(&problem);
    return hash;
}
