#include "support/cases.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

typedef struct place {
    size_t array, array_count, position, length;
} place;

/* Patterns that mean the same for both types, as whole numbers under 2^40. */
static int64_t whole_number(uint64_t *state, pattern kind, place at) {
    int64_t position = (int64_t)at.position;
    switch (kind) {
    case NEGATIVES:
        return (int64_t)random_below(state, 2000000) - 1500000;
    case ALL_EQUAL:
        return 7;
    case HEAVY_TIES:
        return (int64_t)random_below(state, 3);
    case SOME_TIES:
        return (int64_t)random_below(state, 100);
    case ASCENDING:
        return 1000 * position + (int64_t)random_below(state, 1000);
    case DESCENDING:
        return -1000 * position - (int64_t)random_below(state, 1000);
    case ORGAN_PIPE:
        return 5 * llabs(2 * position - (int64_t)at.length);
    case SKEWED:
        return (int64_t)random_below(state, 1000) << (3 * at.array % 30);
    case POWERS_OF_TWO:
        return INT64_C(1) << random_below(state, 40);
    case HEAVY_TAIL:
        return (int64_t)(100 / pow(random_unit(state) + 1e-3, 3));
    case MIXED_MAGNITUDES:
        return (int64_t)random_below(state, 4) + ((int64_t)random_below(state, 2) << 39);
    default:
        return (int64_t)random_below(state, UINT64_C(1) << 39);
    }
}

static int64_t integer_value(uint64_t *state, pattern kind, place at) {
    if (kind != HUGE_VALUES) return whole_number(state, kind, at);
    int64_t count = (int64_t)at.array_count;
    int64_t inward = (int64_t)random_below(state, 3);
    return random_below(state, 2) ? INT64_MAX / count - inward : INT64_MIN / count + inward;
}

static double real_value(uint64_t *state, pattern kind, place at) {
    double unit = random_unit(state);
    bool rare = random_below(state, 4) == 0;
    switch (kind) {
    case UNIFORM:
        return unit;
    case HEAVY_TIES:
        return (double)random_below(state, 3);
    case POWERS_OF_TWO:
        return ldexp(1, (int)random_below(state, 2000) - 1000);
    case ONE_ULP_APART:
        return 1 + (double)random_below(state, 40) * DBL_EPSILON;
    case MIXED_MAGNITUDES:
        return at.array % 3 == 1 || rare ? 1e16 + 2 * (double)random_below(state, 3) : 3 * unit;
    case HUGE_VALUES:
        return rare && at.array == 0 ? -DBL_MAX * unit : DBL_MAX * unit;
    case SUBNORMALS:
        return ((double)random_below(state, 50) - 25) * DBL_TRUE_MIN * (rare ? -1 : 1);
    case INFINITIES:
        return rare ? INFINITY : unit;
    case NEGATIVE_INFINITIES:
        return rare ? -INFINITY : unit;
    default:
        return (double)whole_number(state, kind, at) / 10;
    }
}

test_case shaped_case(uint64_t seed, pattern kind, cartsum_type type, const size_t *lengths,
                      size_t array_count) {
    CHECK(array_count > 0);
    cartsum_array *arrays = calloc(array_count, sizeof *arrays);
    CHECK(arrays);
    for (size_t i = 0; i < array_count; i++) {
        CHECK(lengths[i] > 0);
        value *values = calloc(lengths[i], sizeof *values);
        CHECK(values);
        for (size_t j = 0; j < lengths[i]; j++) {
            place at = {i, array_count, j, lengths[i]};
            values[j] = type == CARTSUM_I64 ? (value){.integer = integer_value(&seed, kind, at)}
                                            : (value){.real = real_value(&seed, kind, at)};
        }
        arrays[i] = (cartsum_array){values, lengths[i]};
    }
    return (test_case){{type, arrays, array_count}, CARTSUM_OPTIONS_INIT};
}

test_case square_case(uint64_t seed, pattern kind, cartsum_type type, size_t array_count,
                      size_t length) {
    size_t *lengths = calloc(array_count, sizeof *lengths);
    CHECK(lengths);
    for (size_t i = 0; i < array_count; i++) lengths[i] = length;
    test_case problem = shaped_case(seed, kind, type, lengths, array_count);
    free(lengths);
    return problem;
}

/* Keeps the pattern's ties, in a range where no product overflows or underflows. */
static void make_factors(test_case *problem) {
    problem->options.operation = CARTSUM_PRODUCT;
    for (size_t i = 0; i < problem->input.array_count; i++) {
        double *values = (double *)problem->input.arrays[i].values;
        for (size_t j = 0; j < problem->input.arrays[i].length; j++) {
            double size = fabs(values[j]);
            values[j] = size < 1e-9 || isinf(size) ? 0 : fmin(size, 1e9);
        }
    }
}

test_case random_case(uint64_t seed, size_t most_tuples) {
    enum { MOST_ARRAYS = 12, VARIANTS = 5 };
    uint64_t state = seed * 7919;
    size_t array_count = 1 + random_below(&state, random_below(&state, 2) ? 4 : MOST_ARRAYS);
    size_t lengths[MOST_ARRAYS];
    size_t room = most_tuples;
    size_t first = random_below(&state, array_count);
    for (size_t i = 0; i < array_count; i++) {
        double share = 2 * random_unit(&state) / (double)(array_count - i);
        size_t length = i + 1 == array_count && random_below(&state, 4)
                            ? room
                            : (size_t)pow((double)room, fmin(share, 1));
        lengths[(first + i) % array_count] = length;
        room /= length;
    }
    pattern kind = (pattern)(seed % PATTERN_COUNT);
    uint64_t variant = seed % VARIANTS;
    test_case problem =
        shaped_case(state, kind, variant < 2 ? CARTSUM_I64 : CARTSUM_F64, lengths, array_count);
    if (variant == 2) make_factors(&problem);
    problem.options.direction = seed % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    check_case("random_case(%llu, %zu): pattern %d, variant %d, %zu arrays",
               (unsigned long long)seed, most_tuples, (int)kind, (int)variant, array_count);
    return problem;
}

static void fill_mixed(uint64_t *state, cartsum_type type, const cartsum_array *array, place at) {
    pattern kind = (pattern)random_below(state, PATTERN_COUNT);
    /* These could overflow or cancel an infinity beside the other patterns. */
    if (kind == HUGE_VALUES || kind == NEGATIVE_INFINITIES) kind = UNIFORM;
    int doublings = random_below(state, 2) ? 0 : (int)random_below(state, 16);
    value *values = (value *)array->values;
    for (; at.position < at.length; at.position++) {
        if (type == CARTSUM_I64) {
            values[at.position].integer = integer_value(state, kind, at) * (1 << doublings);
        } else {
            values[at.position].real = ldexp(real_value(state, kind, at), doublings);
        }
    }
}

test_case mixed_case(uint64_t seed, size_t most_length, uint64_t least_tuples) {
    enum { MOST_ARRAYS = 40 };
    uint64_t state = seed * 104729;
    size_t wanted = 2 + random_below(&state, random_below(&state, 2) ? 3 : 8);
    size_t lengths[MOST_ARRAYS];
    size_t count = 0;
    for (double tuples = 1;
         count < MOST_ARRAYS && (count < wanted || tuples < (double)least_tuples);
         tuples *= (double)lengths[count++]) {
        double share = fmin(1.2 * random_unit(&state), 1);
        lengths[count] = (size_t)pow((double)most_length, share);
    }
    cartsum_type type = seed % 3 == 0 ? CARTSUM_I64 : CARTSUM_F64;
    test_case problem = shaped_case(seed, ALL_EQUAL, type, lengths, count);
    for (size_t i = 0; i < count; i++)
        fill_mixed(&state, type, &problem.input.arrays[i], (place){i, count, 0, lengths[i]});
    if (type == CARTSUM_F64 && seed % 7 == 0) make_factors(&problem);
    problem.options.direction = seed % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    check_case("mixed_case(%llu, %zu, %llu): %zu arrays", (unsigned long long)seed, most_length,
               (unsigned long long)least_tuples, count);
    return problem;
}

void repeat_some_arrays(test_case *problem, uint64_t seed) {
    cartsum_array *arrays = (cartsum_array *)problem->input.arrays;
    uint64_t usual_run = UINT64_C(2) << random_below(&seed, 5);
    for (size_t i = 1; i < problem->input.array_count; i++) {
        if (random_below(&seed, usual_run) == 0) continue;
        size_t length = arrays[i - 1].length;
        value *values = realloc((void *)arrays[i].values, length * sizeof *values);
        CHECK(values);
        memcpy(values, arrays[i - 1].values, length * sizeof *values);
        if (random_below(&seed, 4 * usual_run) == 0) values[length - 1] = values[0];
        arrays[i] = (cartsum_array){values, length};
    }
}

test_case doubling_case(uint64_t seed, size_t array_count, size_t length) {
    test_case problem = square_case(seed, UNIFORM, CARTSUM_F64, array_count, length);
    for (size_t i = 0; i < array_count; i++) {
        double *values = (double *)problem.input.arrays[i].values;
        for (size_t j = 0; j < length; j++) values[j] = ldexp(values[j], (int)i);
    }
    check_case("doubling_case(%llu, %zu, %zu)", (unsigned long long)seed, array_count, length);
    return problem;
}

void free_case(test_case *problem) {
    for (size_t i = 0; i < problem->input.array_count; i++)
        free((void *)problem->input.arrays[i].values);
    free((void *)problem->input.arrays);
}
