/* The Lagrangian relaxation: the rule on total weight is dropped, and weight gets a price instead.
 *
 * With only counts to meet, the best set is found greedily. At the right price it gives the bound
 * of linear programming on every allowed set, and a higher bound on the sets that differ from it in
 * any one option. Options whose bound is past the costs being sought need no further thought. */
#ifndef CS_PICKS_RELAXATION_H
#define CS_PICKS_RELAXATION_H

#include "picks/pool.h"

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
