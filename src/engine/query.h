/* The questions that a tree answers. The root never lists its sums: it only cuts its staircase. */
#ifndef CS_ENGINE_QUERY_H
#define CS_ENGINE_QUERY_H

#include "engine/tree.h"

bool cs_tree_page(cs_tree *tree, const cs_page *page);

/* The key of a rank that exists. */
bool cs_tree_kth(cs_tree *tree, uint64_t rank, cs_key *key);

/* How many keys are at most `limit`, or CS_TOO_MANY. */
bool cs_tree_count(cs_tree *tree, cs_key limit, uint64_t *count);

#endif
