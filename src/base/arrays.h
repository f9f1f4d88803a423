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

static inline size_t cs_grown_capacity(size_t count) { return count + count / 2 + 8; }

/* Makes room for `count` items, keeping those that are there. */
static inline bool cs_reserve(cs_context *context, void *array, size_t item_bytes, size_t *capacity,
                              size_t count) {
    if (count <= *capacity) return true;
    if (!cs_regrow(context, array, item_bytes, *capacity, cs_grown_capacity(count))) return false;
    *capacity = cs_grown_capacity(count);
    return true;
}

/* The same for items that must start as zeros, with no room to spare. */
static inline bool cs_reserve_zeros(cs_context *context, void *array, size_t item_bytes,
                                    size_t *capacity, size_t count) {
    if (count <= *capacity) return true;
    if (!cs_regrow(context, array, item_bytes, *capacity, count)) return false;
    char *items = NULL;
    memcpy(&items, array, sizeof items);
    memset(items + *capacity * item_bytes, 0, (count - *capacity) * item_bytes);
    *capacity = count;
    return true;
}

/* A new array of zeros. */
static inline void *cs_zeros(cs_context *context, size_t count, size_t item_bytes) {
    void *block = cs_arena_grow(context, NULL, 0, count * item_bytes);
    return block ? memset(block, 0, count * item_bytes) : NULL;
}

/* Scratch space whose contents need not survive growing; zero-initialise it. */
typedef struct cs_buffer {
    void *data;
    size_t bytes;
} cs_buffer;

/* A large block is freed first, not copied. */
static inline bool cs_buffer_reserve(cs_context *context, cs_buffer *buffer, size_t bytes) {
    if (buffer->data && bytes <= buffer->bytes) return true;
    size_t roomy = buffer->bytes + buffer->bytes / 2;
    if (bytes < roomy) bytes = roomy;
    cs_arena_free(context, buffer->data, buffer->bytes);
    buffer->data = cs_arena_take(context, bytes);
    buffer->bytes = buffer->data ? bytes : 0;
    return buffer->data != NULL;
}

#endif
