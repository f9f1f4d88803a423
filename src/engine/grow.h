/* Growing nodes.
 *
 * A node's children list only their first sums, so its staircase is a corner of the true one. The
 * frontier is the earlier of the last cells of its first row and first column, and no unknown cell
 * comes before it. Growing the child that sets the frontier, until enough cells are known, is the
 * paper's concatenation selection. */
#ifndef CS_ENGINE_GROW_H
#define CS_ENGINE_GROW_H

#include "engine/tree.h"

/* Up to here a node grows one sum at a time, which is cheaper than cuts. */
enum { CS_STEPPED_SUMS = 64 };

/* At least `least` sums, then more until one is past `limit` or there are `most`. The count keeps a
 * wrong limit or a huge tie from running away; the limit keeps overshoot from compounding. */
typedef struct cs_demand {
    uint64_t least, most;
    cs_key limit;
    /* A run-length node counts keys, and a few keys may stand for all that a query needs. It stops
     * early once it has so many tuples. */
    uint64_t tuples;
} cs_demand;

static inline cs_demand cs_demand_count(const cs_tree *tree, uint64_t count) {
    return (cs_demand){count, count, cs_worst_key(tree->arithmetic), CS_TOO_MANY};
}

/* Whether so many sums, which go up to `last`, are enough. */
static inline bool cs_meets(const cs_tree *tree, uint64_t count, cs_key last, cs_demand demand) {
    return count >= demand.most ||
           (count >= demand.least && cs_less(tree->arithmetic, demand.limit, last));
}

static inline bool cs_is_met(const cs_tree *tree, const cs_node *node, cs_demand demand) {
    uint64_t count = node->sums.count;
    return node->complete || cs_meets(tree, count, cs_last_key(node), demand) ||
           (tree->kind == CS_RUN_LENGTH_TREE && node->weights[count] >= demand.tuples);
}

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
