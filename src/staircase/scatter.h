/* One round of the distribution sort: scattering keys into buckets of consecutive ranges. */
#ifndef CS_STAIRCASE_SCATTER_H
#define CS_STAIRCASE_SCATTER_H

#include "staircase/sort.h"

/* A fine bucket in the high half, and how many keys came to it earlier in the low half. */
typedef uint32_t cs_placement;

/* What all the rounds of a sort share. Each round overwrites the counts and the placements. */
typedef struct cs_sort_state {
    const cs_kernels *kernels;
    cs_arithmetic arithmetic; /* smallest first: these are keys */
    void *counts;
    cs_placement *placements;
} cs_sort_state;

typedef struct cs_sort_round {
    cs_tagged from, to;
    size_t count;
    bool fine; /* about two keys a bucket; otherwise thousands */
    size_t bucket_count;
    cs_buckets map;
    size_t large_threshold; /* a power of two: a bucket with this many keys is sorted by itself */
} cs_sort_round;

/* The buckets are even by value if that is asked and possible, and otherwise by ordinal. */
cs_buckets cs_map_buckets(cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                          size_t bucket_count, bool by_value);

/* Sets the rest of a round whose keys are given. */
void cs_plan_round(const cs_sort_state *state, cs_key least, cs_key greatest, bool by_value,
                   cs_sort_round *round);

/* A fine round takes two steps. The first returns how many others a key shares its bucket with,
 * which is 2 if they are evenly spread. The second returns whether any bucket is large. */
size_t cs_count_buckets(const cs_sort_state *state, const cs_sort_round *round);
bool cs_scatter_fine(const cs_sort_state *state, const cs_sort_round *round);

void cs_scatter_coarse(const cs_sort_state *state, const cs_sort_round *round);

/* Deeper rounds reuse the counts, so the bounds of the large buckets are saved at the end of
 * `from`, which is no longer needed, as begin << 32 | end. Returns how many there are. */
size_t cs_save_large_buckets(const cs_sort_state *state, const cs_sort_round *round);

/* Estimates from a sample of a round's keys. */
typedef struct cs_sample {
    size_t copies;    /* about how many others equal a key, or fewer if that is very many */
    bool has_cluster; /* a quarter of the keys fall in one bucket */
    uint64_t cluster;
} cs_sample;

cs_sample cs_sample_keys(const cs_sort_state *state, const cs_sort_round *round, size_t size);

/* Splits keys with no tags three ways instead: those under a bucket and those over it go to the two
 * ends of `to`, and the rest to the front of `from`. It sets their numbers, in that key order. */
void cs_split_at_bucket(const cs_sort_state *state, const cs_sort_round *round, uint64_t middle,
                        size_t counts[3]);

#endif
