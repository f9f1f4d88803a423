/* A price on weight, which shows most options and totals to be of no use to the best tuples.
 *
 * An option's priced cost is its key plus the price times its weight, and its excess is how far
 * that lies above the least in its array. The prior counts as one more array, so all allowed tuples
 * weigh the same, and a tuple's key is one fixed bound plus the excesses of its options. Within a
 * gap of that bound, then, no option or partial sum has an excess over the gap. Any price gives a
 * true bound; the one chosen gives the highest, which is that of linear programming. */
#ifndef CS_INFERENCE_PRIOR_PRICE_H
#define CS_INFERENCE_PRIOR_PRICE_H

#include "inference/profile.h"
#include "inference/totals.h"

/* A question under a prior, in memory of the library's own. */
typedef struct cs_prior_question {
    cs_problem problem;
    cs_totals totals;
    cs_key_profile terms; /* by distance below totals.high. If these are wide, so are all keys */
    int wide_scale;       /* with wide keys, it takes the place of the problem's exponent */
    bool sums_are_exact;  /* of the values, in any order */
} cs_prior_question;

typedef struct cs_prior_price {
    cs_arithmetic arithmetic;
    double per_unit; /* of restated weight */
    double *least;   /* the least priced cost of each array, and then of the prior */
    double bound;
    double slack;     /* more than rounding can move an excess or the bound */
    double first_gap; /* a gap that leaves a few arrays a choice */
} cs_prior_price;

/* A cost is a double that adds as keys combine. */
static inline double cs_key_as_cost(cs_arithmetic arithmetic, cs_key key) {
    return arithmetic.kind == CS_INTEGER_SUM ? (double)key.integer + arithmetic.largest : key.real;
}

static inline double cs_priced(const cs_prior_price *price, cs_key key, uint64_t weight) {
    return cs_key_as_cost(price->arithmetic, key) + price->per_unit * (double)weight;
}

/* For sums, not products. Infinite values can leave `bound` or `slack` infinite or NaN. */
bool cs_find_prior_price(cs_context *context, const cs_prior_question *question,
                         cs_prior_price *price);

#endif
