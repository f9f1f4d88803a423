/* The ways to share one element's atoms among its isotopes.
 *
 * Against the most probable way, the mode, a way's height is a product with one factor for each
 * isotope, which depends only on how far that isotope's count is from the mode's: its shift.
 * Factors come from a recurrence, so no logarithm loses digits however many atoms there are. */
#ifndef CS_ISOTOPES_MULTINOMIAL_H
#define CS_ISOTOPES_MULTINOMIAL_H

#include "isotopes/composition.h"
#include "isotopes/peaks.h"

/* A log-concave function of the shift, which is 1 at 0, from shift `low` to shift `high`. */
typedef struct cs_curve {
    double *values;  /* at shift 0 */
    int32_t *splits; /* likewise: how much of the shift the first isotope takes */
    int32_t low, high;
    void *block;
    size_t capacity;
} cs_curve;

typedef struct cs_isotope_share {
    cs_variant variant;
    uint32_t mode;
    double rate;     /* its abundance, scaled to lie between mode and mode + 1 */
    cs_curve factor; /* this isotope's */
    cs_curve best; /* the greatest product, by total shift, from this isotope to its group's end */
} cs_isotope_share;

/* All of an element's isotopes, or half of them. */
typedef struct cs_group {
    cs_isotope_share *shares;
    size_t count;
    uint32_t atoms; /* of the element */
    double cutoff;  /* the curves hold every value of this or more; start it at INFINITY */
    bool whole;     /* its total shift is always 0 */
} cs_group;

/* Fills one share for each variant, and returns the mode's probability. */
double cs_find_mode(const cs_mixture *mixture, cs_isotope_share *shares);

bool cs_group_extend(cs_context *context, cs_group *group, double cutoff);

/* The greatest height at a total shift, or -1 if that is impossible or past the curves. */
double cs_group_best(const cs_group *group, int64_t shift);

/* The number of ways at a total shift, at most CS_TOO_MANY. */
uint64_t cs_group_ways(const cs_group *group, int64_t shift);

/* What a leaf multiplies the height of each of its peaks by, and adds to the rest. */
typedef struct cs_peak_start {
    double height, mass;
    const uint32_t *counts; /* NULL for zeros */
} cs_peak_start;

/* Appends, in no order, the ways at a total shift whose heights are in [cutoff, ceiling). */
bool cs_group_list(cs_context *context, cs_group *group, int64_t shift, cs_peak_start start,
                   double cutoff, double ceiling, cs_peak_store *store);

#endif
