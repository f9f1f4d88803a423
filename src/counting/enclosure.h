/* Two counts on whole numbers that enclose a count of rounded sums or products.
 *
 * A tuple's computed value lies between its exact sums of two sets of scores: each value less, or
 * plus, its share of the tree's rounding. For a product the scores are logarithms. The margin goes
 * with each value, so a huge option that never matters costs no accuracy. The scores are then
 * rounded outward to a fine lattice. */
#ifndef CS_COUNTING_ENCLOSURE_H
#define CS_COUNTING_ENCLOSURE_H

#include "base/problem.h"
#include "counting/lattice.h"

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

#endif
