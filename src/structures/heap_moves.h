/* The two moves of a binary min-heap, for any kind of item. Position i has children 2i + 1 and
 * 2i + 2. Both moves shift a hole rather than swapping, and write the item once at the end.
 *
 * A file defines these, and then includes this one:
 *
 *     heap_item, heap_array                                    two types
 *     heap_item heap_get(heap_array, size_t at)
 *     void heap_set(heap_array, size_t at, heap_item)
 *     bool heap_precedes(heap_array, heap_item a, heap_item b) */
#ifndef CS_STRUCTURES_HEAP_MOVES_H
#define CS_STRUCTURES_HEAP_MOVES_H

/* Puts an item at `hole` or above it. With the heap's size for `hole`, that adds one. */
static inline void sift_up(heap_array heap, size_t hole, heap_item item) {
    for (; hole > 0; hole = (hole - 1) / 2) {
        heap_item parent = heap_get(heap, (hole - 1) / 2);
        if (!heap_precedes(heap, item, parent)) break;
        heap_set(heap, hole, parent);
    }
    heap_set(heap, hole, item);
}

/* Puts an item at `hole` or below it. With 0 for `hole`, that replaces the least. */
static inline void sift_down(heap_array heap, size_t size, size_t hole, heap_item item) {
    for (size_t child = 2 * hole + 1; child < size; hole = child, child = 2 * hole + 1) {
        if (child + 1 < size)
            child += heap_precedes(heap, heap_get(heap, child + 1), heap_get(heap, child));
        if (!heap_precedes(heap, heap_get(heap, child), item)) break;
        heap_set(heap, hole, heap_get(heap, child));
    }
    heap_set(heap, hole, item);
}

#endif
