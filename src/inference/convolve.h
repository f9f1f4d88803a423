/* The max-convolution of two profiles, on keys: for each total, the least of its pairs' sums.
 *
 * A best-first walk settles most totals of noisy input. What it leaves is computed directly. */
#ifndef CS_INFERENCE_CONVOLVE_H
#define CS_INFERENCE_CONVOLVE_H

#include "base/context.h"
#include "base/problem.h"
#include "inference/profile.h"

typedef struct cs_convolution {
    cs_arithmetic arithmetic;
    const cs_key_profile *a, *b;
    cs_key_profile
        *out;         /* its range is given, within what a and b span; its keys and holes are set */
    uint32_t *splits; /* NULL, or for each place of `out`, set to the place in `a` of a best pair */
} cs_convolution;

bool cs_convolve(cs_context *context, cs_convolution job);

/* The same for profiles without exponents. */
bool cs_convolve_plain(cs_context *context, cs_convolution job);

/* Fills the holes in `out` that some pair reaches. It needs a no longer than b. */
bool cs_convolve_directly(cs_context *context, const cs_convolution *job);

/* Places i of a and j of b lie on diagonal i + j. This is the diagonal of place 0 of `out`. */
static inline size_t cs_first_diagonal(const cs_convolution *job) {
    return (size_t)(job->out->first - job->a->first - job->b->first);
}

/* About how many sums the direct stage would take if it could skip none. */
double cs_direct_cost(const cs_convolution *job);

/* ---- maxconv.c ---- */

/* Writes the best value for each total of positions, and its tuple unless `indices` is NULL. */
bool cs_maxconv(cs_context *context, const cs_problem *problem, cs_key *values, uint32_t *indices);

#endif
