/* The quickest round of the sort, for evenly spread keys with no tags. It deals them in one pass
 * into buckets of a fixed size, and sorts those in registers, several at a time. */
#ifndef CS_STAIRCASE_COLUMNS_H
#define CS_STAIRCASE_COLUMNS_H

#include "staircase/deal.h"

/* How many keys of scratch space it takes to sort so many. */
size_t cs_column_room(size_t count);

/* Sorts the keys of a fine round, which lie from `least` to `greatest`. If too many overflow their
 * buckets it is false, and leaves `from` as it was. */
bool cs_sort_by_columns(const cs_dealer *dealer, const cs_deal *round, cs_key least,
                        cs_key greatest, cs_key *space);

#endif
