/* A problem whose sums are exact, restated in whole steps up from its least sum.
 *
 * Exact addition is associative, so such a problem needs no particular tree, and its arrays may be
 * added in any order. Each array becomes an addend: its distinct finite values as steps from the
 * least of them, and how many options have each. Infinite options are only counted. */
#ifndef CS_COUNTING_LATTICE_H
#define CS_COUNTING_LATTICE_H

#include "base/problem.h"
#include "counting/big.h"
#include "counting/tuning.h"

/* A sum of many doubles that keeps what each addition rounds away (Knuth's two-sum), so that its
 * error does not grow with their number. Zero-initialise it. */
typedef struct cs_running_sum {
    double rounded, lost;
} cs_running_sum;

static inline void cs_add_term(cs_running_sum *sum, double term) {
    double next = sum->rounded + term;
    double taken = next - sum->rounded;
    sum->lost += (sum->rounded - (next - taken)) + (term - taken);
    sum->rounded = next;
}

static inline double cs_total(cs_running_sum sum) { return sum.rounded + sum.lost; }

typedef struct cs_addend {
    uint64_t *steps; /* ascending, from 0 */
    double *weights; /* for each step, its number of options */
    size_t length;
    uint64_t range;        /* the last step */
    uint64_t options;      /* the total of the weights */
    uint64_t below, above; /* options that are infinite, before and after the steps */
    /* NULL, or for each step its probability. */
    double *chances;
    double chance_below, chance_above;
} cs_addend;

typedef struct cs_lattice {
    cs_addend *arrays; /* in the order that is cheapest to tally */
    size_t count;
    bool has_sums;  /* false if some array has no finite option */
    uint64_t range; /* the greatest sum of steps */
    /* A sum of t steps stands for origin + t * spacing, or if mirrored origin - t * spacing. */
    int64_t origin;
    uint64_t spacing;
    bool mirrored;
} cs_lattice;

/* Whole numbers for all the values of a problem, with its arrays end to end. */
typedef struct cs_whole_numbers {
    const cartsum_array *arrays; /* only for their lengths */
    size_t array_count;
    cs_key *numbers;
    bool marks_infinities;              /* INT64_MIN and INT64_MAX stand for them */
    const double *const *probabilities; /* NULL, or one for each value */
} cs_whole_numbers;

/* The lattice takes over the numbers' memory, and lasts as long as the context. */
bool cs_make_lattice(cs_context *context, cs_whole_numbers from, cs_lattice *lattice);

/* The most steps whose sum is at or before a whole number. False if none is. */
bool cs_steps_within(const cs_lattice *lattice, int64_t limit, uint64_t *steps);

static inline int64_t cs_whole_sum(const cs_lattice *lattice, uint64_t steps) {
    uint64_t distance = steps * lattice->spacing;
    return (int64_t)((uint64_t)lattice->origin + (lattice->mirrored ? 0 - distance : distance));
}

/* How many tuples have a finite sum, and how many an infinite one before those, or after them. */
bool cs_count_finite(cs_context *context, const cs_lattice *lattice, cs_big count);
bool cs_count_infinite(cs_context *context, const cs_lattice *lattice, bool after, cs_big count);

/* Counts steps from the other end. It does not move the chances. */
void cs_mirror(cs_lattice *lattice);

/* Drops the options that no sum of at most `reach` steps has. */
bool cs_drop_beyond(cs_context *context, cs_lattice *lattice, uint64_t reach);

/* Narrows the arrays as far as keeps the count of sums within *reach, which it restates. Steps then
 * no longer stand for values. */
bool cs_narrow_for_count(cs_context *context, cs_lattice *lattice, uint64_t *reach);

/* A copy with each step divided and rounded, down or up. */
bool cs_coarsen(cs_context *context, const cs_lattice *fine, uint64_t divisor, bool up,
                cs_lattice *coarse);

/* Multiplies each addend's weights and infinite chances by a power of two, so that the total of
 * every tally on the way is from 1/2 to 1. The true weights are 2^result times as great. */
int64_t cs_scale_weights(cs_lattice *lattice);

/* Restates the range after addends have changed, and puts them in order again. */
bool cs_order_addends(cs_context *context, cs_lattice *lattice);

/* ---- exact_sums.c ---- */

/* A whole number n stands for itself, or among doubles for n * 2^exponent. */
typedef struct cs_unit {
    bool real;
    int exponent;
} cs_unit;

/* Whether no sum of the problem is rounded. It stops reading at the first sign that one may be. */
bool cs_adds_exactly(const cs_problem *problem, cs_unit *unit);

/* The lattice of such a problem, best sums first. `probabilities` may be NULL. */
bool cs_exact_lattice(cs_context *context, const cs_problem *problem, cs_unit unit,
                      const double *const *probabilities, cs_lattice *lattice);

/* The most steps whose sum is at or better than a value, which may be infinite. False if none is.
 */
bool cs_steps_to_value(const cs_lattice *lattice, cs_unit unit, cs_key limit, uint64_t *steps);

static inline cs_key cs_value_of_steps(const cs_lattice *lattice, cs_unit unit, uint64_t steps) {
    int64_t whole = cs_whole_sum(lattice, steps);
    return unit.real ? (cs_key){.real = ldexp((double)whole, unit.exponent)}
                     : (cs_key){.integer = whole};
}

#endif
