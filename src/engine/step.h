/* Growing a small node by one sum: the least of the next cells of its few lines. It asks its
 * children for exactly what it needs, and leaves the same cut that bands would. */
#ifndef CS_ENGINE_STEP_H
#define CS_ENGINE_STEP_H

#include "engine/tree.h"

/* Adds at least one sum to a node that is not complete. Not for run-length trees. */
bool cs_step(cs_tree *tree, cs_node *node);

static inline void update_complete(cs_node *node) {
    const cs_node *left = cs_child(node, 0);
    const cs_node *right = cs_child(node, 1);
    node->complete =
        left->complete && right->complete &&
        node->state->listed.first_edge.count == (uint64_t)left->sums.count * right->sums.count;
}

#endif
