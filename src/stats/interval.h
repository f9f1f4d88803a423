/* Where a confidence interval's bounds lie among the sorted pairs.
 *
 * The rank comes from the null distribution of the Wilcoxon signed-rank statistic (one sample) or
 * the Mann-Whitney statistic (two), by the rule of R's wilcox.test. */
#ifndef CS_STATS_INTERVAL_H
#define CS_STATS_INTERVAL_H

#include "base/context.h"

typedef struct cs_interval {
    uint64_t rank;     /* the low bound's, from 1; the high bound is as far from the other end */
    double confidence; /* the level that it reaches */
} cs_interval;

/* Both fail when even the widest interval falls short of the confidence. */
bool cs_signed_rank_interval(cs_context *context, uint64_t n, double confidence,
                             cs_interval *interval);
bool cs_rank_sum_interval(cs_context *context, uint64_t m, uint64_t n, double confidence,
                          cs_interval *interval);

#endif
