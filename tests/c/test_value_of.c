/* cartsum_value_of gives the bits that cartsum_top does, and refuses what it must. */
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"
#include "support/oracle.h"

static void check_against_top(const test_case *problem, size_t k) {
    ranking top = new_ranking(k, problem->input.array_count);
    ranking again = new_ranking(k, 1);
    size_t written = 0;
    CHECK(cartsum_top(&problem->input, 0, k, &problem->options, top.values, top.indices, &written,
                      NULL) == CARTSUM_OK);
    for (int largest = 0; largest < 2; largest++) { /* a tuple's value has no direction */
        cartsum_options options = problem->options;
        options.direction = largest ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
        CHECK(cartsum_value_of(&problem->input, top.indices, written, &options, again.values,
                               NULL) == CARTSUM_OK);
        CHECK(memcmp(top.values, again.values, written * sizeof(int64_t)) == 0);
    }
    free_ranking(&top);
    free_ranking(&again);
}

static void test_every_kind_of_problem(void) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        test_case problem = random_case(seed, 2000);
        check_against_top(&problem, 2000);
        free_case(&problem);
    }
}

static void test_zero_has_no_sign(void) {
    const double zero[] = {-0.0};
    const cartsum_array arrays[] = {{zero, 1}, {zero, 1}};
    const uint32_t row[] = {0, 0};
    for (size_t count = 1; count <= 2; count++) {
        double sum = 1;
        cartsum_input input = {CARTSUM_F64, arrays, count};
        CHECK(cartsum_value_of(&input, row, 1, NULL, &sum, NULL) == CARTSUM_OK);
        CHECK(sum == 0 && !signbit(sum));
    }
}

enum { WIDTH = 300, ROWS = 2000 };

static cartsum_status run_value_of(const cartsum_options *options, void *input,
                                   cartsum_error *error) {
    static uint32_t rows[ROWS * WIDTH];
    static double products[ROWS];
    return cartsum_value_of(input, rows, ROWS, options, products, error);
}

/* The best products are subnormal, where scaled and plain arithmetic round differently. */
static void test_rescaled_products(void) {
    static double values[WIDTH][2];
    cartsum_array arrays[WIDTH];
    uint64_t state = 1;
    for (size_t i = 0; i < WIDTH; i++) {
        values[i][0] = 0.09 + 0.001 * random_unit(&state);
        values[i][1] = 0.09 * random_unit(&state);
        arrays[i] = (cartsum_array){values[i], 2};
    }
    test_case problem = {{CARTSUM_F64, arrays, WIDTH}, CARTSUM_OPTIONS_INIT};
    problem.options.direction = CARTSUM_LARGEST;
    problem.options.operation = CARTSUM_PRODUCT;
    check_case("rescaled products");
    check_against_top(&problem, 500);
    fault_counts tried = check_faults(problem.options, run_value_of, &problem.input);
    CHECK(tried.allocations > 0 && tried.callbacks > 0);
}

static void test_errors(void) {
    double values[] = {1, 2, 3};
    const cartsum_array arrays[] = {{values, 3}, {values, 2}};
    const cartsum_input input = {CARTSUM_F64, arrays, 2};
    const uint32_t rows[] = {0, 0, 2, 1, 0, 2};
    double sums[3];
    cartsum_error error;
    CHECK(cartsum_value_of(&input, rows, 3, NULL, sums, &error) == CARTSUM_BAD_ARGUMENT);
    CHECK(error.array == 1 && error.position == 2);
    CHECK(strstr(error.message, "row 2") && strstr(error.message, "array 1"));
    CHECK(cartsum_value_of(NULL, rows, 1, NULL, sums, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_value_of(&input, NULL, 1, NULL, sums, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_value_of(&input, rows, 1, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_value_of(&input, NULL, 0, NULL, NULL, NULL) == CARTSUM_OK);
    values[2] = NAN; /* in no tuple that is asked for */
    CHECK(cartsum_value_of(&input, rows, 1, NULL, sums, &error) == CARTSUM_BAD_INPUT);
    CHECK(error.array == 0 && error.position == 2);
}

int main(void) {
    test_errors();
    test_zero_has_no_sign();
    test_every_kind_of_problem();
    test_rescaled_products();
    return 0;
}
