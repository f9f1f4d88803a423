/* Decimals to units and back, against the C library's printf and strtod. */
#include <cartsum/cartsum.h>
#include <fenv.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/cases.h"
#include "support/check.h"
#include "support/faults.h"

static cartsum_status round_one(double real, unsigned decimals, int64_t *units) {
    cartsum_array array = {&real, 1};
    cartsum_input input = {CARTSUM_F64, &array, 1};
    cartsum_type type = CARTSUM_F64;
    cartsum_status status = cartsum_to_units(&input, decimals, NULL, units, &type, NULL);
    CHECK(status != CARTSUM_OK || type == CARTSUM_I64);
    return status;
}

static double read_units(int64_t units, unsigned decimals) {
    char text[40];
    snprintf(text, sizeof text, "%" PRId64 "e-%u", units, decimals);
    return strtod(text, NULL);
}

/* The shortest digits that give a value of zero or more back. It is digits * 10^exponent. */
static uint64_t printed_digits(double real, int *exponent) {
    char text[40];
    int precision = -1;
    do {
        snprintf(text, sizeof text, "%.*e", ++precision, real);
    } while (strtod(text, NULL) != real);
    uint64_t digits = 0;
    const char *at = text;
    for (; *at != 'e'; at++) digits = *at == '.' ? digits : 10 * digits + (uint64_t)(*at - '0');
    *exponent = (int)strtol(at + 1, NULL, 10) - precision;
    return digits;
}

/* Rounds a digit at a time, as on paper. False if the units pass int64. */
static bool expected_units(double real, unsigned decimals, int64_t *units) {
    int exponent = 0;
    int64_t digits = (int64_t)printed_digits(fabs(real), &exponent);
    int64_t dropped = 0;
    bool more = false;
    for (exponent += (int)decimals; exponent < 0; exponent++, digits /= 10) {
        more = more || dropped != 0;
        dropped = digits % 10;
    }
    digits += dropped > 5 || (dropped == 5 && (more || digits % 2));
    for (; exponent > 0; exponent--) {
        if (__builtin_mul_overflow(digits, 10, &digits)) return false;
    }
    *units = real < 0 ? -digits : digits;
    return true;
}

static void check_rounding(double real, unsigned decimals) {
    int64_t units = 0;
    int64_t expected = 0;
    check_case("%.17g to %u decimals", real, decimals);
    bool fits = expected_units(real, decimals, &expected);
    CHECK(round_one(real, decimals, &units) == (fits ? CARTSUM_OK : CARTSUM_OVERFLOW));
    CHECK(!fits || units == expected);
}

static void check_neighbours(double real, unsigned decimals) {
    check_rounding(nextafter(real, -INFINITY), decimals);
    check_rounding(real, decimals);
    check_rounding(nextafter(real, INFINITY), decimals);
}

static void test_rounding(void) {
    uint64_t state = 1;
    for (unsigned decimals = 0; decimals <= CARTSUM_MAX_DECIMALS; decimals++) {
        check_neighbours(0, decimals);
        for (int power = -70; power < 70; power++) check_neighbours(ldexp(1, power), decimals);
        for (int power = -20; power < 20; power++) check_neighbours(pow(10, power), decimals);
        for (int round = 0; round < 300; round++) {
            int64_t units = (int64_t)(random_bits(&state) >> (5 + random_below(&state, 59)));
            check_neighbours(read_units(10 * units + 5, decimals + 1), decimals);
            check_rounding(-read_units(units, decimals) * 20 * random_unit(&state), decimals);
        }
    }
}

static void check_nearest(int64_t units, unsigned decimals) {
    value slot = {.integer = units};
    check_case("%" PRId64 " units of %u decimals", units, decimals);
    CHECK(cartsum_from_units(CARTSUM_I64, &slot, 1, decimals, NULL, &slot.real, NULL) ==
          CARTSUM_OK);
    CHECK(slot.real == read_units(units, decimals) && !signbit(slot.real) == (units >= 0));
}

static void test_nearest_doubles(void) {
    uint64_t state = 2;
    for (unsigned decimals = 0; decimals <= CARTSUM_MAX_DECIMALS; decimals++) {
        check_nearest(0, decimals);
        check_nearest(INT64_MIN, decimals);
        check_nearest(INT64_MAX, decimals);
        for (int round = 0; round < 3000; round++) {
            int64_t units = (int64_t)(random_bits(&state) >> (1 + random_below(&state, 14)));
            check_nearest(round % 2 ? units : -units, decimals);
        }
    }
    for (int64_t step = -1; step <= 1; step++) /* around the midpoint of two doubles */
        check_nearest(100 * ((INT64_C(1) << 53) + 1) + step, 2);
}

static void test_any_rounding_direction(void) {
    const int directions[] = {FE_UPWARD, FE_DOWNWARD, FE_TONEAREST};
    for (size_t i = 0; i < 3; i++) {
        int64_t units[] = {0, 0};
        double values[2];
        fesetround(directions[i]);
        CHECK(round_one(2.675, 2, &units[0]) == CARTSUM_OK && units[0] == 268);
        CHECK(round_one(0.125, 2, &units[1]) == CARTSUM_OK && units[1] == 12);
        CHECK(cartsum_from_units(CARTSUM_I64, units, 2, 2, NULL, values, NULL) == CARTSUM_OK);
        CHECK(values[0] == 2.68 && values[1] == 0.12 && fegetround() == directions[i]);
    }
}

static void test_infinities(void) {
    const double first[] = {0.1, INFINITY};
    const double second[] = {-0.001, 0.2};
    const cartsum_array arrays[] = {{first, 2}, {second, 2}};
    const cartsum_input input = {CARTSUM_F64, arrays, 2};
    double units[4];
    cartsum_type type = CARTSUM_I64;
    cartsum_error error;
    CHECK(cartsum_to_units(&input, 1, NULL, units, &type, NULL) == CARTSUM_OK);
    CHECK(type == CARTSUM_F64 && units[0] == 1 && units[1] == INFINITY && units[3] == 2);
    CHECK(units[2] == 0 && !signbit(units[2]));
    CHECK(cartsum_from_units(type, units, 4, 1, NULL, units, NULL) == CARTSUM_OK);
    CHECK(units[0] == 0.1 && units[1] == INFINITY);
    CHECK(cartsum_to_units(&input, 18, NULL, units, &type, &error) == CARTSUM_OVERFLOW);
    CHECK(strstr(error.message, "infinity") && strstr(error.message, "fit are 16"));
}

static void test_bad_values(void) {
    const double first[] = {1, 5e14};
    double second[] = {0, 1, -6e14};
    const cartsum_array arrays[] = {{first, 2}, {second, 3}};
    const cartsum_input input = {CARTSUM_F64, arrays, 2};
    int64_t units[5];
    cartsum_type type;
    cartsum_error error;
    CHECK(cartsum_to_units(&input, 4, NULL, units, &type, &error) == CARTSUM_OVERFLOW);
    CHECK(error.array == 1 && error.position == 2 && strstr(error.message, "fit are 3"));
    CHECK(cartsum_to_units(&input, 3, NULL, units, &type, NULL) == CARTSUM_OK);
    second[0] = 1e300;
    CHECK(cartsum_to_units(&input, 3, NULL, units, &type, &error) == CARTSUM_OVERFLOW);
    CHECK(error.position == 0 && strstr(error.message, "no number of decimals"));
    second[1] = NAN;
    CHECK(cartsum_to_units(&input, 3, NULL, units, &type, &error) == CARTSUM_BAD_INPUT);
    CHECK(error.array == 1 && error.position == 1);
}

static void test_bad_arguments(void) {
    const cartsum_status bad = CARTSUM_BAD_ARGUMENT;
    double room[1] = {0};
    const cartsum_array array = {room, 1};
    const cartsum_input reals = {CARTSUM_F64, &array, 1};
    const cartsum_input integers = {CARTSUM_I64, &array, 1};
    cartsum_options product = CARTSUM_OPTIONS_INIT;
    product.operation = CARTSUM_PRODUCT;
    cartsum_type type;
    CHECK(cartsum_to_units(NULL, 2, NULL, room, &type, NULL) == bad);
    CHECK(cartsum_to_units(&integers, 2, NULL, room, &type, NULL) == bad);
    CHECK(cartsum_to_units(&reals, 19, NULL, room, &type, NULL) == bad);
    CHECK(cartsum_to_units(&reals, 2, &product, room, &type, NULL) == bad);
    CHECK(cartsum_to_units(&reals, 2, NULL, NULL, &type, NULL) == bad);
    CHECK(cartsum_to_units(&reals, 2, NULL, room, NULL, NULL) == bad);
    CHECK(cartsum_from_units((cartsum_type)2, room, 1, 2, NULL, room, NULL) == bad);
    CHECK(cartsum_from_units(CARTSUM_I64, room, 1, 19, NULL, room, NULL) == bad);
    CHECK(cartsum_from_units(CARTSUM_I64, NULL, 1, 2, NULL, room, NULL) == bad);
    CHECK(cartsum_from_units(CARTSUM_I64, room, 1, 2, NULL, NULL, NULL) == bad);
    CHECK(cartsum_from_units(CARTSUM_I64, NULL, 0, 2, NULL, NULL, NULL) == CARTSUM_OK);
}

static cartsum_status run_there_and_back(const cartsum_options *options, void *data,
                                         cartsum_error *error) {
    enum { LENGTH = 300000 };
    static double values[LENGTH];
    static double units[LENGTH];
    cartsum_array array = {values, LENGTH};
    cartsum_input input = {CARTSUM_F64, &array, 1};
    cartsum_type *type = data;
    cartsum_status status = cartsum_to_units(&input, 2, options, units, type, error);
    if (status != CARTSUM_OK) return status;
    return cartsum_from_units(*type, units, LENGTH, 2, options, units, error);
}

static void test_cancelling(void) {
    cartsum_type type;
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    CHECK(check_faults(options, run_there_and_back, &type).callbacks >= 3);
}

int main(void) {
    test_bad_arguments();
    test_bad_values();
    test_infinities();
    test_any_rounding_direction();
    test_cancelling();
    test_rounding();
    test_nearest_doubles();
    return 0;
}
