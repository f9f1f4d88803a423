/* Exact decimals: doubles restated as whole units of 10^-decimals, and units turned back.
 *
 * A double stands for the shortest decimal that prints it, which is what its author typed. That
 * decimal is found by arithmetic alone, so the locale plays no part. */
#include <stdio.h>

#include "base/validate.h"

/* Doubles hold every whole number up to this one, so they add such numbers exactly. */
#define MOST_EXACT (UINT64_C(1) << 53)

/* What rounding gives for a value that is past int64. */
#define TOO_LARGE (UINT64_C(1) << 63)

/* A double tells apart all decimals of up to 15 digits. Numbers under this bound have 14. */
#define FEW_DIGITS 1e14

/* All are exact. */
static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* ---- From units to the nearest double ---- */

static double nearest_double(uint64_t units, unsigned places) {
    if (units <= MOST_EXACT) return (double)(int64_t)units / powers_of_ten[places];
    /* Converting and then dividing would round twice. So divide by 5^places in integers, until the
     * quotient has bits to spare, and let its last bit say whether anything remained. */
    uint64_t divisor = (uint64_t)ldexp(powers_of_ten[places], -(int)places);
    uint64_t quotient = units / divisor;
    uint64_t rest = units % divisor;
    int exponent = -(int)places;
    for (; quotient < 4 * MOST_EXACT; exponent -= 8) {
        quotient = (quotient << 8) + (rest << 8) / divisor;
        rest = (rest << 8) % divisor;
    }
    return ldexp((double)(quotient | (rest != 0)), exponent);
}

static double value_of_units(cartsum_type type, cs_key units, unsigned decimals) {
    if (type == CARTSUM_F64) return units.real / powers_of_ten[decimals];
    uint64_t bits = (uint64_t)units.integer;
    double magnitude = nearest_double(units.integer < 0 ? 0 - bits : bits, decimals);
    return units.integer < 0 ? -magnitude : magnitude;
}

/* ---- From a double of zero or more to units ---- */

typedef struct decimal {
    uint64_t digits;
    unsigned places;
} decimal;

static uint64_t divide_half_even(uint64_t number, uint64_t divisor) {
    uint64_t quotient = number / divisor;
    return quotient + (2 * (number % divisor) + quotient % 2 > divisor);
}

/* The whole number nearest to value * 10^places. fma recovers what the product rounded away. */
static uint64_t nearest_digits(double value, unsigned places) {
    double product = value * powers_of_ten[places];
    double whole = rint(product);
    double rest = (product - whole) + fma(value, powers_of_ten[places], -product);
    return (uint64_t)((int64_t)whole + (int64_t)rint(rest));
}

/* For a value from 10^-4 to 2^53. It tries 15 digits, then 16; 17 always give the value back. */
static decimal shortest_fraction(double value) {
    unsigned places = 0;
    while (value * powers_of_ten[places] < FEW_DIGITS) places++;
    while (nearest_double(nearest_digits(value, places), places) != value) places++;
    return (decimal){nearest_digits(value, places), places};
}

/* For a value from 2^53 to 2^63, where doubles are under 10,000 apart and print with zeros last. */
static decimal shortest_whole(double value) {
    for (uint64_t step = 10000;; step /= 10) {
        uint64_t digits = divide_half_even((uint64_t)value, step) * step;
        if ((double)digits == value) return (decimal){digits, 0};
    }
}

static uint64_t round_many_digits(double value, unsigned decimals) {
    if (!(value < (double)TOO_LARGE)) return TOO_LARGE;
    decimal printed = value < (double)MOST_EXACT ? shortest_fraction(value) : shortest_whole(value);
    if (printed.places > decimals) {
        return divide_half_even(printed.digits, (uint64_t)powers_of_ten[printed.places - decimals]);
    }
    return cs_count_multiply(printed.digits, (uint64_t)powers_of_ten[decimals - printed.places]);
}

/* It never falls as the value rises, and is TOO_LARGE for infinity and NaN. */
static uint64_t round_to_units(double value, unsigned decimals) {
    double scaled = value * powers_of_ten[decimals];
    if (!(scaled < FEW_DIGITS)) return round_many_digits(value, decimals);
    /* The half above `below` has at most 15 digits. So the value prints as that half if it is the
     * half's nearest double, and otherwise prints on its own side of it. */
    int64_t below = (int64_t)scaled;
    double half = ((double)below + 0.5) / powers_of_ten[decimals];
    return (uint64_t)(below + (value == half ? below % 2 : value > half));
}

/* ---- Whether every sum fits ---- */

typedef struct survey {
    uint64_t total; /* of each array's greatest finite magnitude, in units; at most TOO_LARGE */
    bool infinite;
    double greatest; /* the greatest of those magnitudes, and its place */
    size_t array, position;
} survey;

static bool survey_array(cs_context *context, const cartsum_input *input, size_t array,
                         unsigned decimals, survey *found) {
    const double *values = input->arrays[array].values;
    double greatest = 0;
    size_t position = 0;
    for (size_t i = 0; i < input->arrays[array].length; i++) {
        double magnitude = fabs(values[i]);
        if (magnitude <= greatest) continue;
        if (isnan(magnitude)) {
            return cs_fail_at(context, CARTSUM_BAD_INPUT, array, i,
                              "array %zu, position %zu: the value is NaN", array, i);
        }
        if (isinf(magnitude)) {
            found->infinite = true;
        } else {
            greatest = magnitude;
            position = i;
        }
    }
    found->total = cs_count_add(found->total, round_to_units(greatest, decimals));
    if (greatest > found->greatest) {
        *found = (survey){found->total, found->infinite, greatest, array, position};
    }
    return cs_tick(context, input->arrays[array].length);
}

static bool survey_input(cs_context *context, const cartsum_input *input, unsigned decimals,
                         survey *found) {
    *found = (survey){0};
    for (size_t i = 0; i < input->array_count; i++) {
        if (!survey_array(context, input, i, decimals, found)) return false;
    }
    return true;
}

static bool fits(survey found) {
    return found.infinite ? found.total <= MOST_EXACT : found.total < TOO_LARGE;
}

static bool fail_overflow(cs_context *context, const cartsum_input *input, unsigned decimals,
                          survey found) {
    char advice[64] = "no number of decimals fits, so rescale";
    for (unsigned fewer = decimals; fewer-- > 0;) {
        survey retried;
        if (!survey_input(context, input, fewer, &retried)) return false;
        if (!fits(retried)) continue;
        snprintf(advice, sizeof advice, "the most decimals that fit are %u", fewer);
        break;
    }
    return cs_fail_at(context, CARTSUM_OVERFLOW, found.array, found.position,
                      "array %zu, position %zu: to %u decimals, a sum with this value could "
                      "overflow %s; %s",
                      found.array, found.position, decimals,
                      found.infinite ? "53 bits, the limit beside an infinity" : "int64", advice);
}

/* ---- The public calls ---- */

static bool check_decimals(cs_context *context, unsigned decimals) {
    if (context->options.operation == CARTSUM_PRODUCT) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "decimals apply to sums, not to products");
    }
    return decimals <= CARTSUM_MAX_DECIMALS ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "decimals is %u, but must be from 0 to %d",
                   decimals, CARTSUM_MAX_DECIMALS);
}

static cs_key units_of_value(cartsum_type type, double value, unsigned decimals) {
    if (isinf(value)) return (cs_key){.real = value};
    uint64_t magnitude = round_to_units(fabs(value), decimals);
    int64_t units = (int64_t)(value < 0 ? 0 - magnitude : magnitude);
    return type == CARTSUM_F64 ? (cs_key){.real = (double)units} : (cs_key){.integer = units};
}

static bool to_units(cs_context *context, const cartsum_input *input, unsigned decimals,
                     cs_key *units, cartsum_type *type) {
    if (input->type != CARTSUM_F64) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "rounding to decimals needs doubles; int64 values are exact already");
    }
    if (!units) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the units buffer is NULL");
    if (!type) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for the type is NULL");
    survey found;
    if (!survey_input(context, input, decimals, &found)) return false;
    if (!fits(found)) return fail_overflow(context, input, decimals, found);
    *type = found.infinite ? CARTSUM_F64 : CARTSUM_I64;
    for (size_t array = 0; array < input->array_count; array++) {
        const double *values = input->arrays[array].values;
        for (size_t i = 0; i < input->arrays[array].length; i++) {
            *units++ = units_of_value(*type, values[i], decimals);
            if (!cs_tick(context, 1)) return false;
        }
    }
    return true;
}

cartsum_status cartsum_to_units(const cartsum_input *input, unsigned decimals,
                                const cartsum_options *options, void *units, cartsum_type *type,
                                cartsum_error *error) {
    cs_context context;
    cs_problem problem;
    if (cs_context_open(&context, options) && check_decimals(&context, decimals) &&
        cs_check_shape(&context, input, &problem)) {
        to_units(&context, input, decimals, units, type);
    }
    return cs_context_close(&context, error);
}

static bool from_units(cs_context *context, cartsum_type type, const cs_key *units, size_t count,
                       unsigned decimals, double *values) {
    if (type != CARTSUM_F64 && type != CARTSUM_I64) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the type is %d, which is none of its values",
                       (int)type);
    }
    if (count == 0) return true;
    if (!units) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the units are NULL");
    if (!values) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the values buffer is NULL");
    context->total = count;
    while (context->done < count) {
        size_t begin = context->done;
        size_t end = begin + cs_min(count - begin, 4096);
        for (size_t i = begin; i < end; i++) values[i] = value_of_units(type, units[i], decimals);
        context->done = end;
        if (!cs_tick(context, end - begin)) return false;
    }
    return true;
}

cartsum_status cartsum_from_units(cartsum_type type, const void *units, size_t count,
                                  unsigned decimals, const cartsum_options *options, double *values,
                                  cartsum_error *error) {
    cs_context context;
    if (cs_context_open(&context, options) && check_decimals(&context, decimals)) {
        from_units(&context, type, units, count, decimals, values);
    }
    return cs_context_close(&context, error);
}
