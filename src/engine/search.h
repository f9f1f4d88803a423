/* Finding the cut that holds a given number of cells. */
#ifndef CS_ENGINE_SEARCH_H
#define CS_ENGINE_SEARCH_H

#include "engine/narrow.h"
#include "engine/stair.h"

/* Finds a cut of `least` to `most` cells between two cuts of an unweighted staircase, where
 * low->count <= most and least <= high->count. `found` is neither of them. */
bool cs_cut_seek(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *low,
                 const cs_cut *high, uint64_t least, uint64_t most, cs_cut *found);

/* The sum of a rank (from 1) that the cut `high` holds. */
bool cs_stair_kth(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *high,
                  uint64_t rank, cs_key *sum);

#endif
