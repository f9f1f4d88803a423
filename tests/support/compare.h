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

#endif
