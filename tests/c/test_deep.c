/* Ranks too deep and problems too wide to list, against counting arguments. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/compare.h"

static cartsum_solver *open_within(test_case *problem, size_t memory_limit) {
    cartsum_solver *solver = NULL;
    problem->options.memory_limit = memory_limit;
    CHECK(cartsum_open(&problem->input, &problem->options, &solver, NULL) == CARTSUM_OK);
    return solver;
}

/* When every sum ties, a tuple is its rank from 0 written in base n. */
static void test_all_equal(void) {
    const uint64_t rank = UINT64_C(1000000000000000);
    test_case problem = square_case(0, ALL_EQUAL, CARTSUM_I64, 64, 32);
    cartsum_solver *solver = open_within(&problem, 8 << 20);
    int64_t sum = 0;
    CHECK(cartsum_kth(solver, rank, &sum, NULL) == CARTSUM_OK && sum == 7 * 64);
    ranking page = new_ranking(2000, 64);
    CHECK(cartsum_page(solver, rank, page.count, page.values, NULL, NULL, NULL) == CARTSUM_OK);
    cartsum_close(solver);

    solver = open_within(&problem, 0);
    CHECK(cartsum_page(solver, rank, page.count, page.values, page.indices, NULL, NULL) ==
          CARTSUM_OK);
    for (size_t i = 0; i < page.count; i++) {
        uint64_t digits = rank + i;
        for (size_t j = 64; j-- > 0; digits /= 32) CHECK(page.indices[i * 64 + j] == digits % 32);
    }
    uint64_t count = 0;
    CHECK(cartsum_count(solver, &sum, &count, NULL) == CARTSUM_OVERFLOW);
    CHECK(cartsum_kth(solver, CARTSUM_MAX_RANK + 1, &sum, NULL) == CARTSUM_OVERFLOW);
    CHECK(cartsum_kth(solver, CARTSUM_MAX_RANK, &sum, NULL) == CARTSUM_OK);
    cartsum_close(solver);
    free_ranking(&page);
    free_case(&problem);
}

enum { SUMS = 1000 };

/* ways[s] tuples add up to s. */
static void count_ways(const cartsum_input *input, uint64_t *ways) {
    memset(ways, 0, SUMS * sizeof *ways);
    ways[0] = 1;
    for (size_t i = 0; i < input->array_count; i++) {
        const int64_t *values = input->arrays[i].values;
        for (int64_t sum = SUMS - 1; sum >= 0; sum--) {
            uint64_t total = 0;
            for (size_t j = 0; j < input->arrays[i].length; j++)
                total += values[j] <= sum ? ways[sum - values[j]] : 0;
            ways[sum] = total;
        }
    }
}

static void check_step_at(const test_case *problem, cartsum_solver *solver, uint64_t within,
                          int64_t sum) {
    ranking page = new_ranking(2, problem->input.array_count);
    CHECK(cartsum_page(solver, within - 1, 2, page.values, page.indices, NULL, NULL) == CARTSUM_OK);
    CHECK(page.values[0].integer == sum && page.values[1].integer > sum);
    for (size_t i = 0; i < 2; i++)
        CHECK(tuple_value(problem, page.indices + i * page.width).integer ==
              page.values[i].integer);
    free_ranking(&page);
}

static void test_counts_against_convolution(uint64_t seed, pattern kind, size_t m, size_t n) {
    check_case("convolution of %zu arrays of %zu", m, n);
    test_case problem = square_case(seed, kind, CARTSUM_I64, m, n);
    uint64_t ways[SUMS];
    count_ways(&problem.input, ways);
    cartsum_solver *solver = open_within(&problem, 0);
    uint64_t within = 0;
    for (int64_t sum = 0; sum < SUMS; sum++) {
        within += ways[sum];
        uint64_t count = 0;
        int64_t kth = 0;
        CHECK(cartsum_count(solver, &sum, &count, NULL) == CARTSUM_OK && count == within);
        if (ways[sum] == 0) continue;
        CHECK(cartsum_kth(solver, within, &kth, NULL) == CARTSUM_OK && kth == sum);
        CHECK(cartsum_kth(solver, within - ways[sum] + 1, &kth, NULL) == CARTSUM_OK && kth == sum);
        if (sum % 37 == 20 && within < cartsum_tuple_count(&problem.input))
            check_step_at(&problem, solver, within, sum);
    }
    CHECK(within == cartsum_tuple_count(&problem.input));
    cartsum_close(solver);
    free_case(&problem);
}

/* A k-th value builds a run-length tree, whose nodes have too many keys to walk for each tuple. */
static void test_tuples_of_short_runs(void) {
    check_case("short runs");
    test_case problem = square_case(1, SOME_TIES, CARTSUM_I64, 5, 14);
    ranking truth = rank_all(&problem);
    ranking page = new_ranking(5000, 5);
    cartsum_solver *solver = open_within(&problem, 0);
    CHECK(cartsum_page(solver, 0, 1, page.values, page.indices, NULL, NULL) == CARTSUM_OK);
    CHECK(cartsum_kth(solver, truth.count, page.values, NULL) == CARTSUM_OK);
    for (size_t skip = 0; skip + page.count <= truth.count; skip += 31013) {
        CHECK(cartsum_page(solver, skip, page.count, page.values, page.indices, NULL, NULL) ==
              CARTSUM_OK);
        check_same(&truth, skip, &page, true);
    }
    cartsum_close(solver);
    free_ranking(&page);
    free_ranking(&truth);
    free_case(&problem);
}

static void test_hopeless_queries_are_refused(void) {
    test_case problem = square_case(1, UNIFORM, CARTSUM_F64, 64, 1024);
    cartsum_solver *solver = open_within(&problem, 200 << 20);
    cartsum_error error;
    double sum = 0;
    uint64_t count = 0;
    CHECK(cartsum_count(solver, &(double){30}, &count, &error) == CARTSUM_OVERFLOW);
    CHECK(cartsum_kth(solver, CARTSUM_MAX_RANK, &sum, &error) == CARTSUM_MEMORY_LIMIT);
    CHECK(strstr(error.message, "needs at least") && strstr(error.message, "210 MB"));
    CHECK(cartsum_kth(solver, 1, &sum, NULL) == CARTSUM_MEMORY_LIMIT);
    cartsum_close(solver);
    free_case(&problem);
}

/* 2,000 coins: every product is under the least double, and yet the order is known. */
static void test_products_that_underflow(void) {
    enum { COINS = 2000, SHOWN = 5 };
    static double coins[COINS][2];
    static cartsum_array arrays[COINS];
    static uint32_t tuples[SHOWN][COINS];
    for (size_t i = 0; i < COINS; i++) {
        coins[i][0] = i < SHOWN ? 0.5 - 0.001 * (double)(i + 10) : 0.4;
        coins[i][1] = 1 - coins[i][0];
        arrays[i] = (cartsum_array){coins[i], 2};
    }
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.operation = CARTSUM_PRODUCT;
    options.direction = CARTSUM_LARGEST;
    double products[SHOWN];
    CHECK(cartsum_top(&(cartsum_input){CARTSUM_F64, arrays, COINS}, 0, SHOWN, &options, products,
                      tuples[0], NULL, NULL) == CARTSUM_OK);
    for (size_t rank = 0; rank < SHOWN; rank++) {
        CHECK(products[rank] == 0);
        for (size_t i = 0; i < COINS; i++) CHECK(tuples[rank][i] == (i + 1 != rank));
    }
}

int main(void) {
    test_all_equal();
    test_counts_against_convolution(1, SOME_TIES, 8, 200);
    test_counts_against_convolution(2, HEAVY_TIES, 30, 4);
    test_counts_against_convolution(3, SOME_TIES, 3, 100000);
    test_tuples_of_short_runs();
    test_hopeless_queries_are_refused();
    test_products_that_underflow();
    return 0;
}
