#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "os/limits.h"
#include "os/pages.h"

struct cs_block {
    _Alignas(16) cs_block *next;
    cs_block *previous;
    size_t bytes; /* with this header */
    bool kept;
};

enum {
    /* Larger chunks take fewer allocations, and waste more at their ends. */
    ARENA_CHUNK_BYTES = 32768,
    /* Finding the default limit reads files, which would dominate a small job. */
    ALWAYS_AFFORDABLE_BYTES = 16 << 20
};

size_t cs_memory_limit(cs_context *context) {
    if (context->options.memory_limit == 0)
        context->options.memory_limit = cs_default_memory_limit();
    return context->options.memory_limit;
}

static bool fits(cs_context *context, double bytes) {
    double needed = (double)context->used_bytes + bytes;
    if (context->options.memory_limit == 0 && needed <= ALWAYS_AFFORDABLE_BYTES) return true;
    return needed <= (double)cs_memory_limit(context) && needed < (double)(SIZE_MAX / 2);
}

bool cs_fits_easily(cs_context *context, uint64_t bytes) {
    return (context->options.memory_limit == 0 && bytes <= ALWAYS_AFFORDABLE_BYTES) ||
           bytes <= cs_memory_limit(context) / 4;
}

cs_size_text cs_describe_bytes(double bytes) {
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++) bytes /= 1000;
    cs_size_text size;
    snprintf(size.text, sizeof size.text, "%.3g %s", bytes, units[unit]);
    return size;
}

static bool refuse(cs_context *context, double needed) {
    cs_size_text need = cs_describe_bytes(needed);
    cs_size_text limit = cs_describe_bytes((double)context->options.memory_limit);
    return cs_fail(context, CARTSUM_MEMORY_LIMIT,
                   "this needs %s %s of working memory, and the memory limit is %s",
                   strcmp(need.text, limit.text) == 0 ? "more than" : "at least", need.text,
                   limit.text);
}

bool cs_afford(cs_context *context, double bytes) {
    return fits(context, bytes) || refuse(context, (double)context->used_bytes + bytes);
}

bool cs_afford_results(cs_context *context, double bytes) {
    size_t limit = context->options.memory_limit;
    if (limit == 0 && bytes <= 2 * ALWAYS_AFFORDABLE_BYTES) return true;
    /* Linux grants more than is available, and then kills the process that uses it. */
    if (limit == 0) limit = cs_tighter(cs_default_memory_limit(), cs_available_memory());
    return bytes <= (double)limit ||
           cs_fail(context, CARTSUM_MEMORY_LIMIT,
                   "the results need %s of memory, and the memory limit is %s",
                   cs_describe_bytes(bytes).text, cs_describe_bytes((double)limit).text);
}

static void link_block(cs_context *context, cs_block *block, size_t bytes) {
    *block = (cs_block){context->blocks, NULL, bytes, false};
    if (block->next) block->next->previous = block;
    context->blocks = block;
    context->used_bytes += bytes;
}

static void unlink_block(cs_context *context, cs_block *block) {
    *(block->previous ? &block->previous->next : &context->blocks) = block->next;
    if (block->next) block->next->previous = block->previous;
    context->used_bytes -= block->bytes;
}

/* The caller's allocator runs in the caller's floating-point mode. */
static void release(const cartsum_allocator *allocator, cs_float_mode mode, cs_block *block) {
    if (!allocator->release) {
        free(block);
        return;
    }
    cs_float_mode own = cs_swap_float_mode(mode);
    allocator->release(allocator->context, block, block->bytes);
    cs_restore_float_mode(own);
}

static cs_block *reallocate(const cs_context *context, cs_block *old, size_t bytes, bool zeroed) {
    const cartsum_allocator *allocator = &context->options.allocator;
    if (!allocator->allocate) {
        cs_block *block = zeroed ? calloc(1, bytes) : realloc(old, bytes);
        if (block) cs_prefer_huge_pages(block, bytes);
        return block;
    }
    cs_float_mode own = cs_swap_float_mode(context->callers_mode);
    cs_block *block = allocator->allocate(allocator->context, bytes);
    cs_restore_float_mode(own);
    if (block && zeroed) memset(block, 0, bytes);
    if (block && old) {
        memcpy(block, old, old->bytes < bytes ? old->bytes : bytes);
        release(allocator, context->callers_mode, old);
    }
    return block;
}

static cs_block *replace_block(cs_context *context, cs_block *old, size_t bytes, bool zeroed) {
    if (old) unlink_block(context, old);
    cs_block *block = reallocate(context, old, bytes, zeroed);
    if (block) {
        link_block(context, block, bytes);
    } else if (old) {
        link_block(context, old, old->bytes);
    }
    return block;
}

/* Only a new block can be zeroed. */
static void *resize(cs_context *context, void *block, size_t count, size_t item_bytes,
                    bool zeroed) {
    cs_block *old = block ? (cs_block *)block - 1 : NULL;
    double bytes = (double)count * (double)item_bytes + (double)sizeof(cs_block);
    cs_lock(context);
    /* A caller's allocator holds both blocks during the copy; realloc remaps large ones. */
    double extra = old && !context->options.allocator.allocate ? bytes - (double)old->bytes : bytes;
    double needed = (double)context->used_bytes + extra;
    bool allowed = fits(context, extra);
    cs_block *fresh =
        allowed ? replace_block(context, old, count * item_bytes + sizeof *old, zeroed) : NULL;
    cs_unlock(context);
    if (fresh) return fresh + 1;
    if (allowed) {
        cs_fail(context, CARTSUM_NO_MEMORY, "out of memory: could not allocate %s",
                cs_describe_bytes(bytes).text);
    } else {
        refuse(context, needed);
    }
    return NULL;
}

void *cs_alloc(cs_context *context, size_t count, size_t item_bytes) {
    return resize(context, NULL, count, item_bytes, false);
}

void *cs_alloc_zeroed(cs_context *context, size_t count, size_t item_bytes) {
    return resize(context, NULL, count, item_bytes, true);
}

void *cs_resize(cs_context *context, void *block, size_t count, size_t item_bytes) {
    return resize(context, block, count, item_bytes, false);
}

void cs_free(cs_context *context, void *block) {
    if (!block) return;
    cs_lock(context);
    unlink_block(context, (cs_block *)block - 1);
    release(&context->options.allocator, context->callers_mode, (cs_block *)block - 1);
    cs_unlock(context);
}

void cs_free_all(cs_context *context) {
    cartsum_allocator allocator = context->options.allocator;
    cs_float_mode mode = context->callers_mode;
    cs_block *block = context->blocks;
    context->blocks = NULL;
    while (block) {
        cs_block *next = block->next;
        release(&allocator, mode, block);
        block = next;
    }
}

static void *bump(cs_context *context, size_t bytes) {
#ifdef CARTSUM_SEPARATE_BLOCKS
    /* Sanitizers and fault injection can only see blocks. */
    return cs_alloc(context, bytes, 1);
#else
    if (context->lock) return cs_alloc(context, bytes, 1);
    bytes = (bytes + 15) / 16 * 16;
    if (context->arena_bytes < bytes || !context->arena) {
        char *chunk = cs_alloc(context, ARENA_CHUNK_BYTES, 1);
        if (!chunk) return NULL;
        context->arena = chunk;
        context->arena_bytes = ARENA_CHUNK_BYTES;
    }
    context->arena += bytes;
    context->arena_bytes -= bytes;
    return context->arena - bytes;
#endif
}

void *cs_arena_grow(cs_context *context, void *block, size_t old_bytes, size_t new_bytes) {
    if (old_bytes > CS_ARENA_ITEM_BYTES) return cs_resize(context, block, new_bytes, 1);
    void *fresh = new_bytes > CS_ARENA_ITEM_BYTES ? cs_alloc(context, new_bytes, 1)
                                                  : bump(context, new_bytes);
    if (fresh && block) memcpy(fresh, block, old_bytes);
    return fresh;
}

void cs_arena_free(cs_context *context, void *block, size_t bytes) {
    if (bytes > CS_ARENA_ITEM_BYTES) cs_free(context, block);
}

void cs_keep(void *block) { ((cs_block *)block - 1)->kept = true; }

void cs_keep_all(cs_context *context) {
    for (cs_block *block = context->blocks; block; block = block->next) block->kept = true;
}

void cs_free_work(cs_context *context) {
    for (cs_block *block = context->blocks, *next; block; block = next) {
        next = block->next;
        if (!block->kept) cs_free(context, block + 1);
    }
    context->arena = NULL;
    context->arena_bytes = 0;
}
