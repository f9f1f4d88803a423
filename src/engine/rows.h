/* Turning origins into rows of positions.
 *
 * A node whose few sums appear in many results keeps a table of its tuples, so a row is usually two
 * block copies. Other nodes pass a block of ranks down to their children. */
#ifndef CS_ENGINE_ROWS_H
#define CS_ENGINE_ROWS_H

#include "engine/tree.h"
#include "engine/tuning.h"

/* This many rows stay in the L1 cache while their columns are filled. */
static inline size_t cs_block_rows(size_t width) {
    return cs_min(MAX_BLOCK_ROWS, 1 + 4096 / width);
}

/* Extends the tables under a node that are worth it for `count` more rows. Call after growing. */
bool cs_prepare_rows(cs_tree *tree, cs_node *node, size_t count);

/* Write a node's tuples as rows `stride` apart: those of some origins, or of its ranks (from 0)
 * from `first` on. They change nothing, so workers may call them. */
void cs_write_rows(const cs_tree *tree, cs_node *node, const uint64_t *origins, size_t count,
                   uint32_t *rows, size_t stride);
void cs_write_ranks(const cs_tree *tree, cs_node *node, uint64_t first, size_t count,
                    uint32_t *rows, size_t stride);

#endif
