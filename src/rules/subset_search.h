/* The sets whose totals are nearest to a target (docs/internals/targets.md). */
#ifndef CS_RULES_SUBSET_SEARCH_H
#define CS_RULES_SUBSET_SEARCH_H

#include "rules/subset_graph.h"

/* Sets go by the distance of their total from the target. If the program has a target of its own,
 * they then go by size and by total. Last, they go by the first option in which they differ. */
typedef struct cs_subset_query {
    const cs_program *program; /* its indicators must cost nothing */
    const int64_t *amounts;    /* by option; they are copied */
    int64_t target;
    cs_cost_span allowed;   /* the totals that a set may have */
    size_t moves_per_grant; /* CS_MOVES_PER_GRANT, but for tests of the tables on small programs */
} cs_subset_query;

/* Without a target, the program's rules must be counts and one that `allowed` restates. */
cs_set_ranking *cs_rank_subsets(cs_context *context, const cs_subset_query *query);

#endif
