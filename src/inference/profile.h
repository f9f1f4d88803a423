/* Profiles: the best key for each total in a range. A total is a sum of positions or of weights. */
#ifndef CS_INFERENCE_PROFILE_H
#define CS_INFERENCE_PROFILE_H

#include <float.h>

#include "base/context.h"
#include "base/problem.h"
#include "inference/tuning.h"

/* Place p stands for the total first + p. An infinite key is a value like any other, so totals that
 * nothing reaches are marked apart from the keys. */
typedef struct cs_key_profile {
    cs_key *keys;
    bool *holes; /* NULL, or true for each place that has no key */
    uint64_t first;
    size_t length;      /* from 1 to CARTSUM_MAX_LENGTH */
    int32_t *exponents; /* NULL, or the keys are wide (wide.c) */
} cs_key_profile;

static inline bool cs_has_key(const cs_key_profile *profile, size_t place) {
    return !profile->holes || !profile->holes[place];
}

/* Places from `begin` up to but not including `end`. */
typedef struct cs_span {
    size_t begin, end;
} cs_span;

static inline size_t cs_count_holes(const cs_key_profile *profile, cs_span places) {
    size_t count = 0;
    for (size_t t = places.begin; profile->holes && t < places.end; t++) count += profile->holes[t];
    return count;
}

/* The places of `a` that add up with some place of `b` to one of `diagonals`. */
static inline cs_span cs_places_reaching(const cs_key_profile *a, const cs_key_profile *b,
                                         cs_span diagonals) {
    return (cs_span){diagonals.begin < b->length ? 0 : diagonals.begin - b->length + 1,
                     cs_min(a->length, diagonals.end)};
}

/* ---- Wide keys (wide.c) ---- */

/* The key is 0, infinite, or of a magnitude from 1/2 to 1. Like a key, the exponent is negated for
 * the largest products, so wide keys go by exponent and then by key. A plain key has exponent 0. */
typedef struct cs_wide {
    cs_key key;
    int32_t exponent;
} cs_wide;

static inline cs_wide cs_wide_at(const cs_key_profile *profile, size_t place) {
    return (cs_wide){profile->keys[place], profile->exponents ? profile->exponents[place] : 0};
}

static inline void cs_set_wide(cs_key_profile *profile, size_t place, cs_wide wide) {
    profile->keys[place] = wide.key;
    if (profile->exponents) profile->exponents[place] = wide.exponent;
}

cs_wide cs_widen(cs_arithmetic arithmetic, cs_key key);
cs_wide cs_multiply_wide(cs_arithmetic arithmetic, cs_wide a, cs_wide b);

/* The nearest plain key to a wide one times 2^scale. */
static inline cs_key cs_to_plain(cs_arithmetic arithmetic, cs_wide wide, int scale) {
    if (!isnormal(wide.key.real)) return wide.key;
    int exponent = arithmetic.largest ? -wide.exponent : wide.exponent;
    return (cs_key){.real = ldexp(wide.key.real, exponent + scale) + 0.0};
}

/* Whether a wide key is among the subnormal doubles, or about to be. */
static inline bool cs_is_subnormal(cs_arithmetic arithmetic, cs_wide wide) {
    int exponent = arithmetic.largest ? -wide.exponent : wide.exponent;
    return exponent <= DBL_MIN_EXP && exponent >= DBL_MIN_EXP - DBL_MANT_DIG;
}

/* Whether a product of some of the problem's values, and of one of the terms unless they are NULL,
 * could leave the range of normal doubles. */
bool cs_needs_wide_keys(const cs_problem *problem, const cs_key_profile *terms);

/* Gives a profile of plain keys its exponents. */
bool cs_widen_profile(cs_context *context, cs_arithmetic arithmetic, cs_key_profile *profile);

/* ---- Block minima (direct.c) ---- */

/* A block of level L has CS_BLOCK << L places. */
enum { CS_MAX_LEVELS = 26 };

typedef struct cs_minimum {
    cs_key key;
    bool any; /* false when there are only holes */
} cs_minimum;

typedef struct cs_block_minima {
    cs_arithmetic arithmetic;
    cs_minimum *levels[CS_MAX_LEVELS];
    unsigned top; /* the level that has one block */
} cs_block_minima;

bool cs_find_block_minima(cs_context *context, cs_arithmetic arithmetic,
                          const cs_key_profile *profile, cs_block_minima *minima);

static inline cs_minimum cs_lesser_minimum(cs_arithmetic arithmetic, cs_minimum a, cs_minimum b) {
    return !a.any || (b.any && cs_less(arithmetic, b.key, a.key)) ? b : a;
}

/* The minimum of the blocks of one level that some places lie in. */
static inline cs_minimum cs_minimum_over(const cs_block_minima *minima, unsigned level,
                                         cs_span places) {
    size_t block = places.begin / CS_BLOCK >> level;
    cs_minimum least = minima->levels[level][block];
    while (++block <= (places.end - 1) / CS_BLOCK >> level) {
        least = cs_lesser_minimum(minima->arithmetic, least, minima->levels[level][block]);
    }
    return least;
}

/* ---- Max-convolution (maxconv.c, wide.c, best_first.c, direct.c) ----
 *
 * The max-convolution of two profiles, on keys: for each total, the least of its pairs' sums.
 *
 * A best-first walk settles most totals of noisy input. What it leaves is computed directly. */

typedef struct cs_convolution {
    cs_arithmetic arithmetic;
    const cs_key_profile *a, *b;
    cs_key_profile *out; /* its range is given, within a and b's; its keys and holes are set */
    uint32_t *splits;    /* NULL, or gets the place in `a` of a best pair for each of `out` */
} cs_convolution;

bool cs_convolve(cs_context *context, cs_convolution job);

/* The same for profiles without exponents. It leaves its scratch space in the context. */
bool cs_convolve_plain(cs_context *context, cs_convolution job);

/* Fills the holes in `out` that some pair reaches. It needs a no longer than b. */
bool cs_convolve_directly(cs_context *context, const cs_convolution *job);

/* Places i of a and j of b lie on diagonal i + j. This is the diagonal of place 0 of `out`. */
static inline size_t cs_first_diagonal(const cs_convolution *job) {
    return (size_t)(job->out->first - job->a->first - job->b->first);
}

/* About how many sums the direct stage would take if it could skip none. */
double cs_direct_cost(const cs_convolution *job);

/* Writes the best value for each total of positions, and its tuple unless `indices` is NULL. */
bool cs_maxconv(cs_context *context, const cs_problem *problem, cs_key *values, uint32_t *indices);

#endif
