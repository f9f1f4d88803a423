/* A pool is a question in the library's own terms: the options that are still open, and the rules
 * for choosing among them. Settling options, as in or out of every set that matters, makes a
 * smaller pool of the same form. */
#ifndef CS_PICKS_POOL_H
#define CS_PICKS_POOL_H

#include <cartsum/picks.h>

#include "picks/cost.h"

typedef struct cs_option {
    cs_cost cost;
    int64_t weight;
    uint32_t position; /* in the caller's arrays, laid end to end */
    uint32_t group;
} cs_option;

/* A set has from `least` to `most` of the options from `begin` up to but not including `end`. */
typedef struct cs_pick_group {
    size_t begin, end;
    size_t least, most;
    size_t in_best; /* how many of them the best set has, if the pool's `deviation_limit` is set */
} cs_pick_group;

/* The total weights that are allowed: low, low + step, and so on up to high. */
typedef struct cs_weight_range {
    int64_t low, high, step;
    bool binds_low, binds_high; /* some set is lighter, or heavier */
} cs_weight_range;

/* Zero-initialise it. Its memory is used again each time that it is filled. */
typedef struct cs_pool {
    cs_option *options; /* by group, then by cost, then by position: the order that breaks ties */
    cs_pick_group *groups;
    uint32_t *settled; /* the positions of the options that every set has */
    size_t option_count, group_count, settled_count;
    size_t option_capacity, group_capacity, settled_capacity;
    cs_cost settled_cost;
    size_t set_size;        /* of the open options, or CARTSUM_ANY_SIZE */
    cs_weight_range totals; /* likewise of the open options */
    /* 0, or a number such that over any run of groups, the sets that matter have fewer than that
     * many options more or less than the best set. */
    size_t deviation_limit;
} cs_pool;

typedef enum cs_verdict { CS_OPEN, CS_IN, CS_OUT } cs_verdict;

/* Fills `to` with what is left of `from` after a verdict on each option. The counts must still
 * allow some set. */
bool cs_settle(cs_context *context, const cs_pool *from, const uint8_t *verdicts, cs_pool *to);

/* The counts of all the groups, added up. */
cs_pick_group cs_sum_groups(const cs_pool *pool);

/* Narrows each group's counts to those that the others and the set's size leave it. */
void cs_tighten_counts(cs_pool *pool);

/* Gives the verdicts that hold for each of the first k sets because of like options that are
 * better, or worse, in both cost and weight. */
bool cs_judge_by_dominance(cs_context *context, const cs_pool *pool, size_t k, uint8_t *verdicts);

/* ---- relaxation.c ---- */

typedef struct cs_set_sums {
    cs_cost cost; /* of the open options */
    int64_t weight;
} cs_set_sums;

/* Zero-initialise it. The arrays are by option, but for `counts`, which is by group. */
typedef struct cs_relaxation {
    cs_cost price, max_price; /* a price of greater magnitude could overflow a cost */
    cs_cost bound;            /* no allowed set costs less */
    bool *chosen;             /* the best set at that price */
    cs_cost *flip_bounds;     /* no allowed set that differs from it here costs less */
    cs_cost *priced;
    uint64_t *order;
    size_t *counts;
    cs_cost_sorter sorter;
} cs_relaxation;

/* Makes room for this pool, and so for any that is made from it. */
bool cs_relaxation_open(cs_context *context, const cs_pool *pool, cs_relaxation *relaxation);

/* Finds the set that meets the counts with the least of cost * cost_factor + weight * price. */
bool cs_best_priced_set(cs_context *context, const cs_pool *pool, int cost_factor, cs_cost price,
                        cs_relaxation *relaxation, cs_set_sums *sums);

/* Sets the price and the bounds. Some set must reach each end of the allowed totals. */
bool cs_relax(cs_context *context, const cs_pool *pool, cs_relaxation *relaxation);

/* Gives the verdicts that hold for all sets that cost at most `limit`. Returns a bound on the sets
 * that they rule out, or CS_NO_COST. */
cs_cost cs_judge_by_bounds(const cs_pool *pool, const cs_relaxation *relaxation, cs_cost limit,
                           uint8_t *verdicts);

#endif
