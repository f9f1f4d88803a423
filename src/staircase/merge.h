/* A merge sort, for keys with no tags. Its time doesn't depend on how the keys are spread, and it
 * gains from the sorted runs that a band's lines arrive as. */
#ifndef CS_STAIRCASE_MERGE_H
#define CS_STAIRCASE_MERGE_H

#include "staircase/deal.h"

/* Whether most of a round's keys seem to lie in a few ascending runs. */
bool cs_has_few_runs(const cs_dealer *dealer, const cs_deal *round);

/* Sorts the keys of a fine round, and spoils `from` and the tickets. */
void cs_merge_sort(const cs_dealer *dealer, const cs_deal *round);

#endif
