/* Sorting keys, alone or with a 64-bit tag each that breaks ties. Linear time on any input. */
#ifndef CS_STAIRCASE_SORT_H
#define CS_STAIRCASE_SORT_H

#include "base/arrays.h"
#include "kernels/kernels.h"

/* This many keys are sorted in one round, since their counts fit in 16 bits. */
enum { CS_ONE_ROUND_SORT = 65024 };

/* Scratch space for one thread; zero-initialise it. It lasts as long as the context. */
typedef struct cs_sorter {
    cs_buffer keys, tags, counts, placements, columns;
    size_t capacity[2];     /* it can sort fewer keys than this, without tags and with */
    size_t column_capacity; /* the most keys that `columns` has room for */
    /* What earlier sorts have shown, and the caller expects. None of it changes a result. */
    bool had_repeats;
    size_t max_even_keys; /* sorts of up to this many keys are likely to be evenly spread */
    int column_backoff;   /* how many such sorts skip columns, after one overflowed */
} cs_sorter;

/* Sorts fewer than 2^32 keys in place, by (key, tag). `tags` is NULL, or all are below 2^63. */
bool cs_sort(cs_context *context, cs_sorter *sorter, cs_arithmetic arithmetic, cs_key *keys,
             uint64_t *tags, size_t count);

/* The same in two steps, which saves a copy: fill the space that cs_sort_space returns (its keys
 * are NULL on failure), then sort it into `out`. */
bool cs_sorter_reserve(cs_context *context, cs_sorter *sorter, size_t count, bool tagged);
static inline cs_tagged cs_sort_space(cs_context *context, cs_sorter *sorter, size_t count,
                                      bool tagged) {
    if (count >= sorter->capacity[tagged] && !cs_sorter_reserve(context, sorter, count, tagged))
        return (cs_tagged){NULL, NULL};
    return (cs_tagged){sorter->keys.data, tagged ? sorter->tags.data : NULL};
}
void cs_sort_out(cs_sorter *sorter, cs_arithmetic arithmetic, size_t count, cs_tagged out);

/* Declares that the next sorts have up to `count` evenly spread keys. 0 withdraws that. */
bool cs_expect_even_keys(cs_context *context, cs_sorter *sorter, size_t count);

/* As cs_sort_out, for keys known to lie from `least` to `greatest`. */
void cs_sort_between(cs_sorter *sorter, cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                     size_t count, cs_tagged out);

/* The same for keys whose tags are weights above 0. Equal keys may become one, with their weights
 * added up, so it returns how many it wrote. */
size_t cs_sort_weighted(cs_sorter *sorter, cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                        size_t count, cs_tagged out);

#endif
