/* Costs: values restated as 128-bit whole numbers, of which less is better.
 *
 * A set has no natural order in which to add its options. Whole numbers need none, and they make
 * every bound and every tie exact. */
#ifndef CS_PICKS_COST_H
#define CS_PICKS_COST_H

#include "staircase/sort.h"

__extension__ typedef __int128 cs_cost;

/* A set's cost is under 2^CS_COST_BITS in magnitude, and so is a price times a total weight. That
 * leaves room to add a few of them, even to CS_NO_COST, which stands for "there is no such set". */
enum { CS_COST_BITS = 122 };
#define CS_NO_COST ((cs_cost)1 << 126)

static inline cs_cost cs_lesser_cost(cs_cost a, cs_cost b) { return a < b ? a : b; }
static inline cs_cost cs_greater_cost(cs_cost a, cs_cost b) { return a > b ? a : b; }
static inline cs_cost cs_cost_magnitude(cs_cost cost) { return cost < 0 ? -cost : cost; }

/* The bits that a number of zero or more takes. */
static inline int cs_bit_length(cs_cost number) {
    uint64_t high = (uint64_t)(number >> 64);
    if (high != 0) return 128 - __builtin_clzll(high);
    return number == 0 ? 0 : 64 - __builtin_clzll((uint64_t)number);
}

/* A tag stands for the cost firsts[tag >> 32] + seconds[tag & UINT32_MAX]. */
typedef struct cs_cost_pairs {
    const cs_cost *firsts, *seconds;
} cs_cost_pairs;

static inline cs_cost cs_pair_cost(cs_cost_pairs pairs, uint64_t tag) {
    return pairs.firsts[tag >> 32] + pairs.seconds[(uint32_t)tag];
}

/* Scratch space; zero-initialise it. */
typedef struct cs_cost_sorter {
    cs_sorter sorter;
    cs_buffer keys;
} cs_cost_sorter;

/* Sorts tags by cost, and those of equal cost by tag. */
bool cs_sort_pairs(cs_context *context, cs_cost_sorter *sorter, cs_cost_pairs pairs, uint64_t *tags,
                   size_t count);

/* Sets `order` to the numbers below `count`, sorted by their costs and then by number. */
bool cs_order_by_cost(cs_context *context, cs_cost_sorter *sorter, const cs_cost *costs,
                      size_t count, uint64_t *order);

#endif
