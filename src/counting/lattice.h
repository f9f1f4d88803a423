/* A problem whose sums are exact, restated in whole steps up from its least sum.
 *
 * Exact addition is associative, so such a problem needs no particular tree, and its arrays may be
 * added in any order. Each array becomes an addend: its distinct finite values as steps from the
 * least of them, and how many options have each. Infinite options are only counted. */
#ifndef CS_COUNTING_LATTICE_H
#define CS_COUNTING_LATTICE_H

#include "base/arrays.h"
#include "base/problem.h"
#include "counting/big.h"
#include "counting/tuning.h"
#include "kernels/kernels.h"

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
    const cs_problem *problem; /* only for its shape */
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

/* Restates the range after addends have changed, and sorts them stably: by most options, or else by
 * range over length. That order is the cheapest to tally, since adding an array costs its length
 * times the range of those before it. */
bool cs_sort_addends(cs_context *context, cs_lattice *lattice, bool longest_first);

/* ---- From values ---- */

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

/* The most steps whose sum is at or better than a value, perhaps infinite. False if none is. */
bool cs_steps_to_value(const cs_lattice *lattice, cs_unit unit, cs_key limit, uint64_t *steps);

static inline cs_key cs_value_of_steps(const cs_lattice *lattice, cs_unit unit, uint64_t steps) {
    int64_t whole = cs_whole_sum(lattice, steps);
    return unit.real ? (cs_key){.real = ldexp((double)whole, unit.exponent)}
                     : (cs_key){.integer = whole};
}

/* ---- tally.c ---- */

typedef struct cs_tally_job {
    const cs_addend *arrays;
    size_t count;
    uint64_t reach;
    bool exact; /* the weights are whole numbers, and every digit is kept */
} cs_tally_job;

typedef struct cs_tally {
    size_t size;     /* its cells, or its listed sums */
    uint64_t *sums;  /* ascending, or NULL in a table */
    double *weights; /* the first plane. Each has CS_TILE cells of room before and after it */
    size_t planes, stride;
    int digit_bits;
    cs_buffer memory;
} cs_tally;

static inline uint64_t cs_tally_sum(const cs_tally *tally, size_t at) {
    return tally->sums ? tally->sums[at] : at;
}

static inline double *cs_plane(const cs_tally *tally, size_t plane) {
    return tally->weights + plane * tally->stride;
}

static inline bool cs_is_reached(const cs_tally *tally, size_t at) {
    return !signbit(tally->weights[at]);
}

size_t cs_count_reached(const cs_tally *tally);

/* Work is in the steps of cs_tick. */
typedef struct cs_estimate {
    double work, bytes;
} cs_estimate;

/* The most that a tally can cost, as if no two sums were equal. It reads only the addends' lengths,
 * ranges and numbers of options. */
typedef struct cs_tally_forecast {
    cs_estimate cost;
    double size, bits; /* of the result, and of its total weight */
} cs_tally_forecast;

cs_tally_forecast cs_forecast_tally(cs_tally_job job);

/* It gives up before a step that would pass the context's deadline. */
bool cs_build_tally(cs_context *context, cs_tally_job job, cs_tally *tally);
void cs_free_tally(cs_context *context, cs_tally *tally);

/* Sets a number, which is long enough, to a count of an exact tally. */
void cs_read_count(const cs_tally *tally, size_t at, cs_big count);

#endif
