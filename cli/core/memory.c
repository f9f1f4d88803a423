/* Every block has a header that links it into one list, which is what lets failures just leave. */
#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/amount.h"
#include "core/report.h"

typedef struct header {
    _Alignas(max_align_t) struct header *previous;
    struct header *next;
    size_t bytes;
} header;

static header blocks = {&blocks, &blocks, 0};
static size_t used_bytes;
static size_t limit_bytes;

void limit_memory(size_t bytes) { limit_bytes = bytes; }

static size_t checked_bytes(size_t count, size_t item_bytes, size_t bytes_freed) {
    double needed = (double)count * (double)item_bytes + (double)(used_bytes - bytes_freed);
    double limit = (double)(limit_bytes ? limit_bytes : SIZE_MAX / 2);
    if (needed > limit) {
        fail("this needs at least %s, and the memory limit is %s (--max-memory sets it)",
             spell_bytes(needed).words, spell_bytes(limit).words);
    }
    return count * item_bytes;
}

/* Page faults would otherwise take a third of the time of reading a large file. */
static void prefer_huge_pages(header *block) {
#ifdef MADV_HUGEPAGE
    enum { WORTHWHILE_BYTES = 4 << 20 };
    if (block->bytes < WORTHWHILE_BYTES) return;
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - lead, lead + sizeof *block + block->bytes, MADV_HUGEPAGE);
#else
    (void)block;
#endif
}

static void *link_block(header *block, header *previous, header *next, size_t bytes) {
    if (!block) fail("out of memory: the system refused %s", spell_bytes((double)bytes).words);
    *block = (header){previous, next, bytes};
    previous->next = next->previous = block;
    used_bytes += bytes;
    prefer_huge_pages(block);
    return block + 1;
}

void *allocate(size_t count, size_t item_bytes) {
    size_t bytes = checked_bytes(count, item_bytes, 0);
    return link_block(calloc(1, sizeof(header) + bytes), &blocks, blocks.next, bytes);
}

void *resize(void *block, size_t count, size_t item_bytes) {
    header *place = block ? (header *)block - 1 : NULL;
    header old = place ? *place : (header){&blocks, blocks.next, 0};
    size_t bytes = checked_bytes(count, item_bytes, old.bytes);
    void *moved = link_block(realloc(place, sizeof old + bytes), old.previous, old.next, bytes);
    used_bytes -= old.bytes;
    return moved;
}

void *reserve(void *block, size_t *capacity, size_t count, size_t item_bytes) {
    if (count <= *capacity) return block;
    *capacity = max_size(count, 2 * *capacity);
    return resize(block, *capacity, item_bytes);
}

void release(void *block) {
    if (!block) return;
    header *place = (header *)block - 1;
    place->previous->next = place->next;
    place->next->previous = place->previous;
    used_bytes -= place->bytes;
    free(place);
}

void release_all(void) {
    for (header *block = blocks.next, *next = NULL; block != &blocks; block = next) {
        next = block->next;
        free(block);
    }
    blocks.previous = blocks.next = &blocks;
    used_bytes = 0;
}
