/* Recovering tuples from a tallied tree, where a key stands for many. */
#ifndef CS_ENGINE_TALLIED_ROWS_H
#define CS_ENGINE_TALLIED_ROWS_H

#include "engine/tree.h"

/* Writes `count` of the tuples whose sum is `sum`, from the offset-th of them on. */
bool cs_write_tied_rows(cs_tree *tree, cs_key sum, uint64_t offset, size_t count, uint32_t *out);

#endif
