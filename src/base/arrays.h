/* Arrays that grow, in memory that lasts as long as the context. */
#ifndef CS_BASE_ARRAYS_H
#define CS_BASE_ARRAYS_H

#include <string.h>

#include "base/memory.h"

/* Moves an array from one capacity to a greater one. `array` is the address of its pointer. */
static inline bool cs_regrow(cs_context *context, void *array, size_t item_bytes, size_t old_count,
                             size_t new_count) {
    void *block = NULL;
    memcpy(&block, array, sizeof block);
    block = cs_arena_grow(context, block, old_count * item_bytes, new_count * item_bytes);
    if (block) memcpy(array, &block, sizeof block);
    return block != NULL;
}

static inline size_t cs_roomy(size_t count) { return count + count / 2 + 8; }

/* Makes room for `count` items, keeping those that are there. */
static inline bool cs_make_room(cs_context *context, void *array, size_t item_bytes,
                                size_t *capacity, size_t count) {
    if (count <= *capacity) return true;
    if (!cs_regrow(context, array, item_bytes, *capacity, cs_roomy(count))) return false;
    *capacity = cs_roomy(count);
    return true;
}

/* A new array of zeros. */
static inline void *cs_zeros(cs_context *context, size_t count, size_t item_bytes) {
    void *block = cs_arena_grow(context, NULL, 0, count * item_bytes);
    return block ? memset(block, 0, count * item_bytes) : NULL;
}

#endif
