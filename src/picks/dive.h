/* A short cut for when at least k sets meet the relaxation's bound exactly.
 *
 * That happens when values are proportional to weights, as in subset sum. Bounds then rule out no
 * option, and the steps of finishing would fill a whole table. But such sets are so many that a
 * depth-first search with bounds alone soon finds the first k, dead ends and all. */
#ifndef CS_PICKS_DIVE_H
#define CS_PICKS_DIVE_H

#include "picks/paths.h"

/* No allowed set may cost less than `bound`. Sets *found, and lists the first k sets, if it finds
 * that many at that cost within a few times the work of making the graph and writing them. */
bool cs_dive(cs_context *context, const cs_graph *graph, cs_cost price, cs_cost bound, size_t k,
             cs_set_paths *paths, bool *found);

#endif
