/* Exact lower bounds on a model's cost.
 *
 * For any multipliers y, cost = sum(y[i] * row i) + sum(reduced[j] * variable j), where reduced[j]
 * is cost j less its column times y. Setting each row and free variable to its cheaper end gives a
 * bound, and moving one away from that end adds a known penalty. The simplex proposes y, which is
 * rounded to whole multiples of 2^-shift; everything after that is done in integers. */
#ifndef CS_RULES_BOUND_H
#define CS_RULES_BOUND_H

#include "rules/simplex.h"

/* The value when the sums would overflow. The reduced costs then prove nothing. */
#define CS_NO_BOUND (-((cs_cost)1 << 125))

typedef struct cs_bound {
    cs_blocks blocks;
    cs_model *model;
    cs_simplex simplex;
    int shift;
    double scale;     /* 2^shift */
    cs_cost max_cost; /* no set's has a greater magnitude */
    cs_cost *multipliers, *reduced, *ray_reduced;
    double *perturbations;
    uint32_t *priced_rows; /* those with a multiplier and two different ends */
    size_t priced_count;
    cs_cost value;  /* times 2^shift, with the rows at their ends; CS_NO_COST if there is no set */
    size_t counted; /* the variables of the trail that `value` allows for */
    cs_cost least_excluded; /* no set that a limit has ruled out costs less */
} cs_bound;

bool cs_bound_open(cs_model *model, cs_bound *bound);
void cs_bound_close(cs_bound *bound);

/* Finds new multipliers for the variables now fixed. It may stop once the bound passes `limit`. */
bool cs_bound_solve(cs_bound *bound, cs_cost limit);

/* Fixes the variables whose penalties would pass `limit`, and those that the rows then force.
 * Returns a bound on the cost, or CS_NO_COST if no set is within the limit.
 *
 * `order` may be NULL. Otherwise it lists the free variables by falling penalty, from *position on,
 * and *position moves to the first that stays free. */
cs_cost cs_bound_tighten(cs_bound *bound, cs_cost limit, const uint32_t *order, size_t *position);

/* Quicker than the compiler's conversion, and as good for a heuristic. */
static inline double cs_cost_to_double(cs_cost cost) {
    cs_cost high = (cost + ((cs_cost)1 << 63)) >> 64;
    return (double)(int64_t)high * 0x1p64 + (double)(int64_t)(uint64_t)cost;
}

#endif
