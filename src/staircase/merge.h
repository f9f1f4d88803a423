/* A merge sort, for keys with no tags. Its time doesn't depend on how the keys are spread, and it
 * gains from the sorted runs that a band's lines arrive as. */
#ifndef CS_STAIRCASE_MERGE_H
#define CS_STAIRCASE_MERGE_H

#include "staircase/scatter.h"

/* Whether most of a round's keys seem to lie in a few ascending runs. */
bool cs_has_few_runs(const cs_sort_state *state, const cs_sort_round *round);

/* Sorts the keys of a fine round, and overwrites `from` and the placements. */
void cs_merge_sort(const cs_sort_state *state, const cs_sort_round *round);

#endif
