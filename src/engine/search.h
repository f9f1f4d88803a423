/* Finding the cut that holds a given number of cells. */
#ifndef CS_ENGINE_SEARCH_H
#define CS_ENGINE_SEARCH_H

#include "engine/estimate.h"
#include "engine/stair.h"

/* Scratch space for one thread; zero-initialise it. It remembers its last two cuts, so that a run
 * of searches along one staircase takes about one cut each. */
typedef struct cs_search {
    cs_cut spare[3];
    cs_sample recent[2];
} cs_search;

/* Finds a cut of `least` to `most` cells between two cuts of an unweighted staircase, where
 * low->count <= most and least <= high->count. `found` is neither of them. */
bool cs_cut_seek(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *low,
                 const cs_cut *high, uint64_t least, uint64_t most, cs_cut *found);

/* The sum of a rank (from 1) that the cut `high` holds. */
bool cs_stair_kth(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *high,
                  uint64_t rank, cs_key *sum);

#endif
