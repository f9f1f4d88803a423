/* Working memory: counted against the limit, owned by the context, aligned to 16 bytes.
 * A failure is recorded in the context and returns NULL or false. */
#ifndef CS_BASE_MEMORY_H
#define CS_BASE_MEMORY_H

#include "base/context.h"

/* Blocks that can be freed one by one. Workers may call these. A failed resize keeps the block. */
void *cs_alloc(cs_context *context, size_t count, size_t item_bytes);
void *cs_resize(cs_context *context, void *block, size_t count, size_t item_bytes);
void cs_free(cs_context *context, void *block);
void cs_free_all(cs_context *context);

/* As cs_alloc, and zeroed. The system zeroes a large block's pages only as they are first used. */
void *cs_alloc_zeroed(cs_context *context, size_t count, size_t item_bytes);

/* Memory that lasts until the context closes; small sizes cost a pointer bump. Growing keeps the
 * contents. `block` is NULL or the result of an earlier call that asked for old_bytes. */
void *cs_arena_grow(cs_context *context, void *block, size_t old_bytes, size_t new_bytes);
void cs_arena_free(cs_context *context, void *block, size_t bytes); /* only large ones return */

/* Items up to this size are cut from a chunk, which is quick, but they are never given back. */
enum { CS_ARENA_ITEM_BYTES = 2048 };

/* A new block from the arena. */
static inline void *cs_arena_take(cs_context *context, size_t bytes) {
#ifndef CARTSUM_SEPARATE_BLOCKS
    if (bytes <= CS_ARENA_ITEM_BYTES && !context->lock && bytes + 16 <= context->arena_bytes) {
        bytes = (bytes + 15) / 16 * 16;
        context->arena += bytes;
        context->arena_bytes -= bytes;
        return context->arena - bytes;
    }
#endif
    return cs_arena_grow(context, NULL, 0, bytes);
}

/* cs_free_work frees every block, the arena's too, but those marked by cs_keep or cs_keep_all. */
void cs_keep(void *block);
void cs_keep_all(cs_context *context);
void cs_free_work(cs_context *context);

/* The limit in force. Finding the default takes some microseconds, once. */
size_t cs_memory_limit(cs_context *context);

/* Whether so many bytes of scratch space, which only save time, are a small part of the limit. */
bool cs_fits_easily(cs_context *context, uint64_t bytes);

/* Fails at once, saying what was needed, unless this many more bytes fit under the limit. */
bool cs_afford(cs_context *context, double bytes);

/* The same for results that the caller keeps, which may take as much again. With no limit set, they
 * must also fit in the memory that is free now. */
bool cs_afford_results(cs_context *context, double bytes);

/* A size for a message, such as "12.5 GB". */
typedef struct cs_size_text {
    char text[32];
} cs_size_text;

cs_size_text cs_describe_bytes(double bytes);

#endif
