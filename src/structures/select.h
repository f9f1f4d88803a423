/* 1-D selection in worst-case linear time, and sorting by the same partitions. Both work in place
 * and fail only when cancelled. */
#ifndef CS_STRUCTURES_SELECT_H
#define CS_STRUCTURES_SELECT_H

#include "structures/items.h"

/* Moves the k least items to the front, the k-th at position k - 1. k may be 0 or above count. */
bool cs_items_select(cs_context *context, cs_items items, size_t k);

bool cs_items_sort(cs_context *context, cs_items items);

/* A partition's result: items before `begin` are less than the pivot, those up to `end` equal it,
 * and none of the rest is less. */
typedef struct cs_pivot_run {
    size_t begin, end;
} cs_pivot_run;

/* One round of either, around the key of one of the items. */
bool cs_items_partition(cs_context *context, cs_items items, int64_t pivot, cs_pivot_run *run);

#endif
