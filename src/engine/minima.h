/* The first pass over a long array keeps the least key of each block, so that a later pass can
 * skip the blocks that have nothing for it. */
#ifndef CS_ENGINE_MINIMA_H
#define CS_ENGINE_MINIMA_H

#include "engine/tree.h"

static inline size_t cs_block_count(size_t length) {
    return (length + CS_VALUE_BLOCK - 1) / CS_VALUE_BLOCK;
}

/* Chooses which arrays get minima, and finds them all now if that is worth several threads. */
bool cs_plan_minima(cs_tree *tree);

/* Gives an array its minima, if it has none yet, and finds its extremes from them. */
bool cs_read_long_array(cs_tree *tree, size_t array, cs_extremes *found);

#endif
