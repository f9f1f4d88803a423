/* Finding a cell by its rank, anywhere in a large staircase, in two or three cuts.
 *
 * A guide aims a cut at each side of the rank, and the band between them is listed and selected. */
#ifndef CS_STATS_RANKER_H
#define CS_STATS_RANKER_H

#include "stats/guide.h"

/* Set the first three fields and zero the rest. Its memory lasts as long as the context. */
typedef struct cs_ranker {
    cs_context *context;
    cs_stair stair;
    uint64_t cells;
    cs_guide guide;
    cs_search search;
    cs_cut cuts[3];
} cs_ranker;

/* The sums of a rank, from 1, and of the next one: the worst key if there is no next. */
bool cs_ranker_find(cs_ranker *ranker, uint64_t rank, cs_key sums[2]);

#endif
