/* Finding a pair by its rank, anywhere in a large staircase, in two or three cuts.
 *
 * The search for a rank expects counts to grow as a power, as they do near the least sums. A median
 * lies mid-way through any distribution, and there it would take some twenty cuts. So it gets a
 * hint from a thinned staircase, with one key from each short run of the large one's. Searching
 * that costs less than one cut, and lands within a fraction of a line of the wanted cell. */
#ifndef CS_STATS_RANKS_H
#define CS_STATS_RANKS_H

#include "staircase/search.h"

/* A staircase with what is needed to search it. Set the first two fields and zero the rest. */
typedef struct cs_searchable {
    cs_stair stair;
    uint64_t cells;
    cs_search search;
} cs_searchable;

/* Set the context and `whole`, and zero the rest. Its memory lasts as long as the context. */
typedef struct cs_pair_ranks {
    cs_context *context;
    cs_searchable whole, thinned;
    cs_cut thinned_cut;
} cs_pair_ranks;

/* The sums of a rank, from 1, and of the next one: the worst key if there is no next. */
bool cs_find_pair(cs_pair_ranks *ranks, uint64_t rank, cs_key sums[2]);

#endif
