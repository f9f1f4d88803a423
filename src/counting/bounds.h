/* Guaranteed bounds on a count, to a given ratio.
 *
 * The count is enclosed by two on fine lattices. Those are rounded outward to a coarse grid and
 * tallied, and the grid is refined by what the ratio still lacks. The exact count is tried beside
 * that, for a share of the cost. */
#ifndef CS_COUNTING_BOUNDS_H
#define CS_COUNTING_BOUNDS_H

#include "base/problem.h"
#include "counting/big.h"

typedef struct cs_bounds {
    cs_big low, high; /* long enough for all tuples */
    bool tied;        /* sums at or very near the limit kept them farther apart than was asked */
} cs_bounds;

/* The problem's values have been checked, and can't change. */
bool cs_count_bounds(cs_context *context, const cs_problem *problem, cs_key limit, double bits,
                     cs_bounds *bounds);

#endif
