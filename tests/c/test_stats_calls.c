/* The rank statistics' known answers, refusals and fault loops. */
#include <cartsum/stats.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "support/cases.h"
#include "support/check.h"
#include "support/faults.h"

#define ARRAY(type, ...)                                                                           \
    { (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}) / sizeof(type) }
#define REALS(...) ARRAY(double, __VA_ARGS__)
#define INTEGERS(...) ARRAY(int64_t, __VA_ARGS__)
#define SAMPLES(type, ...)                                                                         \
    (&(cartsum_input){type, (cartsum_array[]){__VA_ARGS__},                                        \
                      sizeof((cartsum_array[]){__VA_ARGS__}) / sizeof(cartsum_array)})

static cartsum_estimate found = CARTSUM_ESTIMATE_INIT;
static cartsum_error error;

static bool is_near(double a, double b) { return fabs(a - b) < 1e-12; }

static bool refused(cartsum_status status, cartsum_status expected, const char *words) {
    check_case("%s", error.message);
    return status == expected && strstr(error.message, words);
}

/* Hollander and Wolfe's samples, as on the help page of R's wilcox.test. */
static void test_textbook_samples(void) {
    cartsum_array first = REALS(1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30);
    cartsum_array second = REALS(0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29);
    CHECK(!cartsum_center(SAMPLES(CARTSUM_F64, second, first), 0.95, NULL, &found, NULL));
    CHECK(is_near(found.estimate, -0.46) && is_near(found.low, -0.786));
    CHECK(is_near(found.high, -0.010) && found.confidence == 1 - 20.0 / 512);

    cartsum_array x = REALS(0.80, 0.83, 1.89, 1.04, 1.45, 1.38, 1.91, 1.64, 0.73, 1.46);
    cartsum_array y = REALS(1.15, 0.88, 0.90, 0.74, 1.21);
    CHECK(!cartsum_shift(SAMPLES(CARTSUM_F64, y, x), 0.95, NULL, &found, NULL));
    CHECK(is_near(found.estimate, -0.305) && is_near(found.low, -0.76));
    CHECK(is_near(found.high, 0.15));
}

static void test_ties_that_defeat_root_finding(void) {
    CHECK(!cartsum_center(SAMPLES(CARTSUM_F64, REALS(0.7, 0.5, 0.5)), 0, NULL, &found, NULL));
    CHECK(found.estimate == 0.55);
    CHECK(!cartsum_center(SAMPLES(CARTSUM_I64, INTEGERS(0, 1, 2)), 0, NULL, &found, NULL));
    CHECK(found.estimate == 1);
}

static void test_more_pairs_than_32_bits_count(void) {
    enum { LENGTH = 100000 };
    int64_t *ramp = calloc(LENGTH, sizeof *ramp);
    CHECK(ramp);
    for (int64_t i = 0; i < LENGTH; i++) ramp[i] = i + 1;
    double scale = 0;
    CHECK(!cartsum_qn(SAMPLES(CARTSUM_I64, {ramp, 40}), NULL, &scale, NULL));
    CHECK(scale == 6 * CARTSUM_QN_FACTOR && fabs(scale - 13.3148) < 1e-4);
    CHECK(!cartsum_shamos(SAMPLES(CARTSUM_I64, {ramp, LENGTH}), NULL, &scale, NULL));
    CHECK(scale == 29290);
    CHECK(!cartsum_center(SAMPLES(CARTSUM_I64, {ramp, LENGTH}), 0.95, NULL, &found, NULL));
    CHECK(found.estimate == 50000.5 && found.low + found.high == LENGTH + 1);
    free(ramp);
}

static void test_bad_arguments(void) {
    const cartsum_input *x = SAMPLES(CARTSUM_F64, REALS(1, 2, 3));
    const cartsum_status bad = CARTSUM_BAD_ARGUMENT;
    CHECK(refused(cartsum_center(NULL, 0, NULL, &found, &error), bad, "NULL"));
    CHECK(refused(cartsum_center(x, 0, NULL, NULL, &error), bad, "NULL"));
    CHECK(refused(cartsum_center(x, 0, NULL, &(cartsum_estimate){0}, &error), bad, "_INIT"));
    CHECK(refused(cartsum_center(x, 95, NULL, &found, &error), bad, "between 0 and 1"));
    CHECK(refused(cartsum_center(x, NAN, NULL, &found, &error), bad, "between 0 and 1"));
    CHECK(refused(cartsum_shamos(x, NULL, NULL, &error), bad, "NULL"));
    CHECK(refused(cartsum_qn(NULL, NULL, &found.estimate, &error), bad, "NULL"));
}

static void test_bad_samples(void) {
    cartsum_array three = REALS(1, 2, 3);
    cartsum_array one = REALS(1);
    const cartsum_input *x = SAMPLES(CARTSUM_F64, three);
    const cartsum_input *unequal = SAMPLES(CARTSUM_F64, three, one);
    const cartsum_status bad = CARTSUM_BAD_INPUT;
    CHECK(refused(cartsum_shift(x, 0, NULL, &found, &error), bad, "needs two samples, not 1"));
    CHECK(refused(cartsum_center(unequal, 0, NULL, &found, &error), bad, "need one length"));
    CHECK(refused(cartsum_center(x, 0.95, NULL, &found, &error), bad, "needs 6 values"));
    CHECK(refused(cartsum_shift(unequal, 0.95, NULL, &found, &error), bad, "too small"));
    x = SAMPLES(CARTSUM_F64, one);
    CHECK(refused(cartsum_qn(x, NULL, &found.estimate, &error), bad, "at least two values"));
    x = SAMPLES(CARTSUM_F64, three, {three.values, 0});
    CHECK(refused(cartsum_shift(x, 0, NULL, &found, &error), bad, "y is empty"));
    x = SAMPLES(CARTSUM_F64, three, REALS(4, 5, NAN));
    CHECK(refused(cartsum_center(x, 0, NULL, &found, &error), bad, "y[2] is NaN"));
    CHECK(error.array == 1 && error.position == 2);
    x = SAMPLES(CARTSUM_F64, REALS(INFINITY, 0, -INFINITY));
    CHECK(refused(cartsum_center(x, 0, NULL, &found, &error), bad, "x[2] + x[0] has no value"));
    x = SAMPLES(CARTSUM_I64, INTEGERS(0, INT64_MAX), INTEGERS(-1, 5));
    CHECK(refused(cartsum_shift(x, 0, NULL, &found, &error), CARTSUM_OVERFLOW, "x[1] - y[0]"));
}

static cartsum_status run_all(const cartsum_options *options, void *data, cartsum_error *fault) {
    const cartsum_input *both = data;
    cartsum_input x = {both->type, both->arrays, 1};
    cartsum_status status = cartsum_center(&x, 0.9, options, &found, fault);
    if (!status) status = cartsum_shift(both, 0.9, options, &found, fault);
    if (!status) status = cartsum_shamos(&x, options, &found.estimate, fault);
    return status ? status : cartsum_qn(&x, options, &found.estimate, fault);
}

static fault_counts fault_loops(pattern kind, size_t x_length, size_t y_length) {
    check_case("faults with %zu and %zu values", x_length, y_length);
    test_case samples = shaped_case(1, kind, CARTSUM_F64, (size_t[]){x_length, y_length}, 2);
    fault_counts counts = check_faults(samples.options, run_all, &samples.input);
    free_case(&samples);
    return counts;
}

static void test_faults(void) {
    CHECK(fault_loops(UNIFORM, 30, 20).allocations > 0);
    CHECK(fault_loops(HUGE_VALUES, 30, 20).allocations > 0);
    CHECK(fault_loops(UNIFORM, 8, 9000).callbacks > 0);
    CHECK(fault_loops(UNIFORM, 70000, 70000).callbacks >= 4);
}

/* 10^10 pairs, in 64 bytes a value. */
static void test_memory_is_linear(void) {
    enum { LENGTH = 100000 };
    test_case samples = square_case(1, UNIFORM, CARTSUM_F64, 2, LENGTH);
    cartsum_input x = {CARTSUM_F64, samples.input.arrays, 1};
    samples.options.memory_limit = (size_t)64 * 2 * LENGTH;
    CHECK(!cartsum_shift(&samples.input, 0.95, &samples.options, &found, NULL));
    samples.options.memory_limit = (size_t)64 * LENGTH;
    CHECK(!cartsum_center(&x, 0.95, &samples.options, &found, NULL));
    CHECK(!cartsum_shamos(&x, &samples.options, &found.estimate, NULL));
    CHECK(!cartsum_qn(&x, &samples.options, &found.estimate, NULL));
    samples.options.memory_limit = LENGTH;
    CHECK(
        refused(run_all(&samples.options, &samples.input, &error), CARTSUM_MEMORY_LIMIT, "limit"));
    free_case(&samples);
}

int main(void) {
    test_textbook_samples();
    test_ties_that_defeat_root_finding();
    test_more_pairs_than_32_bits_count();
    test_bad_arguments();
    test_bad_samples();
    test_memory_is_linear();
    test_faults();
    return 0;
}
