/* Binary min-heaps of items, ordered by (key, tag). */
#ifndef CS_STRUCTURES_BINARY_HEAP_H
#define CS_STRUCTURES_BINARY_HEAP_H

#include "structures/items.h"

/* Linear time; fails only when cancelled. */
bool cs_binary_heapify(cs_context *context, cs_items items);

bool cs_binary_heap_push(cs_context *context, cs_item_list *heap, cs_item item);

/* Removes the least item of a heap that is not empty. */
cs_item cs_binary_heap_pop(cs_item_list *heap);

#endif
