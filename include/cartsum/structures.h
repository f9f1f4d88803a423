/* The building blocks of the paper's methods: 1-D selection, layer-ordered heaps and soft heaps
 * (docs/structures.md).
 *
 * An item is a value of the given type and a 64-bit tag that travels with it. "Best" is smallest,
 * or largest when options.direction says so; -0 is smaller than 0, and NaN is CARTSUM_BAD_INPUT.
 * Of the other options, only the memory limit, the allocator and the progress callback apply. */
#ifndef CARTSUM_STRUCTURES_H
#define CARTSUM_STRUCTURES_H

#include <cartsum/cartsum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Rearranging an array in place ----
 *
 * `tags` is NULL, or holds `length` tags. The length may be 0 to CARTSUM_MAX_LENGTH, and alpha is
 * in (1, 2]. After a failure the arrays hold the same items, in some order. */

/* Moves the k best items to the front, with the k-th best at position k - 1, in worst-case linear
 * time and no extra memory. A k above the length means the length. */
CARTSUM_API cartsum_status cartsum_select(cartsum_type type, void *values, uint64_t *tags,
                                          size_t length, size_t k, const cartsum_options *options,
                                          cartsum_error *error);

/* As cartsum_select, by making a layer-ordered heap, then another of the layer that holds the k-th
 * item, and so on. */
CARTSUM_API cartsum_status cartsum_layer_select(cartsum_type type, void *values, uint64_t *tags,
                                                size_t length, size_t k, double alpha,
                                                const cartsum_options *options,
                                                cartsum_error *error);

/* Makes a layer-ordered heap of rank alpha: no item is better than one in an earlier layer.
 * It takes O(length * log(1 / (alpha - 1))) time in the worst case, and one word for each layer. */
CARTSUM_API cartsum_status cartsum_lohify(cartsum_type type, void *values, uint64_t *tags,
                                          size_t length, double alpha,
                                          const cartsum_options *options, cartsum_error *error);

/* ---- The shape of a layer-ordered heap ---- */

/* Sets *layer_count, and writes the position at which each of the first `capacity` layers starts.
 * The last layer ends at `length`. Call with NULL and a capacity of 0 to learn the count. */
CARTSUM_API cartsum_status cartsum_layer_starts(size_t length, double alpha, size_t *starts,
                                                size_t capacity, size_t *layer_count,
                                                cartsum_error *error);

/* How many children (0, 1 or 2) the item at `offset` in a layer has, given the size of that layer
 * and of the next. They are neighbours in the next layer, from the offset put in *first (unless it
 * is NULL). An offset outside the layer has none. */
CARTSUM_API size_t cartsum_layer_children(size_t layer_size, size_t next_size, size_t offset,
                                          size_t *first);

/* ---- Soft heaps ---- */

/* A priority queue that gains speed by corrupting items: it may hold one back behind worse ones.
 * At most epsilon times the number of insertions are corrupted and in the heap at any time.
 * One thread at a time may use a heap. After CARTSUM_NO_MEMORY, CARTSUM_MEMORY_LIMIT or
 * CARTSUM_CANCELLED, every later call on it fails the same way. */
typedef struct cartsum_soft_heap cartsum_soft_heap;

/* Sets *heap to an empty heap, or to NULL on failure. Epsilon is in (0, 1/2). */
CARTSUM_API cartsum_status cartsum_soft_heap_open(cartsum_type type, double epsilon,
                                                  const cartsum_options *options,
                                                  cartsum_soft_heap **heap, cartsum_error *error);

/* Frees a heap in any state. NULL is allowed. */
CARTSUM_API void cartsum_soft_heap_close(cartsum_soft_heap *heap);

/* The number of items in the heap, corrupted or not; 0 for NULL. */
CARTSUM_API size_t cartsum_soft_heap_size(const cartsum_soft_heap *heap);

/* Adds an item in amortised constant time. */
CARTSUM_API cartsum_status cartsum_soft_heap_insert(cartsum_soft_heap *heap, const void *value,
                                                    uint64_t tag, cartsum_error *error);

/* Removes an item that is at least as good as every uncorrupted one, in amortised
 * O(log(1 / epsilon)) time, and gives its value as inserted, its tag, and whether it was corrupted.
 * Each output may be NULL. An empty heap is CARTSUM_BAD_ARGUMENT. */
CARTSUM_API cartsum_status cartsum_soft_heap_pop(cartsum_soft_heap *heap, void *value,
                                                 uint64_t *tag, int *corrupted,
                                                 cartsum_error *error);

/* Reports up to `capacity` of the items that insertions and pops have corrupted, each only once,
 * and sets *written to their number. They stay in the heap until popped. `values` and `tags` may
 * each be NULL. A report that is never collected takes 16 bytes until the heap is closed. */
CARTSUM_API cartsum_status cartsum_soft_heap_newly_corrupted(cartsum_soft_heap *heap,
                                                             size_t capacity, void *values,
                                                             uint64_t *tags, size_t *written,
                                                             cartsum_error *error);

#ifdef __cplusplus
}
#endif

#endif
