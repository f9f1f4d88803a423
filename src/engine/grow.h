/* Growing nodes, and making a node's staircase safe to cut.
 *
 * A node's children hold prefixes, so its staircase is a corner of the true one. The frontier is
 * the earlier of the last cells of its first row and first column, and no unknown cell comes before
 * it. Growing the child that sets the frontier is the paper's concatenation selection. */
#ifndef CS_ENGINE_GROW_H
#define CS_ENGINE_GROW_H

#include "engine/tree.h"

/* At least `least` sums, then more until one is past `limit` or there are `most`. The count keeps a
 * wrong limit or a huge tie from running away; the limit keeps overshoot from compounding. */
typedef struct cs_demand {
    uint64_t least, most;
    cs_key limit;
} cs_demand;

static inline bool cs_is_met(const cs_tree *tree, const cs_node *node, cs_demand demand) {
    uint64_t count = node->sums.count;
    return node->complete || count >= demand.most ||
           (count >= demand.least && cs_less(tree->arithmetic, demand.limit, cs_last_key(node)));
}

static inline cs_demand cs_demand_count(const cs_tree *tree, uint64_t count) {
    return (cs_demand){count, count, cs_worst_key(tree->arithmetic)};
}

bool cs_grow(cs_tree *tree, cs_node *node, cs_demand demand);

/* What to do next for the cut at a node's frontier to meet a demand. */
typedef struct cs_plan {
    cs_node *child; /* to grow; NULL when the cut meets the demand or holds every cell */
    cs_demand demand;
    cs_key frontier;
} cs_plan;

/* Sets tree->safe to the cut at the frontier, and plans. At the root of a tallied tree it counts
 * tuples, and elsewhere cells. */
bool cs_plan_growth(cs_tree *tree, cs_node *node, cs_demand demand, cs_plan *plan);

#endif
