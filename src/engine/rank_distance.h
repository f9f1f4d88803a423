/* Estimating how far a rank lies from the least sum, before any node has grown.
 *
 * The leaves' keys are rounded to a coarse grid and convolved, which counts the sums within each
 * distance. The leaves then grow to the estimated distance, and the estimate is repeated. Its
 * accuracy affects only speed. */
#ifndef CS_ENGINE_RANK_DISTANCE_H
#define CS_ENGINE_RANK_DISTANCE_H

#include "engine/tree.h"

typedef struct cs_rank_distance {
    double distance;         /* with a small margin; infinite if unknown */
    bool at_tie;             /* a long tie there holds far more sums than the rank */
    cs_growth_point near[2]; /* zeros, or estimated counts just under and over it */
} cs_rank_distance;

bool cs_estimate_distance(cs_tree *tree, uint64_t rank, cs_rank_distance *estimate);

#endif
