/* Distributions against brute force, on every kind of number whose sums are exact. */
#include <cartsum/counts.h>
#include <math.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/oracle.h"

enum { MOST_TUPLES = 1500 };

/* Some are 0, and some so small that their products underflow. */
static double **random_probabilities(const cartsum_input *input, uint64_t seed) {
    double **rows = calloc(input->array_count, sizeof *rows);
    CHECK(rows != NULL);
    for (size_t i = 0; i < input->array_count; i++) {
        size_t length = input->arrays[i].length;
        double total = 0;
        rows[i] = calloc(length, sizeof **rows);
        CHECK(rows[i] != NULL);
        for (size_t j = 0; j < length; j++) {
            uint64_t kind = j == 0 ? 2 : random_below(&seed, 12);
            total += rows[i][j] = kind == 0 ? 0 : kind == 1 ? 1e-140 : 0.01 + random_unit(&seed);
        }
        for (size_t j = 0; j < length; j++) rows[i][j] /= total;
    }
    return rows;
}

static bool is_close(double found, double wanted) {
    return fabs(found - wanted) <= 1e-12 * wanted + 1e-315;
}

/* Sets the chance of each tuple, and after them 0. */
static void weigh_tuples(const ranking *all, double *const *probabilities, double *chances) {
    for (size_t rank = 0; rank < all->count; rank++) {
        chances[rank] = probabilities ? 1 : 1 / (double)all->count;
        for (size_t i = 0; probabilities && i < all->width; i++)
            chances[rank] *= probabilities[i][all->indices[rank * all->width + i]];
    }
}

static double add_up(const double *chances, size_t begin, size_t end) {
    double total = 0;
    for (size_t rank = begin; rank < end; rank++) total += chances[rank];
    return total;
}

/* A sum is the quantile of its own tail, unless an earlier one has that tail too. */
static void check_tail(cartsum_distribution *d, cartsum_tail tail, const value *sums, size_t at,
                       double wanted) {
    double found[2] = {-1, -1};
    value back;
    CHECK(cartsum_distribution_tails(d, tail, &sums[at], 1, found, NULL) == CARTSUM_OK);
    CHECK(is_close(found[0], wanted));
    if (at > 0)
        CHECK(cartsum_distribution_tails(d, tail, &sums[at - 1], 1, found + 1, NULL) == CARTSUM_OK);
    CHECK(cartsum_distribution_quantiles(d, tail, found, 1, &back, NULL) == CARTSUM_OK);
    bool is_end = found[0] == (tail == CARTSUM_AT_MOST);
    if (fabs(found[0] - found[1]) > 1e-14 * found[0] && !is_end)
        CHECK(back.integer == sums[at].integer);
}

static void check_distribution(cartsum_distribution *d, const ranking *all, const double *chances) {
    static value sums[MOST_TUPLES];
    static double probabilities[MOST_TUPLES];
    static uint64_t counts[MOST_TUPLES];
    CHECK(cartsum_distribution_size(d) <= all->count);
    CHECK(cartsum_distribution_read(d, sums, probabilities, counts, NULL) == CARTSUM_OK);
    size_t at = 0;
    for (size_t begin = 0, end = 0; begin < all->count; begin = end, at++) {
        while (end < all->count && all->values[end].integer == all->values[begin].integer) end++;
        CHECK(sums[at].integer == all->values[begin].integer && counts[at] == end - begin);
        CHECK(is_close(probabilities[at], add_up(chances, begin, end)));
        if (at > 70 && at % 13 != 0 && end < all->count) continue;
        check_tail(d, CARTSUM_AT_MOST, sums, at, add_up(chances, 0, end));
        check_tail(d, CARTSUM_ABOVE, sums, at, add_up(chances, end, all->count));
    }
    CHECK(at == cartsum_distribution_size(d));
}

int main(void) {
    static double chances[MOST_TUPLES];
    int opened = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        test_case problem = random_case(seed, MOST_TUPLES);
        double **probabilities = seed % 3 ? random_probabilities(&problem.input, seed) : NULL;
        cartsum_distribution *d = NULL;
        cartsum_status status = cartsum_distribution_open(
            &problem.input, (const double *const *)probabilities, &problem.options, &d, NULL);
        if (problem.options.operation == CARTSUM_PRODUCT) {
            CHECK(status == CARTSUM_BAD_ARGUMENT && !d);
        } else if (status != CARTSUM_OK) {
            CHECK(status == CARTSUM_BAD_INPUT && problem.input.type == CARTSUM_F64 && !d);
        } else {
            problem.options.direction = CARTSUM_SMALLEST;
            ranking all = rank_all(&problem);
            weigh_tuples(&all, probabilities, chances);
            check_distribution(d, &all, chances);
            free_ranking(&all);
            opened++;
        }
        cartsum_distribution_close(d);
        for (size_t i = 0; probabilities && i < problem.input.array_count; i++)
            free(probabilities[i]);
        free(probabilities);
        free_case(&problem);
    }
    CHECK(opened > 200);
    return 0;
}
