/* The band engine's tree. Each node holds a sorted prefix of its sums, which grows on demand.
 *
 * Building gives every node its two least sums and nothing else, so a subtree that contributes
 * only its minimum costs nothing more. A node gets its `growth` when it is first asked for a third.
 */
#ifndef CS_ENGINE_TREE_H
#define CS_ENGINE_TREE_H

#include "base/problem.h"
#include "engine/band.h"

/* Sorted keys. A tag is a position in a leaf, and an origin in any other node. */
typedef struct cs_sums {
    cs_tagged items;
    uint32_t count;
    uint32_t capacity; /* 0 while the items are not its own */
} cs_sums;

typedef struct cs_growth {
    cs_cut done;          /* the cells that the node's sums came from */
    cs_sample samples[2]; /* older and newer counts of its staircase */
    cs_sums untallied;    /* a tallied leaf's keys, one for each element */
    uint32_t *table;      /* the positions of its first table_rows tuples */
    uint32_t table_rows, table_capacity;
} cs_growth;

/* Nodes lie in preorder. */
typedef struct cs_node {
    cs_sums sums;
    uint64_t *weights; /* in a tallied tree, as cs_stair describes */
    cs_growth *growth;
    cs_key first[2];
    uint32_t begin; /* its arrays are begin to begin + width - 1 */
    uint32_t width : 31;
    uint32_t complete : 1; /* it holds all of its sums */
} cs_node;

typedef struct cs_mode {
    bool traced;  /* tuples can be recovered */
    bool tallied; /* a run of equal sums is one key with a weight: see tally.h */
} cs_mode;

typedef struct cs_page_scratch cs_page_scratch;

typedef struct cs_tree {
    cs_context *context;
    const cs_problem *problem;
    cs_arithmetic arithmetic;
    const cs_kernels *kernels;
    cs_mode mode;
    cs_node *root;
    cs_key greatest;   /* of all sums */
    bool suspect;      /* the input has a NaN, or may have opposite infinities or overflow */
    bool spine_failed; /* a spine was tried and did not serve */

    /* Shared by all nodes: a node uses them only after its children have grown. */
    cs_bands bands;
    cs_cut safe, cuts[2];
    cs_sums band;

    cs_cut page_end, page_bound; /* where the last page ended, and the safe cut at that time */
    uint32_t *best_positions;    /* the first tuple */
    uint64_t rows_written;
    struct cs_tree *twin; /* untallied, for a tallied tree to look its early tuples up in */
    cs_page_scratch *scratch;
    size_t scratch_count;
} cs_tree;

/* Reads the input once. What the context holds already is kept through rebuilds.
 * If that leaves the tree `suspect`, check the values before any query. */
bool cs_tree_build(cs_tree *tree, cs_context *context, const cs_problem *problem, cs_mode mode);

/* Drops all work, and builds again in another mode. */
bool cs_tree_rebuild(cs_tree *tree, cs_mode mode);

/* Gives the node its growth, if it has none. */
bool cs_node_wake(cs_tree *tree, cs_node *node);

/* Makes room for `count` sums and their padding, keeping those it has. */
bool cs_sums_reserve(cs_context *context, cs_sums *sums, uint64_t count, bool tagged);

static inline bool cs_is_leaf(const cs_node *node) { return node->width == 1; }

static inline cs_node *cs_child(cs_node *node, int side) {
    return side == 0 ? node + 1 : node + (size_t)(node->width / 2) * 2;
}

static inline cs_key cs_last_key(const cs_node *node) {
    return node->sums.items.keys[node->sums.count - 1];
}

/* The staircase of what the children hold now. Growing either child outdates it. */
static inline cs_stair cs_node_stair(const cs_tree *tree, cs_node *node, bool weighted) {
    const cs_node *left = cs_child(node, 0);
    const cs_node *right = cs_child(node, 1);
    return (cs_stair){tree->arithmetic,
                      {left->sums.items.keys, right->sums.items.keys},
                      {left->sums.count, right->sums.count},
                      false,
                      {weighted ? left->weights : NULL, weighted ? right->weights : NULL}};
}

#endif
