/* Max-convolution (docs/max-convolution.md), and the k best under a prior (docs/priors.md).
 *
 * A tuple's sum is the one that cartsum.h defines, and the input is checked in the same way. Both
 * jobs take CARTSUM_PRODUCT, always sort their output and need the method to be CARTSUM_AUTO.
 * Products that could leave the range of doubles are ranked with exponents of their own, so that no
 * partial product underflows or overflows and only a value that is written can become 0 or inf. */
#ifndef CARTSUM_INFERENCE_H
#define CARTSUM_INFERENCE_H

#include <cartsum/cartsum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Max-convolution ---- */

/* One more than the sum of the arrays' last positions. It reads no values, and gives 0 for an
 * input with no tuple or a result longer than CARTSUM_MAX_LENGTH, which cartsum_maxconv refuses. */
CARTSUM_API size_t cartsum_maxconv_length(const cartsum_input *input);

/* Sets values[t] to the largest sum whose positions add up to t, whatever options.direction is.
 * `values` has room for cartsum_maxconv_length(input) values. `indices` is NULL, or has room for
 * as many rows of array_count positions, and row t gets a tuple whose sum is values[t]. */
CARTSUM_API cartsum_status cartsum_maxconv(const cartsum_input *input,
                                           const cartsum_options *options, void *values,
                                           uint32_t *indices, cartsum_error *error);

/* ---- The k best under a prior ---- */

/* A tuple's total is the sum of its elements' weights. The prior says which totals are allowed,
 * and what each adds to a tuple's sum. Start from CARTSUM_PRIOR_INIT, which allows every total. */
typedef struct cartsum_prior {
    size_t size;                   /* sizeof(cartsum_prior) */
    const int64_t *const *weights; /* weights[i][j] goes with position j of array i */
    int64_t low, high;             /* totals below `low` or above `high` are forbidden */
    const int64_t *totals;         /* NULL, or distinct totals in any order; others are forbidden */
    const void *terms;             /* NULL, or what each of `totals` adds, in the input's type */
    size_t total_count;            /* the length of both */
} cartsum_prior;

/* clang-format off */
#define CARTSUM_PRIOR_INIT {sizeof(cartsum_prior), NULL, INT64_MIN, INT64_MAX, NULL, NULL, 0}
/* clang-format on */

/* As cartsum_top, over the tuples whose totals are allowed. A value is a tuple's sum plus its
 * total's term; among equal values the lesser total comes first. When no tuple is allowed the call
 * succeeds and *written is 0. Too wide a range of totals is CARTSUM_MEMORY_LIMIT. */
CARTSUM_API cartsum_status cartsum_with_prior(const cartsum_input *input,
                                              const cartsum_prior *prior, uint64_t skip, size_t k,
                                              const cartsum_options *options, void *values,
                                              uint32_t *indices, size_t *written,
                                              cartsum_error *error);

/* The same results in batches, for when their number is not known. One thread at a time may use a
 * stream. After any failure but CARTSUM_BAD_ARGUMENT, every later batch fails the same way. */
typedef struct cartsum_prior_stream cartsum_prior_stream;

/* Checks the input and sets *stream, to NULL on failure. The stream copies all that it needs. */
CARTSUM_API cartsum_status cartsum_prior_open(const cartsum_input *input,
                                              const cartsum_prior *prior,
                                              const cartsum_options *options,
                                              cartsum_prior_stream **stream, cartsum_error *error);

/* The next k results, into buffers as for cartsum_top. *written is less than k only at the end. */
CARTSUM_API cartsum_status cartsum_prior_next(cartsum_prior_stream *stream, size_t k, void *values,
                                              uint32_t *indices, size_t *written,
                                              cartsum_error *error);

/* Frees a stream in any state. NULL is allowed. */
CARTSUM_API void cartsum_prior_close(cartsum_prior_stream *stream);

#ifdef __cplusplus
}
#endif

#endif
