/* The fastest round of the sort, for evenly spread keys with no tags. It scatters them in one pass
 * into buckets of a fixed size, and sorts those in registers, several at a time. */
#ifndef CS_STAIRCASE_COLUMNS_H
#define CS_STAIRCASE_COLUMNS_H

#include "staircase/scatter.h"

/* How many keys of scratch space it takes to sort this many. */
size_t cs_column_scratch_keys(size_t count);

/* Sorts the keys of a fine round, which lie from `least` to `greatest`. If too many overflow their
 * buckets it is false, and leaves `from` as it was. */
bool cs_sort_by_columns(const cs_sort_state *state, const cs_sort_round *round, cs_key least,
                        cs_key greatest, cs_key *space);

#endif
