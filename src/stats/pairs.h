/* The pairs of sorted samples as one staircase, and its order statistics as doubles. */
#ifndef CS_STATS_PAIRS_H
#define CS_STATS_PAIRS_H

#include "stats/ranks.h"
#include "stats/sample.h"

typedef struct cs_pairs {
    cs_pair_ranks finder; /* a triangle holds twice the means; others hold differences */
    uint64_t count;
    bool distances;
} cs_pairs;

/* Each checks that every pair has a value. The samples are sorted; y's keys are changed. */

/* (x[i] + x[j]) / 2 over i <= j. */
bool cs_pair_means(cs_context *context, const cs_sorted *x, cs_pairs *pairs);

/* x[i] - y[j]. */
bool cs_pair_differences(cs_context *context, const cs_sorted *x, cs_sorted *y, cs_pairs *pairs);

/* |x[i] - x[j]| over i < j, of two or more values. */
bool cs_pair_distances(cs_context *context, const cs_sorted *x, cs_pairs *pairs);

/* The value of a rank, from 1. */
bool cs_pairs_kth(cs_pairs *pairs, uint64_t rank, double *value);

bool cs_pairs_median(cs_pairs *pairs, double *median);

#endif
