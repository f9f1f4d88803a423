/* One round of the distribution sort: dealing keys into buckets that follow each other in order. */
#ifndef CS_STAIRCASE_DEAL_H
#define CS_STAIRCASE_DEAL_H

#include "staircase/sort.h"

/* A fine bucket in the high half, and how many keys came to it earlier in the low half. */
typedef uint32_t cs_ticket;

/* What all the rounds of a sort share. Each round spoils the counts and the tickets. */
typedef struct cs_dealer {
    const cs_kernels *kernels;
    cs_arithmetic arithmetic; /* smallest first: these are keys */
    void *counts;
    cs_ticket *tickets;
} cs_dealer;

typedef struct cs_deal {
    cs_tagged from, to;
    size_t count;
    bool fine; /* about two keys a bucket; otherwise thousands */
    size_t bucket_count;
    cs_buckets map;
    size_t crowd; /* a power of two: a bucket with so many keys is sorted by itself */
} cs_deal;

/* The buckets are even by value if that is asked and possible, and otherwise by ordinal. */
cs_buckets cs_map_buckets(cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                          size_t bucket_count, bool by_value);

/* Sets the rest of a round whose keys are given. */
void cs_plan_deal(const cs_dealer *dealer, cs_key least, cs_key greatest, bool by_value,
                  cs_deal *round);

/* A fine round takes two steps. The first returns how many others a key shares its bucket with,
 * which is 2 if they are evenly spread. The second tells whether any bucket is crowded. */
size_t cs_take_tickets(const cs_dealer *dealer, const cs_deal *round);
bool cs_deal_fine(const cs_dealer *dealer, const cs_deal *round);

void cs_deal_coarse(const cs_dealer *dealer, const cs_deal *round);

/* Deeper rounds reuse the counts, so the crowded buckets' bounds are parked in the spent input,
 * from its end, as begin << 32 | end. Returns how many there are. */
size_t cs_park_crowded(const cs_dealer *dealer, const cs_deal *round);

/* What a few of a round's keys say of the rest. */
typedef struct cs_sample {
    size_t copies;    /* about how many others equal a key, or fewer if that is very many */
    bool has_cluster; /* a quarter of the keys fall in one bucket */
    uint64_t cluster;
} cs_sample;

enum { CS_SMALL_SAMPLE = 16, CS_LARGE_SAMPLE = 128 };

cs_sample cs_sample_keys(const cs_dealer *dealer, const cs_deal *round, size_t size);

/* Deals keys with no tags three ways instead: those under a bucket and those over it go to the two
 * ends of `to`, and the rest to the front of `from`. It sets their numbers, in that key order. */
void cs_split_at_bucket(const cs_dealer *dealer, const cs_deal *round, uint64_t middle,
                        size_t counts[3]);

#endif
