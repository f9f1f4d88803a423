/* Checking the default method's answers against a ranking, bit for bit. */
#ifndef TESTS_COMPARE_H
#define TESTS_COMPARE_H

#include "support/oracle.h"

/* `got` equals the truth's ranks from skip + 1 on; its rows too, if `traced`. */
void check_same(const ranking *truth, size_t skip, const ranking *got, bool traced);

/* One page by cartsum_top: sorted and unsorted, each with and without tuples. */
void check_top(const test_case *problem, const ranking *truth, size_t skip, size_t k);

/* Seeded pages, stream batches, k-th values and counts, mixed on one solver. `truth` may be only
 * the first ranks. */
void check_solver(const test_case *problem, const ranking *truth, uint64_t seed, int queries);

/* Both of those, for far more tuples than k, so that nodes stay prefixes and frontiers matter. It
 * frees the case. */
void check_first_ranks_of(test_case *problem, uint64_t seed, size_t k);

#endif
