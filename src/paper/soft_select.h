/* Soft-Select, of Kaplan, Kozma, Zamir and Zwick: the k least items of a heap-ordered tree that is
 * never built in full, in O(k) soft heap operations. */
#ifndef CS_PAPER_SOFT_SELECT_H
#define CS_PAPER_SOFT_SELECT_H

#include "structures/soft_heap.h"

/* Inserts into the soft heap the children of the item with this tag. */
typedef bool (*cs_expand)(void *tree, uint64_t tag);

/* The heap starts with the tree's roots, and `candidates` with any items expanded earlier. Every
 * item expanded now joins them, and the k least of all (or all, if fewer) end up at their front. */
bool cs_soft_select(cs_soft_heap *heap, size_t k, cs_expand expand, void *tree,
                    cs_item_list *candidates);

#endif
