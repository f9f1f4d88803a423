/* Counts and ranks of any size, bounds on counts, and the distribution of a sum (docs/counts.md).
 *
 * A big number is an array of 64-bit words, with the least significant first. Those that a call
 * writes have cartsum_big_length words.
 *
 * Sums are exact when the input is int64, or doubles that no addition rounds: whole numbers whose
 * greatest magnitudes add up to at most 2^53, or such numbers times one power of two. Infinities
 * may stand among them, so all that cartsum_to_units writes is exact. */
#ifndef CARTSUM_COUNTS_H
#define CARTSUM_COUNTS_H

#include <cartsum/cartsum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Big numbers ---- */

/* How many words hold any count of the input's tuples. It reads no values, and is at least 1. */
CARTSUM_API size_t cartsum_big_length(const cartsum_input *input);

/* Writes a big number's decimal digits and a NUL, and returns the number of digits. `digits` has
 * room for 20 * length + 2 bytes. */
CARTSUM_API size_t cartsum_big_digits(const uint64_t *words, size_t length, char *digits);

/* ---- Counts and ranks ---- */

/* As cartsum_count and cartsum_kth, at any size if the sums are exact. Other sums go up to
 * 2^63 - 1 as there. Exact sums that take too many different values are CARTSUM_MEMORY_LIMIT. */
CARTSUM_API cartsum_status cartsum_big_count(cartsum_solver *solver, const void *limit,
                                             uint64_t *count, cartsum_error *error);
CARTSUM_API cartsum_status cartsum_big_kth(cartsum_solver *solver, const uint64_t *rank,
                                           size_t rank_length, void *value, cartsum_error *error);

/* Sets two big numbers with low <= count <= high, for the count of cartsum_count, on any input.
 * high / low is at most 2^bits, unless so many sums are at or very near the limit that they prevent
 * it. *tied, unless it is NULL, is set to 1 then and otherwise to 0. `bits` is over 0. */
CARTSUM_API cartsum_status cartsum_count_bounds(const cartsum_input *input, const void *limit,
                                                double bits, const cartsum_options *options,
                                                uint64_t *low, uint64_t *high, int *tied,
                                                cartsum_error *error);

/* Advice after a refusal: the most decimals to which the values could be rounded, so that counts,
 * ranks and the distribution fit under the memory limit and take seconds. For integers it is 0 or
 * less: -2 means rounding to hundreds. If none would fit, it is CARTSUM_MEMORY_LIMIT. */
CARTSUM_API cartsum_status cartsum_fitting_decimals(const cartsum_input *input,
                                                    const cartsum_options *options, int *decimals,
                                                    cartsum_error *error);

/* ---- Distributions ---- */

/* The distribution of the sum when one option of each array is drawn, independently. One thread at
 * a time may use it. It stays usable after a query fails. */
typedef struct cartsum_distribution cartsum_distribution;

/* Computes it and sets *distribution, to NULL on failure. The sums must be exact. `probabilities`
 * is NULL if options are equally likely, or has for each array one for each option; an array's add
 * up to 1 within 10^-5. Nothing is read after the call. The options' direction, order and method do
 * not apply. Too wide a range of sums is CARTSUM_MEMORY_LIMIT, at once. */
CARTSUM_API cartsum_status cartsum_distribution_open(const cartsum_input *input,
                                                     const double *const *probabilities,
                                                     const cartsum_options *options,
                                                     cartsum_distribution **distribution,
                                                     cartsum_error *error);

/* NULL is allowed. */
CARTSUM_API void cartsum_distribution_close(cartsum_distribution *distribution);

/* How many different sums the tuples have, even with a probability of 0. It is 0 for NULL. */
CARTSUM_API size_t cartsum_distribution_size(const cartsum_distribution *distribution);

/* Writes those sums in ascending order, their probabilities, and their numbers of tuples as big
 * numbers. Each buffer may be NULL. The counts are computed now, and can cost far more. */
CARTSUM_API cartsum_status cartsum_distribution_read(cartsum_distribution *distribution,
                                                     void *values, double *probabilities,
                                                     uint64_t *counts, cartsum_error *error);

typedef enum cartsum_tail {
    CARTSUM_AT_MOST = 0, /* P(sum <= x): scipy.stats' cdf, whose inverse is ppf */
    CARTSUM_ABOVE = 1    /* P(sum > x): its sf, whose inverse is isf */
} cartsum_tail;

/* Sets probabilities[i] to the tail at values[i], for `count` values that are not NaN. */
CARTSUM_API cartsum_status cartsum_distribution_tails(cartsum_distribution *distribution,
                                                      cartsum_tail tail, const void *values,
                                                      size_t count, double *probabilities,
                                                      cartsum_error *error);

/* Sets values[i] to the least sum whose CARTSUM_AT_MOST tail is at least probabilities[i], or whose
 * CARTSUM_ABOVE tail is at most that. Each is from 0 to 1. */
CARTSUM_API cartsum_status cartsum_distribution_quantiles(cartsum_distribution *distribution,
                                                          cartsum_tail tail,
                                                          const double *probabilities, size_t count,
                                                          void *values, cartsum_error *error);

#ifdef __cplusplus
}
#endif

#endif
