/* Sorting keys, alone or with a 64-bit tag each that breaks ties. Linear time on any input. */
#ifndef CS_ENGINE_SORT_H
#define CS_ENGINE_SORT_H

#include "base/context.h"
#include "base/key.h"

/* Scratch space for one thread; zero-initialise it. It lasts as long as the context. */
typedef struct cs_sorter {
    cs_key *keys;
    uint64_t *tags;
    uint32_t *counts;
    size_t key_capacity, tag_capacity, count_capacity;
} cs_sorter;

/* Sorts fewer than 2^32 keys in place, by (key, tag). `tags` is NULL, or holds numbers below 2^63.
 */
bool cs_sort(cs_context *context, cs_sorter *sorter, cs_arithmetic arithmetic, cs_key *keys,
             uint64_t *tags, size_t count);

#endif
