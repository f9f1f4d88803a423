/* Prefilling is a tree's first growth, up to an estimated distance from the least sum.
 *
 * Each node is visited once, children first, and lists its sums within that distance of its least,
 * and one more. It keeps no cut, and computes one if it is later asked for more. A wrong distance
 * only costs time: a node never lists a sum that an unknown one could precede. */
#ifndef CS_ENGINE_PREFILL_H
#define CS_ENGINE_PREFILL_H

#include "engine/tree.h"

/* The node needs no more than `max_count` sums. Not for run-length trees. */
bool cs_prefill(cs_tree *tree, cs_node *node, double distance, uint64_t max_count);

/* The same for its children, so that its staircase holds those sums. */
bool cs_prefill_children(cs_tree *tree, cs_node *node, double distance, uint64_t max_count);

#endif
