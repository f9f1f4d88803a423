/* Which problems add exactly, and their values as whole numbers.
 *
 * Integers always do. So do doubles that are all multiples of one power of two, when no sum needs
 * more than 53 bits: whole numbers, halves, and the units of decimals beside an infinity. */
#include "counting/lattice.h"

#include <float.h>
#include <string.h>

#include "base/memory.h"
#include "base/validate.h"

/* Doubles hold every whole number up to this one. */
#define MAX_WHOLE 0x1p53

/* The power of two of the lowest bit that is set in a finite double other than 0. */
static int lowest_bit(cs_key value) {
    uint64_t implied = UINT64_C(1) << 52;
    int field = (int)((uint64_t)value.integer >> 52 & 0x7FF);
    return (field > 0 ? field : 1) - 1075 + __builtin_ctzll((uint64_t)value.integer | implied);
}

bool cs_adds_exactly(const cs_problem *problem, cs_unit *unit) {
    *unit = (cs_unit){problem->arithmetic.kind != CS_INTEGER_SUM, DBL_MAX_EXP - DBL_MANT_DIG};
    if (problem->arithmetic.kind != CS_REAL_SUM) return !unit->real;
    double max = DBL_MAX;
    double total = 0;
    for (size_t i = 0; i < problem->array_count; i++) {
        const cs_key *values = problem->arrays[i].values;
        double greatest = 0;
        for (size_t j = 0; j < problem->arrays[i].length; j++) {
            cs_key value = values[j];
            if (value.real == 0 || !isfinite(value.real)) continue;
            if (lowest_bit(value) < unit->exponent) {
                unit->exponent = lowest_bit(value);
                max = ldexp(MAX_WHOLE, unit->exponent);
            }
            greatest = fabs(value.real) > greatest ? fabs(value.real) : greatest;
            if (greatest > max - total) return false;
        }
        total += greatest;
    }
    return true;
}

static bool make_whole(cs_context *context, cs_unit unit, cs_key *values, size_t count) {
    for (cs_key *value = values; value < values + count; value++) {
        if (isinf(value->real)) {
            value->integer = value->real < 0 ? INT64_MIN : INT64_MAX;
            continue;
        }
        double whole = ldexp(value->real, -unit.exponent);
        if (!(fabs(whole) <= MAX_WHOLE)) return cs_fail_changed(context);
        value->integer = (int64_t)whole;
        if (!cs_tick(context, 2)) return false;
    }
    return true;
}

bool cs_exact_lattice(cs_context *context, const cs_problem *problem, cs_unit unit,
                      const double *const *probabilities, cs_lattice *lattice) {
    cs_key *numbers = cs_alloc(context, problem->value_count, sizeof *numbers);
    if (!numbers) return false;
    for (size_t i = 0, at = 0; i < problem->array_count; at += problem->arrays[i++].length)
        memcpy(numbers + at, problem->arrays[i].values,
               problem->arrays[i].length * sizeof *numbers);
    cs_whole_numbers whole = {problem->arrays, problem->array_count, numbers, unit.real,
                              probabilities};
    if ((unit.real && !make_whole(context, unit, numbers, problem->value_count)) ||
        !cs_make_lattice(context, whole, lattice))
        return false;
    if (problem->arithmetic.largest) cs_mirror(lattice);
    return true;
}

bool cs_steps_to_value(const cs_lattice *lattice, cs_unit unit, cs_key limit, uint64_t *steps) {
    if (!unit.real) return cs_steps_within(lattice, limit.integer, steps);
    double toward_worse = lattice->mirrored ? -limit.real : limit.real;
    double whole = floor(ldexp(toward_worse, -unit.exponent));
    if (whole == 0 && toward_worse < 0) whole = -1; /* it underflowed */
    int64_t bound = (int64_t)fmin(fmax(whole, -2 * MAX_WHOLE), 2 * MAX_WHOLE);
    return cs_steps_within(lattice, lattice->mirrored ? -bound : bound, steps);
}
