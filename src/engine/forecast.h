/* Refusing a hopeless query before it fills the memory.
 *
 * Histograms of each array's distances from its least key, convolved up the tree, count every
 * node's sums within a distance. Rounding distances down overcounts and rounding up undercounts,
 * so a refusal rests on bounds, not on a guess. */
#ifndef CS_ENGINE_FORECAST_H
#define CS_ENGINE_FORECAST_H

#include "engine/tree.h"

/* Fails if the demand on the root is sure to pass the memory limit, or to count past 2^63 - 1. */
bool cs_forecast(cs_tree *tree, cs_demand demand, cs_key frontier);

/* Record that a count, or a rank, passes 2^63 - 1. Both return false. */
bool cs_fail_count(cs_context *context);
bool cs_fail_rank(cs_context *context);

#endif
