/* The tree of sums. The arrays are its leaves, and each node lists the first of its sums in order.
 * A node's list comes from the staircase of its children's lists, and grows on demand.
 *
 * Building gives every node its two least sums and nothing else, so a subtree that contributes
 * only its minimum costs nothing more. */
#ifndef CS_ENGINE_TREE_H
#define CS_ENGINE_TREE_H

#include "base/problem.h"
#include "staircase/walk.h"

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

/* Nodes lie in preorder. */
typedef struct cs_node {
    cs_sums sums;
    uint64_t *weights; /* in a run-length tree, as cs_stair describes */
    cs_node_state *state;
    cs_key first[2]; /* where its sums are until it has more than two */
    uint32_t begin;  /* its arrays are begin to begin + width - 1 */
    uint32_t width : 30;
    uint32_t complete : 1;      /* it lists all of its sums */
    uint32_t has_whole_tie : 1; /* a leaf lists every value that equals its last */
} cs_node;

typedef struct cs_tree {
    cs_context *context;
    const cs_problem *problem;
    cs_arithmetic arithmetic;
    const cs_kernels *kernels;
    cs_tree_kind kind;
    bool exact_ties; /* its nodes list equal sums in the order of their tuples */
    cs_node *root;
    cs_key greatest;       /* of all sums */
    cs_key *greatest_keys; /* of each array */

    /* Shared by all nodes: a node uses them only after its children have grown. */
    cs_walker walker;
    cs_cut known, cuts[2];
    cs_buffer band;

    uint32_t *best_positions; /* the first tuple */
    uint64_t rows_written;
} cs_tree;

/* Reads the input once, and checks its values. */
bool cs_tree_build(cs_tree *tree, cs_context *context, const cs_problem *problem,
                   cs_tree_kind kind);

/* Gives the node its state, if it has none. */
bool cs_node_make_state(cs_tree *tree, cs_node *node);

/* Makes room for `count` sums and their padding, keeping those that the node has. */
bool cs_node_reserve(cs_tree *tree, cs_node *node, uint64_t count);

static inline bool cs_is_leaf(const cs_node *node) { return node->width == 1; }

static inline size_t cs_left_width(const cs_node *node) { return cs_middle(0, node->width); }

static inline cs_node *cs_child(cs_node *node, int side) {
    return side == 0 ? node + 1 : node + 2 * cs_left_width(node);
}

static inline cs_key cs_last_key(const cs_node *node) {
    return node->sums.items.keys[node->sums.count - 1];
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

#endif
