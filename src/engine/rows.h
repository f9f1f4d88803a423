/* Turning origins into rows of positions.
 *
 * A node whose few sums appear in many results keeps a table of its tuples, so a row is usually two
 * block copies. Other nodes pass a block of ranks down to their children. */
#ifndef CS_ENGINE_ROWS_H
#define CS_ENGINE_ROWS_H

#include "engine/tree.h"

/* Extends the tables that pay for themselves over `count` more rows. Call it after growing. */
bool cs_prepare_rows(cs_tree *tree, size_t count);

/* Writes the tuples of the root's origins. It changes nothing, so workers may call it. */
void cs_write_rows(const cs_tree *tree, const uint64_t *origins, size_t count, uint32_t *rows);

#endif
