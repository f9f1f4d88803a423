/* A guide: a staircase thinned to one key from each short run of a large one's.
 *
 * The engine's search expects counts to grow as a power, as they do near the least sums. A median
 * lies mid-way through any distribution, and there it would take some twenty full cuts. Searching
 * the guide costs less than one, and lands within a fraction of a line of the wanted cell. */
#ifndef CS_STATS_GUIDE_H
#define CS_STATS_GUIDE_H

#include "engine/search.h"

typedef struct cs_guide {
    cs_stair stair;
    double weight; /* how many of the large staircase's cells each of these stands for */
    cs_search search;
    cs_cut all, cut;
} cs_guide;

bool cs_guide_build(cs_context *context, const cs_stair *stair, uint64_t cells, cs_guide *guide);

/* About how many of the large staircase's cells are at most `limit`. */
bool cs_guide_count(cs_context *context, cs_guide *guide, cs_key limit, double *count);

/* A limit that holds about `count` of them, which may be any number. */
bool cs_guide_limit(cs_context *context, cs_guide *guide, double count, cs_key *limit);

#endif
