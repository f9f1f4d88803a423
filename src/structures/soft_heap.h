/* The soft heap of Kaplan, Tarjan and Zwick, "Soft heaps simplified" (2013). */
#ifndef CS_STRUCTURES_SOFT_HEAP_H
#define CS_STRUCTURES_SOFT_HEAP_H

#include "structures/items.h"

enum { CS_SOFT_RANKS = 64 };

typedef struct cs_soft_node cs_soft_node;

/* Nodes are named by their place in the pool, and 0 is none. */
typedef struct cs_soft_heap {
    cs_context *context;
    unsigned exact_rank; /* nodes up to this rank corrupt nothing */
    size_t count;
    uint64_t insertions;
    cs_item_list newly_corrupted; /* the user takes items out as it deals with them */
    cs_soft_node *pool;
    size_t pool_used, pool_capacity;
    uint32_t spare;                    /* a chain of freed nodes */
    uint32_t roots[CS_SOFT_RANKS];     /* one tree at most of each rank */
    uint32_t least[CS_SOFT_RANKS + 1]; /* the least root of this rank or above */
} cs_soft_heap;

/* With an epsilon of 0 the heap is exact, and a pop takes logarithmic time. */
void cs_soft_heap_init(cs_soft_heap *heap, cs_context *context, double epsilon);

bool cs_soft_heap_insert(cs_soft_heap *heap, cs_item item);

/* The heap must not be empty. */
bool cs_soft_heap_pop(cs_soft_heap *heap, cs_item *item, bool *corrupted);

/* Empties the heap and keeps its pool. The uncorrupted items go to `survivors`, unless NULL. */
bool cs_soft_heap_clear(cs_soft_heap *heap, cs_item_list *survivors);

#endif
