/* The two forms of top: over all tuples, and over those whose total weight a prior allows. */
#ifndef CLI_SELECT_RANKS_H
#define CLI_SELECT_RANKS_H

#include "select/listing.h"

/* For a problem whose values have been read. */
void list_ranks(const problem *p, const rank_request *asked);

/* --weight, --total and --prior. */
extern const flag prior_flags[];

/* For a problem that has only been gathered, since the prior's terms share the values' type. */
void list_under_prior(problem *p, const rank_request *asked);

#endif
