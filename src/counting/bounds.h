/* Guaranteed bounds on a count, to a given ratio.
 *
 * The count is enclosed by two on fine lattices. Those are rounded outward to a coarse grid and
 * tallied, and the grid is refined until high / low meets the target. The exact count is tried
 * beside that, for a share of the cost. */
#ifndef CS_COUNTING_BOUNDS_H
#define CS_COUNTING_BOUNDS_H

#include "counting/lattice.h"

typedef struct cs_bounds {
    cs_big low, high; /* long enough for all tuples */
    bool tied;        /* sums at or very near the limit kept them farther apart than was asked */
} cs_bounds;

/* The problem's values have been checked, and can't change. */
bool cs_count_bounds(cs_context *context, const cs_problem *problem, cs_key limit, double bits,
                     cs_bounds *bounds);

/* ---- enclosure.c ---- */

/* The count is `sure`, and the sums of the lattice that are within the reach, if `has_sums`. */
typedef struct cs_enclosing_count {
    cs_lattice lattice;
    uint64_t reach;
    bool has_sums;
    cs_big sure;
} cs_enclosing_count;

/* counts[0] is at most the number of keys up to `limit`, and counts[1] at least. Some key is
 * greater than the limit. The problem's values have been checked, and can't change. Both last as
 * long as the context. */
bool cs_enclose(cs_context *context, const cs_problem *problem, cs_key limit,
                cs_enclosing_count counts[2]);

/* ---- rough_count.c ---- */

/* Adds a lower or an upper bound to `count`. It overwrites the lattice's weights. */
bool cs_add_rough_count(cs_context *context, cs_lattice *lattice, uint64_t reach, bool upper,
                        cs_big count);

#endif
