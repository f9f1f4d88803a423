/* Arrays that are allocated together, checked once, and freed together. */
#ifndef CS_RULES_BLOCKS_H
#define CS_RULES_BLOCKS_H

#include "base/memory.h"

enum { CS_MAX_BLOCKS = 16 };

typedef struct cs_blocks {
    cs_context *context;
    void *taken[CS_MAX_BLOCKS];
    size_t count;
    bool has_failed;
} cs_blocks;

/* A zeroed array, or NULL from the first failure on. */
static inline void *cs_take_block(cs_blocks *blocks, size_t count, size_t item_bytes) {
    void *block = blocks->has_failed ? NULL : cs_alloc_zeroed(blocks->context, count, item_bytes);
    blocks->has_failed = !block;
    return blocks->taken[blocks->count++] = block;
}

static inline void cs_free_blocks(cs_blocks *blocks) {
    while (blocks->count > 0) cs_free(blocks->context, blocks->taken[--blocks->count]);
}

#endif
