/* Growing nodes.
 *
 * A node's children list only their first sums, so its staircase is a corner of the true one. The
 * frontier is the earlier of the last cells of its first row and first column, and no unknown cell
 * comes before it. Growing the child that sets the frontier, until enough cells are known, is the
 * paper's concatenation selection. */
#ifndef CS_ENGINE_GROW_H
#define CS_ENGINE_GROW_H

#include "engine/tree.h"

bool cs_grow(cs_tree *tree, cs_node *node, cs_demand demand);

/* ---- The steps of growing, which the root takes too ---- */

typedef struct cs_frontier {
    cs_node *child; /* that sets it; NULL when every cell is known */
    uint64_t origin;
    cs_key sum;
} cs_frontier;

/* With `exact_ties`, the known cells must be the first in the order of tuples. Without, any cells
 * will do for the last tie, which is enough for values. */
cs_frontier cs_find_frontier(const cs_tree *tree, cs_node *node, bool exact_ties);

/* The cut of the known cells of a union that is the node's one staircase. */
bool cs_cut_known(cs_context *context, const cs_union *sums, cs_frontier frontier, bool exact_ties,
                  cs_cut *known);

/* What to ask of the frontier's child, so that the `known` sums of a union come to meet a demand.
 * `growth` keeps how their number has grown. */
cs_demand cs_demand_of_child(const cs_union *sums, cs_frontier frontier, uint64_t known,
                             cs_demand demand, cs_growth_point growth[2]);

#endif
