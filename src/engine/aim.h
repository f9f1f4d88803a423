/* Guessing how far from the least sum a rank lies, before any node has grown.
 *
 * The leaves' keys are moved to a coarse grid and convolved, which counts the sums within each
 * distance. The leaves then grow as far as that guess, and it is made again. A guess only steers:
 * no result depends on it. */
#ifndef CS_ENGINE_AIM_H
#define CS_ENGINE_AIM_H

#include "engine/tree.h"

typedef struct cs_aim {
    double
        distance; /* it should hold the rank, with a little to spare; infinite if none is known */
    bool at_tie;  /* it holds far more, since a long tie lies there */
    cs_growth_point near[2]; /* zeros, or about how many sums lie a little under it and over */
} cs_aim;

bool cs_take_aim(cs_tree *tree, uint64_t rank, cs_aim *aim);

#endif
