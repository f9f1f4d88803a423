/* Answers known from the paper and worked out by hand, by every method. */
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/oracle.h"

#define REALS(...)                                                                                 \
    { (const double[]){__VA_ARGS__}, sizeof(double[]){__VA_ARGS__} / sizeof(double) }
#define ARRAYS(...)                                                                                \
    ((cartsum_input){CARTSUM_F64, (const cartsum_array[]){__VA_ARGS__},                            \
                     sizeof(cartsum_array[]){__VA_ARGS__} / sizeof(cartsum_array)})
#define ANSWER(...) ((cartsum_array)REALS(__VA_ARGS__))

static void expect(cartsum_input input, cartsum_direction direction, uint64_t skip, size_t k,
                   cartsum_array answer) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.direction = direction;
    for (; cartsum_method_name(options.method); options.method++) {
        check_case("%s, %zu after %d", cartsum_method_name(options.method), k, (int)skip);
        value got[16];
        size_t written = 0;
        CHECK(cartsum_top(&input, skip, k, &options, got, NULL, &written, NULL) == CARTSUM_OK);
        CHECK(written == answer.length);
        CHECK(memcmp(got, answer.values, written * sizeof(value)) == 0);
    }
}

static void test_reals(void) {
    expect(ARRAYS(REALS(1, 3, 11), REALS(2, 4, 6)), CARTSUM_SMALLEST, 4, 1, ANSWER(7));
    expect(ARRAYS(REALS(1, 3, 11), REALS(2, 4, 6)), CARTSUM_SMALLEST, 8, 1, ANSWER(17));
    expect(ARRAYS(REALS(1, 10, 10), REALS(1, 4, 5), REALS(2, 3, 6)), CARTSUM_SMALLEST, 6, 1,
           ANSWER(9));
    expect(ARRAYS(REALS(1, 2), REALS(3)), CARTSUM_SMALLEST, 0, 3, ANSWER(4, 5));
    expect(ARRAYS(REALS(0, 1), REALS(0, 4), REALS(0, 5), REALS(0, 9)), CARTSUM_SMALLEST, 0, 16,
           ANSWER(0, 1, 4, 5, 5, 6, 9, 9, 10, 10, 13, 14, 14, 15, 18, 19));
    expect(ARRAYS(REALS(0, 2), REALS(0, 4), REALS(0, -2)), CARTSUM_LARGEST, 4, 1, ANSWER(2));
    expect(ARRAYS(REALS(1000, 1001, 1002, 1003), REALS(0, 10, 20, 30)), CARTSUM_SMALLEST, 0, 4,
           ANSWER(1000, 1001, 1002, 1003));
    expect(ARRAYS(REALS(0, INFINITY), REALS(1, 2)), CARTSUM_SMALLEST, 0, 4,
           ANSWER(1, 2, INFINITY, INFINITY));
    expect(ARRAYS(REALS(-0.0, 1), REALS(-0.0, -1)), CARTSUM_LARGEST, 0, 4, ANSWER(1, 0, 0, -1));
}

static void test_integers(void) {
    const int64_t odd[] = {9007199254740993, 9007199254740994};
    const int64_t bits[] = {0, 1};
    const int64_t edges[] = {INT64_MAX, INT64_MIN};
    cartsum_input input = {CARTSUM_I64, (cartsum_array[]){{odd, 1}, {bits, 2}}, 2};
    expect(input, CARTSUM_SMALLEST, 0, 2, (cartsum_array){odd, 2});
    input.arrays = (cartsum_array[]){{edges, 2}, {bits, 1}};
    expect(input, CARTSUM_LARGEST, 0, 2, (cartsum_array){edges, 2});
}

int main(void) {
    test_reals();
    test_integers();
    return 0;
}
