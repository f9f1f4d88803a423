/* Binary min-heaps in an array, ordered by (key, tag). Position i has children 2i + 1 and 2i + 2.
 */
#ifndef CS_STRUCTURES_BINARY_HEAP_H
#define CS_STRUCTURES_BINARY_HEAP_H

#include "structures/items.h"

/* Linear time; fails only when cancelled. */
bool cs_binary_heapify(cs_context *context, cs_items items);

bool cs_binary_heap_push(cs_context *context, cs_item_list *heap, cs_item item);

/* Removes the least item of a heap that is not empty. */
cs_item cs_binary_heap_pop(cs_item_list *heap);

#endif
