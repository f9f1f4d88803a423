/* Which problems add exactly, and their values as whole numbers.
 *
 * Integers always do. So do doubles that are all multiples of one power of two, when no sum needs
 * more than 53 bits: whole numbers, halves, and the units of decimals beside an infinity. */
#ifndef CS_COUNTING_EXACT_SUMS_H
#define CS_COUNTING_EXACT_SUMS_H

#include "base/problem.h"
#include "counting/lattice.h"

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
