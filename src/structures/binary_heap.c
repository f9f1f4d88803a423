#include "structures/binary_heap.h"

typedef cs_item heap_item;
typedef cs_items heap_array;

static inline cs_item heap_get(cs_items heap, size_t at) { return cs_items_get(heap, at); }
static inline void heap_set(cs_items heap, size_t at, cs_item item) {
    cs_items_set(heap, at, item);
}

static inline bool heap_precedes(cs_items heap, cs_item a, cs_item b) {
    (void)heap;
    return (a.key < b.key) | ((a.key == b.key) & (a.tag < b.tag));
}

#include "structures/heap_moves.h"

bool cs_binary_heapify(cs_context *context, cs_items items) {
    for (size_t at = items.count / 2; at-- > 0;) {
        sift_down(items, items.count, at, cs_items_get(items, at));
        if (!cs_tick(context, 4)) return false;
    }
    return true;
}

bool cs_binary_heap_push(cs_context *context, cs_item_list *heap, cs_item item) {
    size_t hole = heap->items.count;
    if (!cs_item_list_push(context, heap, item)) return false;
    sift_up(heap->items, hole, item);
    return true;
}

cs_item cs_binary_heap_pop(cs_item_list *heap) {
    cs_item least = cs_items_get(heap->items, 0);
    cs_item last = cs_item_list_pop(heap);
    sift_down(heap->items, heap->items.count, 0, last);
    return least;
}
