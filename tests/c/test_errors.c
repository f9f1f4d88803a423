/* Bad input and bad arguments get a status, a place and a cause. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/oracle.h"

static const double few[] = {1, 2, 3};

static void expect(const cartsum_error *error, cartsum_status status, const char *words) {
    check_case("wanted \"%s\" in \"%s\"", words, error->message);
    CHECK(error->status == status && strstr(error->message, words));
}

/* The error of a refused input, which every method and the solver must agree on. */
static cartsum_error refusal(cartsum_input input, cartsum_options options) {
    cartsum_error first = {0};
    cartsum_solver *solver = NULL;
    CHECK(cartsum_open(&input, &options, &solver, &first) != CARTSUM_OK && !solver);
    for (; cartsum_method_name(options.method); options.method++) {
        for (size_t k = 0; k < 2; k++) {
            cartsum_error error;
            value out;
            size_t written = 1;
            CHECK(cartsum_top(&input, 0, k, &options, &out, NULL, &written, &error) ==
                  first.status);
            CHECK(written == 0 && strcmp(error.message, first.message) == 0);
        }
    }
    return first;
}

static cartsum_error refuse_pair(cartsum_type type, cartsum_operation operation, const void *a,
                                 const void *b) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.operation = operation;
    cartsum_input input = {type, (cartsum_array[]){{a, 2}, {b, 2}}, 2};
    cartsum_error smallest = refusal(input, options);
    options.direction = CARTSUM_LARGEST;
    CHECK(refusal(input, options).status == smallest.status);
    return smallest;
}

/* Vector loops, their tails and the filter of long arrays each have to see it. */
static void test_nan_anywhere(void) {
    const size_t lengths[] = {1, 2, 15, 16, 17, 100, 70001};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        test_case problem = square_case(i, UNIFORM, CARTSUM_F64, 2, lengths[i]);
        double *values = (double *)problem.input.arrays[1].values;
        for (size_t at = lengths[i] - 1; at < lengths[i]; at -= 1 + lengths[i] / 17) {
            values[at] = NAN;
            cartsum_error error = refusal(problem.input, problem.options);
            expect(&error, CARTSUM_BAD_INPUT, "NaN");
            CHECK(error.array == 1 && error.position == at);
            values[at] = 0;
        }
        free_case(&problem);
    }
}

static void test_values_out_of_range(void) {
    cartsum_error error =
        refuse_pair(CARTSUM_F64, CARTSUM_SUM, (double[]){0, INFINITY}, (double[]){-INFINITY, 0});
    expect(&error, CARTSUM_BAD_INPUT, "opposite infinities");
    CHECK(error.array == 1 && error.position == 0);
    error = refuse_pair(CARTSUM_I64, CARTSUM_SUM, (int64_t[]){0, INT64_MAX}, (int64_t[]){0, 1});
    expect(&error, CARTSUM_OVERFLOW, "overflow int64");
    error = refuse_pair(CARTSUM_I64, CARTSUM_SUM, (int64_t[]){0, -1}, (int64_t[]){INT64_MIN, 1});
    expect(&error, CARTSUM_OVERFLOW, "array 1, position 0");
    error = refuse_pair(CARTSUM_F64, CARTSUM_PRODUCT, few, (double[]){1, -1});
    expect(&error, CARTSUM_BAD_INPUT, "negative");
    error = refuse_pair(CARTSUM_F64, CARTSUM_PRODUCT, (double[]){1, 0}, (double[]){1, INFINITY});
    expect(&error, CARTSUM_BAD_INPUT, "zero by infinity");

    const double high[] = {DBL_MAX};
    const double low[] = {-DBL_MAX};
    cartsum_array overflowing[] = {{high, 1}, {high, 1}, {low, 1}, {low, 1}};
    error = refusal((cartsum_input){CARTSUM_F64, overflowing, 4},
                    (cartsum_options)CARTSUM_OPTIONS_INIT);
    expect(&error, CARTSUM_BAD_INPUT, "opposite infinities");
}

static void test_shapes(void) {
    const cartsum_options options = CARTSUM_OPTIONS_INIT;
    cartsum_array arrays[] = {{few, 3}, {few, 0}};
    cartsum_error error = refusal((cartsum_input){CARTSUM_F64, arrays, 2}, options);
    expect(&error, CARTSUM_BAD_INPUT, "array 1 is empty");
    error = refusal((cartsum_input){CARTSUM_F64, arrays, 0}, options);
    expect(&error, CARTSUM_BAD_INPUT, "no arrays");
    error = refusal((cartsum_input){CARTSUM_F64, arrays, CARTSUM_MAX_ARRAYS + 1}, options);
    expect(&error, CARTSUM_BAD_INPUT, "the limit is 1048576");
    arrays[1].length = (size_t)CARTSUM_MAX_LENGTH + 1;
    error = refusal((cartsum_input){CARTSUM_F64, arrays, 2}, options);
    expect(&error, CARTSUM_BAD_INPUT, "the limit is 2147483647");
    arrays[1] = (cartsum_array){NULL, 1};
    error = refusal((cartsum_input){CARTSUM_F64, arrays, 2}, options);
    expect(&error, CARTSUM_BAD_ARGUMENT, "NULL");
}

static void test_options(void) {
    cartsum_input input = {CARTSUM_F64, (cartsum_array[]){{few, 3}}, 1};
    cartsum_error error = refusal(input, (cartsum_options){0});
    expect(&error, CARTSUM_BAD_ARGUMENT, "CARTSUM_OPTIONS_INIT");
    error = refusal(input, (cartsum_options){.size = sizeof(cartsum_options), .alpha = 1});
    expect(&error, CARTSUM_BAD_ARGUMENT, "(1, 2]");
    error = refusal(input, (cartsum_options){.size = sizeof(cartsum_options), .order = 7});
    expect(&error, CARTSUM_BAD_ARGUMENT, "options.order");

    struct {
        cartsum_options known;
        uint64_t added;
    } later = {CARTSUM_OPTIONS_INIT, 0};
    later.known.size = sizeof later;
    CHECK(cartsum_top(&input, 0, 0, &later.known, NULL, NULL, NULL, NULL) == CARTSUM_OK);
    later.added = 1;
    cartsum_top(&input, 0, 0, &later.known, NULL, NULL, NULL, &error);
    expect(&error, CARTSUM_BAD_ARGUMENT, "lacks");
    cartsum_top(&input, 0, 1, NULL, NULL, NULL, NULL, &error);
    expect(&error, CARTSUM_BAD_ARGUMENT, "values buffer");
    cartsum_top(NULL, 0, 1, NULL, NULL, NULL, NULL, &error);
    expect(&error, CARTSUM_BAD_ARGUMENT, "input is NULL");
}

static void test_refused_questions_leave_the_solver_whole(void) {
    cartsum_input input = {CARTSUM_F64, (cartsum_array[]){{few, 3}, {few, 3}}, 2};
    cartsum_solver *solver = NULL;
    cartsum_error error;
    double sum = 0;
    uint64_t count = 0;
    CHECK(cartsum_open(&input, NULL, &solver, NULL) == CARTSUM_OK);
    cartsum_kth(solver, 0, &sum, &error);
    expect(&error, CARTSUM_BAD_ARGUMENT, "no rank 0");
    cartsum_kth(solver, 10, &sum, &error);
    expect(&error, CARTSUM_BAD_ARGUMENT, "the last is 9");
    cartsum_count(solver, &(double){NAN}, &count, &error);
    expect(&error, CARTSUM_BAD_ARGUMENT, "NaN");
    CHECK(cartsum_kth(solver, 9, &sum, NULL) == CARTSUM_OK && sum == 6);
    cartsum_close(solver);
    cartsum_kth(NULL, 1, &sum, &error);
    expect(&error, CARTSUM_BAD_ARGUMENT, "solver is NULL");
}

int main(void) {
    test_nan_anywhere();
    test_values_out_of_range();
    test_shapes();
    test_options();
    test_refused_questions_leave_the_solver_whole();
    return 0;
}
