/* Leaves: the least keys of one array, found by filtering it and sorting only what passes. */
#ifndef CS_ENGINE_LEAF_H
#define CS_ENGINE_LEAF_H

#include "engine/grow.h"

/* Reads the array, and gives the node at least its two least keys. */
bool cs_leaf_start(cs_tree *tree, cs_node *leaf, cs_extremes *range);

bool cs_leaf_grow(cs_tree *tree, cs_node *leaf, cs_demand demand);

#endif
