/* The search for a rank: finding the cut that holds a given number of sums.
 *
 * It keeps a cut on each side of the goal, and probes with a cut between them. Counts grow about as
 * a power of the distance from the least sum, so a secant on that scale closes in within a few
 * probes. Once the band between the two cuts is small, sorting it is cheaper than probing again. */
#ifndef CS_STAIRCASE_SEARCH_H
#define CS_STAIRCASE_SEARCH_H

#include "staircase/band.h"
#include "staircase/estimate.h"

/* A cut of `min_count` to `max_count` sums. If `total` is above 0, it is instead the fewest sums
 * whose values add up to that, and the cuts that the search starts from must have their totals. */
typedef struct cs_goal {
    uint64_t min_count, max_count;
    double total;
} cs_goal;

static inline cs_goal cs_rank_goal(uint64_t rank) { return (cs_goal){rank, rank, 0}; }

/* Scratch space for one thread; zero-initialise it. */
typedef struct cs_search {
    /* The last two probes, so that a run of searches along one union takes about one probe each. */
    cs_growth_point recent[2];
    cs_cut probes[3];
    cs_cell_sorter sorter;
    cs_buffer sorted;
    /* NULL, or a better way to choose the first few limits. It is told how many came before. */
    bool (*hint)(void *owner, cs_band range, uint64_t rank, int probes, cs_key *limit);
    void *owner;
} cs_search;

static inline void cs_record_probe(cs_search *search, cs_growth_point point) {
    search->recent[0] = search->recent[1];
    search->recent[1] = point;
}

static inline bool cs_is_one_tie(cs_band range) {
    return cs_equal(range.low->next, range.high->last);
}

/* In all three calls the range's low cut has not passed the goal, and its high cut has reached it.
 * A high cut of the whole union may come without its edges, which are then found only if needed. */

/* Moves the range's cuts in until the high one meets the goal, or what lies between them is one tie
 * or is small. They last until the next search. The low cut must be short of the goal. */
bool cs_narrow(cs_context *context, cs_search *search, cs_band *range, cs_goal goal);

/* Finds a cut that meets the goal. In a weighted union it takes the whole of its last tie, and so
 * may pass the goal. `found` is neither of the range's cuts. */
bool cs_find_cut(cs_context *context, cs_search *search, cs_band range, cs_goal goal,
                 cs_cut *found);

/* Finds the sum of a rank, from 1, and of the next rank: the worst key if there is none. */
bool cs_find_sums(cs_context *context, cs_search *search, cs_band range, uint64_t rank,
                  cs_key sums[2]);

#endif
