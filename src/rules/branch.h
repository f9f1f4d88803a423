/* One round of the search: depth-first branch and bound on a core, for its first sets within a
 * limit. Once it holds enough sets, the last of them is the limit. */
#ifndef CS_RULES_BRANCH_H
#define CS_RULES_BRANCH_H

#include "rules/best_sets.h"
#include "rules/bound.h"

/* How much fixing a variable at 0 and at 1 has raised the bound, per unit that its value moved. */
typedef struct cs_pseudocost {
    double sums[2], counts[2];
} cs_pseudocost;

/* What one round learns for the next. */
typedef struct cs_search_history {
    cs_pseudocost *pseudocosts, overall; /* by the program's variable, and of them all */
    double enumeration_size;             /* the most free variables to try without the simplex */
} cs_search_history;

/* Its costs are the program's. */
typedef struct cs_core_round {
    cs_cost min_cost, limit; /* it keeps the sets from one to the other */
    cs_cost least_excluded;  /* lowered so that no set over the limit costs less */
    double node_count;       /* the search adds its own */
} cs_core_round;

/* The sets get the core's numbers for their options, and its units for their costs. */
bool cs_search_core(cs_model *core, cs_search_history *history, cs_core_round *round,
                    cs_best_sets *sets);

#endif
