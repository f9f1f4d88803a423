/* The contract by brute force: list every tuple and sort. It shares no code with the library. */
#ifndef TESTS_ORACLE_H
#define TESTS_ORACLE_H

#include <stdbool.h>

#include "support/cases.h"

/* Sums in order, each with a row of `width` positions. */
typedef struct ranking {
    size_t count, width;
    value *values;
    uint32_t *indices;
} ranking;

/* Every tuple, in the contract's order. */
ranking rank_all(const test_case *problem);

/* The first k. Each node keeps only its own first k, so any number of arrays will do. */
ranking rank_first(const test_case *problem, size_t k);

/* Room for `count` results and no more, so that sanitizers see any overrun. */
ranking new_ranking(size_t count, size_t width);
void free_ranking(ranking *sums);

/* The contract's sum or product of one tuple. */
value tuple_value(const test_case *problem, const uint32_t *positions);

/* Whether `a` is strictly better than `b` in the problem's direction. */
bool is_better(const test_case *problem, value a, value b);

#endif
