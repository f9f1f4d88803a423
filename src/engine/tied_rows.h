/* Recovering tuples from a run-length tree, where a key stands for many.
 *
 * The tuples of one sum lie along the edge of a node's staircase, row by row, and each cell there
 * pairs a range of left ranks with a range of right ranks. Walking that edge is slow for a node
 * with many keys, and a leaf has no positions, so those ranks come from a tagged tree of the same
 * input. */
#ifndef CS_ENGINE_TIED_ROWS_H
#define CS_ENGINE_TIED_ROWS_H

#include "engine/tree.h"

/* Writes the rows of a sorted page that has its values. `offset` tuples of its first value come
 * before it. The root's children list every sum that it uses. */
bool cs_write_tied_rows(cs_tree *runs, cs_tree *tagged, const cs_page *page, uint64_t offset);

#endif
