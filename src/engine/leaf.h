/* A leaf lists the least keys of one array. It grows by filtering the array for the keys between
 * its last one and a bound, and sorting only those. A long array's first reading kept the least key
 * of each block, so a filter passes by the blocks that have nothing for it.
 *
 * The array is the caller's, and another thread may change it. So a leaf checks that what it has
 * read goes on from its list, and stays within the extremes that the tree was checked with. */
#ifndef CS_ENGINE_LEAF_H
#define CS_ENGINE_LEAF_H

#include "engine/grow.h"

bool cs_leaf_grow(cs_tree *tree, cs_node *leaf, cs_demand demand);

/* Lists the keys within a limit and the one after them, or about `most` keys if that is fewer. It
 * takes little more than that, where cs_leaf_grow expects to be asked again. The leaf has fewer so
 * far, and is not in a run-length tree. */
bool cs_leaf_reach(cs_tree *tree, cs_node *leaf, cs_key limit, size_t most);

/* Finds the first position of one of the array's keys, at `from` or after. */
bool cs_leaf_find(const cs_tree *tree, const cs_node *leaf, cs_key key, size_t from,
                  uint64_t *position);

#endif
