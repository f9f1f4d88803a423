/* Allocation that succeeds or fails the command. Every block is freed when the command ends, so
 * `release` is only for giving large blocks back early. For the main thread only. */
#ifndef CLI_CORE_MEMORY_H
#define CLI_CORE_MEMORY_H

#include "base/context.h"

/* For the parts of the library that the command shares. */
cs_context *command_context(void);

/* Zeroed room for `count` items. */
void *allocate(size_t count, size_t item_bytes) __attribute__((returns_nonnull));

/* As realloc: `block` may be NULL, and new room is not zeroed. */
void *resize(void *block, size_t count, size_t item_bytes) __attribute__((returns_nonnull));

/* The same, but NULL past the memory limit, with `block` as it was. */
void *try_resize(void *block, size_t count, size_t item_bytes);

/* Returns `block`, grown by doubling if *capacity is less than `count` items. */
void *reserve(void *block, size_t *capacity, size_t count, size_t item_bytes);

void release(void *block);
void release_all(void);

/* Fails any allocation that would take the total past this; 0 means the library's default. */
void limit_memory(size_t bytes);

/* For fuzzers: catch_failure, and then release_all. */
void run_quietly(void (*work)(void *context), void *argument);

static inline size_t min_size(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t max_size(size_t a, size_t b) { return a > b ? a : b; }

#endif
