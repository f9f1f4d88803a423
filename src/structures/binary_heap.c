/* Sifting moves a hole rather than swapping, and writes the item once at the end. */
#include "structures/binary_heap.h"

static bool before(cs_item a, cs_item b) {
    return (a.key < b.key) | ((a.key == b.key) & (a.tag < b.tag));
}

static void sift_down(cs_items heap, size_t hole, cs_item item) {
    for (size_t child = 2 * hole + 1; child < heap.count; child = 2 * hole + 1) {
        if (child + 1 < heap.count) {
            child += before(cs_items_get(heap, child + 1), cs_items_get(heap, child));
        }
        if (!before(cs_items_get(heap, child), item)) break;
        cs_items_set(heap, hole, cs_items_get(heap, child));
        hole = child;
    }
    cs_items_set(heap, hole, item);
}

bool cs_binary_heapify(cs_context *context, cs_items items) {
    for (size_t at = items.count / 2; at-- > 0;) {
        sift_down(items, at, cs_items_get(items, at));
        if (!cs_tick(context, 4)) return false;
    }
    return true;
}

bool cs_binary_heap_push(cs_context *context, cs_item_list *heap, cs_item item) {
    size_t hole = heap->items.count;
    if (!cs_item_list_push(context, heap, item)) return false;
    while (hole > 0) {
        size_t parent = (hole - 1) / 2;
        if (!before(item, cs_items_get(heap->items, parent))) break;
        cs_items_set(heap->items, hole, cs_items_get(heap->items, parent));
        hole = parent;
    }
    cs_items_set(heap->items, hole, item);
    return true;
}

cs_item cs_binary_heap_pop(cs_item_list *heap) {
    cs_item least = cs_items_get(heap->items, 0);
    cs_item last = cs_item_list_pop(heap);
    sift_down(heap->items, 0, last);
    return least;
}
