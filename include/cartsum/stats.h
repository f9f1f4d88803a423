/* Exact rank statistics of all pairs, in memory linear in the samples (docs/statistics.md).
 *
 * The samples are the arrays of a cartsum_input, x first. Integers are added and subtracted
 * exactly, and the result is rounded once. NaN is an error; so is an infinity that some pair would
 * cancel. Of the options, only memory_limit, allocator and progress apply. */
#ifndef CARTSUM_STATS_H
#define CARTSUM_STATS_H

#include <cartsum/cartsum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from CARTSUM_ESTIMATE_INIT. Later releases only add fields at the end. */
typedef struct cartsum_estimate {
    size_t size; /* sizeof(cartsum_estimate) */
    double estimate;
    double low, high;  /* the confidence interval, or NaN when none was asked for */
    double confidence; /* the level that the interval reaches, or NaN likewise */
} cartsum_estimate;

/* clang-format off */
#define CARTSUM_ESTIMATE_INIT {sizeof(cartsum_estimate), 0.0, 0.0, 0.0, 0.0}
/* clang-format on */

/* The Hodges-Lehmann center of one sample: the median of (x[i] + x[j]) / 2 over i <= j. Given two
 * samples of one length, the center of their paired differences x[i] - y[i]. `confidence` is 0 for
 * no interval, or the level of the Wilcoxon signed-rank interval, between 0 and 1. A sample too
 * small for that level is CARTSUM_BAD_INPUT. */
CARTSUM_API cartsum_status cartsum_center(const cartsum_input *samples, double confidence,
                                          const cartsum_options *options, cartsum_estimate *result,
                                          cartsum_error *error);

/* As cartsum_center, but as in R's wilcox.test without the values, or the paired differences, that
 * are zero. *kept, unless it is NULL, is set to how many are left. None is CARTSUM_BAD_INPUT. */
CARTSUM_API cartsum_status cartsum_nonzero_center(const cartsum_input *samples, double confidence,
                                                  const cartsum_options *options,
                                                  cartsum_estimate *result, size_t *kept,
                                                  cartsum_error *error);

/* The Hodges-Lehmann shift of two samples: the median of x[i] - y[j], with the Mann-Whitney
 * interval. `confidence` is as for cartsum_center. */
CARTSUM_API cartsum_status cartsum_shift(const cartsum_input *samples, double confidence,
                                         const cartsum_options *options, cartsum_estimate *result,
                                         cartsum_error *error);

/* The Shamos scale of one sample of two or more values: the median of |x[i] - x[j]| over i < j. */
CARTSUM_API cartsum_status cartsum_shamos(const cartsum_input *samples,
                                          const cartsum_options *options, double *result,
                                          cartsum_error *error);

/* Makes Qn estimate the standard deviation of normal data: 1 / (sqrt(2) * Phi^-1(5/8)). */
#define CARTSUM_QN_FACTOR 2.219144465985076

/* Rousseeuw and Croux's Qn of one sample of n >= 2 values: CARTSUM_QN_FACTOR times the distance of
 * rank h (h - 1) / 2, where h = n / 2 + 1, among |x[i] - x[j]| over i < j. */
CARTSUM_API cartsum_status cartsum_qn(const cartsum_input *samples, const cartsum_options *options,
                                      double *result, cartsum_error *error);

/* Qn as R's robustbase gives it: with its factor for small samples, and its constant 2.21914. */
CARTSUM_API cartsum_status cartsum_small_sample_qn(const cartsum_input *samples,
                                                   const cartsum_options *options, double *result,
                                                   cartsum_error *error);

#ifdef __cplusplus
}
#endif

#endif
