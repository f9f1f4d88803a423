/* A leaf lists the least keys of one array. It grows by filtering the array for the keys between
 * its last one and a bound, and sorting only those.
 *
 * The array is the caller's, and another thread may change it. So a leaf checks that what it has
 * read goes on from its list, and stays within the extremes that the tree was checked with. */
#ifndef CS_ENGINE_LEAF_H
#define CS_ENGINE_LEAF_H

#include "engine/grow.h"

/* Reads the array, notes its greatest key, and gives the node at least its two least. */
bool cs_leaf_start(cs_tree *tree, cs_node *leaf);

bool cs_leaf_grow(cs_tree *tree, cs_node *leaf, cs_demand demand);

#endif
