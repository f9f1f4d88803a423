/* A leaf lists the least keys of one array. It grows by filtering the array for the keys between
 * its last one and a bound, and sorting only those. A long array's first pass kept the least key
 * of each block, so a filter passes by the blocks that have nothing for it.
 *
 * The array is the caller's, and another thread may change it. So a leaf checks that what it has
 * read goes on from its list, and stays within the extremes that the tree was checked with. */
#ifndef CS_ENGINE_LEAF_H
#define CS_ENGINE_LEAF_H

#include "engine/tree.h"

bool cs_leaf_grow(cs_tree *tree, cs_node *leaf, cs_demand demand);

/* Lists the keys within a limit and the one after them, or about `max_count` keys if that is fewer.
 * Unlike cs_leaf_grow, it takes few extra keys for later requests. The leaf must have fewer so far,
 * and not be in a run-length tree. */
bool cs_leaf_reach(cs_tree *tree, cs_node *leaf, cs_key limit, size_t max_count);

/* Finds the first position of one of the array's keys, at `from` or after. */
bool cs_leaf_find(const cs_tree *tree, const cs_node *leaf, cs_key key, size_t from,
                  uint64_t *position);

#endif
