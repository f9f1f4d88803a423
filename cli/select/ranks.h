/* The two forms of top: over all tuples, and over those whose total weight a prior allows. */
#ifndef CLI_SELECT_RANKS_H
#define CLI_SELECT_RANKS_H

#include "select/listing.h"

/* For a problem whose values have been read. */
void list_ranks(const problem *p, const rank_request *asked);

/* --weight, --total and --prior. */
extern const flag prior_flags[];

/* What --total said; the ends of int64 where it said nothing. */
void allowed_totals(int64_t *low, int64_t *high);

/* For each array, its options' weights. */
const int64_t *const *read_weights(const array_set *arrays);

/* For a problem that has only been gathered, since the prior's terms share the values' type. */
void list_under_prior(problem *p, const rank_request *asked);

#endif
