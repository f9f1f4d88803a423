/* Sums of prices or tenths take few values, in clusters a few roundings wide that no buckets could
 * split. Counting each value and sorting only the distinct ones costs less than moving them all. */
#ifndef CS_STAIRCASE_REPEATS_H
#define CS_STAIRCASE_REPEATS_H

#include "kernels/kernels.h"

/* Replaces the first keys with the distinct ones, and puts each one's count as many places later.
 * Returns their number, which is under a quarter of `count`. If there are more it returns 0, and
 * leaves the keys as they were. `count` is from 16 to 65535, and `spare` has room for as many. */
size_t cs_count_repeats(cs_key *keys, size_t count, cs_key *spare);

/* The same for any number of keys from 16 up, with a weight each that is above 0. The first weights
 * become the distinct keys' totals. */
size_t cs_merge_repeats(cs_key *keys, uint64_t *weights, size_t count, cs_key *spare);

/* Writes each key as often as its tag says, which makes `count` keys in all. */
void cs_write_repeats(cs_tagged distinct, size_t count, cs_key *out);

#endif
