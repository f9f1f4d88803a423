/* A tree's first growth, when the distance that it must cover is known.
 *
 * Each node is visited once, children first, and lists its sums within that distance of its least,
 * and one more. It keeps no cut, and finds its own again if it is later asked for more. A wrong
 * distance only costs time: a node never lists a sum that an unknown one could precede. */
#ifndef CS_ENGINE_SPROUT_H
#define CS_ENGINE_SPROUT_H

#include "engine/tree.h"

/* The node needs no more than `most` sums. Not for run-length trees. */
bool cs_sprout(cs_tree *tree, cs_node *node, double distance, uint64_t most);

/* The same for its children, so that its staircase holds those sums. */
bool cs_sprout_children(cs_tree *tree, cs_node *node, double distance, uint64_t most);

#endif
