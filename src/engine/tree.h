/* The tree of sums. The arrays are its leaves, and each node lists the first of its sums in order.
 * A node's list comes from the staircase of its children's lists, and grows on demand.
 *
 * Building gives every node its two least sums and nothing else, so a subtree that contributes
 * only its minimum costs nothing more. */
#ifndef CS_ENGINE_TREE_H
#define CS_ENGINE_TREE_H

#include "base/validate.h"
#include "staircase/pager.h"

typedef enum cs_tree_kind {
    CS_PLAIN_TREE,
    CS_TAGGED_TREE,    /* each sum remembers where it came from, so tuples can be recovered */
    CS_RUN_LENGTH_TREE /* a run of equal sums is one key with a weight: see run_lengths.h */
} cs_tree_kind;

/* Sorted keys. A tag is a position in a leaf, and an origin in any other node. */
typedef struct cs_sums {
    cs_tagged items;
    uint32_t count;
    uint32_t capacity; /* 0 while the items are not its own */
} cs_sums;

/* What a node gets when it is first asked for a third sum, or for a table of tuples. */
typedef struct cs_node_state {
    cs_cut listed;             /* the cells that the node's sums came from */
    cs_growth_point growth[2]; /* older and newer counts of its staircase */
    uint32_t *table;           /* the positions of its first table_rows tuples */
    uint32_t table_rows, table_capacity;
} cs_node_state;

/* Nodes lie in preorder. In the place of a later twin, only twin_distance is set: see twins.h. */
typedef struct cs_node {
    cs_sums sums;
    uint64_t *weights; /* in a run-length tree, as cs_stair describes */
    cs_node_state *state;
    cs_key first[2]; /* its two least sums, and its list until that is longer */
    uint32_t begin;  /* its arrays are begin to begin + width - 1 */
    uint32_t width;
    uint32_t twin_distance; /* back to the node that stands for it, or 0 */
    bool complete;          /* it lists all of its sums */
    bool has_whole_tie;     /* a leaf lists every value that equals its last */
} cs_node;

/* What the first pass over an array found. */
typedef struct cs_array_summary {
    cs_node *leaf;
    cs_key greatest;
    cs_key *minima; /* NULL, or the least key of each block */
} cs_array_summary;

static inline size_t cs_block_count(size_t length) {
    return (length + CS_VALUE_BLOCK - 1) / CS_VALUE_BLOCK;
}

typedef struct cs_tree {
    cs_context *context;
    const cs_problem *problem;
    cs_arithmetic arithmetic;
    const cs_kernels *kernels;
    cs_tree_kind kind;
    bool exact_ties; /* its nodes list equal sums in the order of their tuples */
    cs_node *root;
    cs_key greatest; /* of all sums */
    cs_array_summary *summaries;
    size_t min_summarised_length; /* an array this long keeps its minima */
    bool has_minima;              /* they were all found before the leaves were built */

    /* Shared by all nodes: a node uses them only after its children have grown. */
    cs_walker walker;
    cs_cut known, cuts[2];
    cs_buffer band;
    cs_pager *pager; /* NULL until a node grows on several threads */

    uint32_t *best_positions; /* the first tuple */
    uint64_t rows_written;
} cs_tree;

/* Fails for a value that is bad, or else has changed since it was first read. */
static inline bool cs_fail_tree(const cs_tree *tree) {
    cs_fail_values(tree->context, tree->problem);
    return false;
}

/* Gives the node its state, if it has none. */
bool cs_node_make_state(cs_tree *tree, cs_node *node);

/* Finds the cut of what a node lists, before it first grows by steps or bands. */
bool cs_node_find_cut(cs_tree *tree, cs_node *node);

static inline bool cs_has_cut(const cs_node *node) {
    return node->state && node->state->listed.edge_count > 0;
}

/* Makes room for `count` sums and their padding, keeping those that the node has. */
bool cs_node_widen(cs_tree *tree, cs_node *node, uint64_t count);

static inline bool cs_node_reserve(cs_tree *tree, cs_node *node, uint64_t count) {
    return count <= node->sums.capacity || cs_node_widen(tree, node, count);
}

static inline bool cs_is_leaf(const cs_node *node) { return node->width == 1; }

static inline size_t cs_left_width(const cs_node *node) { return cs_middle(0, node->width); }

static inline cs_node *cs_child(cs_node *node, int side) {
    cs_node *place = side == 0 ? node + 1 : node + 2 * cs_left_width(node);
    return place - place->twin_distance;
}

/* The first array on one side of a node. A child that begins earlier is there as a twin. */
static inline size_t cs_side_begin(const cs_node *node, int side) {
    return node->begin + (side == 0 ? 0 : cs_left_width(node));
}

static inline bool cs_is_own_child(cs_node *node, int side) {
    return cs_child(node, side)->begin == cs_side_begin(node, side);
}

static inline cs_key cs_last_key(const cs_node *node) {
    return node->sums.items.keys[node->sums.count - 1];
}

/* The origin of the second least sum of two nodes; a tie goes to the first row. */
static inline uint64_t cs_second_origin(cs_arithmetic arithmetic, const cs_node *left,
                                        const cs_node *right) {
    bool down = left->sums.count > 1 &&
                (right->sums.count < 2 ||
                 cs_less(arithmetic, cs_combine(arithmetic, left->first[1], right->first[0]),
                         cs_combine(arithmetic, left->first[0], right->first[1])));
    return cs_origin(down, !down && right->sums.count > 1);
}

/* The staircase of what the children list now. Growing either child outdates it. */
static inline cs_stair cs_node_stair(const cs_tree *tree, cs_node *node) {
    const cs_node *left = cs_child(node, 0);
    const cs_node *right = cs_child(node, 1);
    return (cs_stair){tree->arithmetic,
                      {left->sums.items.keys, right->sums.items.keys},
                      {left->sums.count, right->sums.count},
                      false,
                      {left->weights, right->weights}};
}

/* What a node is asked for: at least `min_count` sums, then more until one is past `limit` or there
 * are `max_count`. The count bounds the work if the limit is wrong or in a huge tie. The limit
 * keeps each level of the tree from multiplying the overshoot of the one above. */
typedef struct cs_demand {
    uint64_t min_count, max_count;
    cs_key limit;
    /* A run-length node counts keys, and a few keys may stand for all that a query needs. It stops
     * early once it has this many tuples. */
    uint64_t tuples;
} cs_demand;

static inline cs_demand cs_demand_count(const cs_tree *tree, uint64_t count) {
    return (cs_demand){count, count, cs_worst_key(tree->arithmetic), CS_TOO_MANY};
}

/* Whether this many sums, which go up to `last`, are enough. */
static inline bool cs_meets(const cs_tree *tree, uint64_t count, cs_key last, cs_demand demand) {
    return count >= demand.max_count ||
           (count >= demand.min_count && cs_less(tree->arithmetic, demand.limit, last));
}

static inline bool cs_is_met(const cs_tree *tree, const cs_node *node, cs_demand demand) {
    uint64_t count = node->sums.count;
    return node->complete || cs_meets(tree, count, cs_last_key(node), demand) ||
           (tree->kind == CS_RUN_LENGTH_TREE && node->weights[count] >= demand.tuples);
}

#endif
