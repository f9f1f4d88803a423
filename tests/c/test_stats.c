/* The rank statistics against a list of all pairs, sorted. */
#include <cartsum/stats.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "support/cases.h"
#include "support/check.h"

typedef enum statistic { CENTER, PAIRED, SHIFT, SHAMOS, QN, STATISTIC_COUNT } statistic;

enum { MOST_ENUMERATED = 14 };

/* ---- The oracle ---- */

/* A long double holds any int64, and a double's sum that overflowed. */
typedef long double wide;

typedef struct pair_list {
    wide *items;
    size_t count;
    bool integer;
    cartsum_status status; /* what the library must say of these pairs */
} pair_list;

/* Rounded as a double's sum is, but with no greatest exponent. */
static wide add_reals(wide a, wide b) {
    double sum = (double)a + (double)b;
    return isfinite(sum) ? sum : 4 * (wide)((double)(a / 4) + (double)(b / 4));
}

static wide add(pair_list *pairs, wide a, wide b) {
    wide sum = pairs->integer ? a + b : add_reals(a, b);
    if (isnan(sum)) pairs->status = CARTSUM_BAD_INPUT;
    if (pairs->integer && (sum > INT64_MAX || sum < INT64_MIN)) pairs->status = CARTSUM_OVERFLOW;
    return sum;
}

static wide element(const cartsum_input *input, size_t array, size_t position) {
    value v = ((const value *)input->arrays[array].values)[position];
    return input->type == CARTSUM_I64 ? (wide)v.integer : (wide)v.real;
}

static wide x_at(pair_list *pairs, const cartsum_input *input, statistic which, size_t i) {
    if (which != PAIRED) return element(input, 0, i);
    wide difference = add(pairs, element(input, 0, i), -element(input, 1, i));
    return pairs->integer ? difference : (double)difference;
}

static wide pair_at(pair_list *pairs, const cartsum_input *input, statistic which, size_t i,
                    size_t j) {
    wide a = x_at(pairs, input, which, i);
    if (which == SHIFT) return add(pairs, a, -element(input, 1, j));
    wide b = x_at(pairs, input, which, j);
    if (which > SHIFT) return a > b ? add(pairs, a, -b) : add(pairs, b, -a);
    wide mean = add(pairs, a, b) / 2;
    return pairs->integer ? mean : (double)mean;
}

static int compare_wide(const void *first, const void *second) {
    wide a = *(const wide *)first;
    wide b = *(const wide *)second;
    return (a > b) - (a < b);
}

static pair_list list_pairs(const cartsum_input *input, statistic which) {
    size_t rows = input->arrays[0].length;
    size_t columns = input->arrays[which == SHIFT].length;
    pair_list pairs = {calloc(rows * columns, sizeof(wide)), 0, input->type == CARTSUM_I64,
                       CARTSUM_OK};
    CHECK(pairs.items);
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = which == SHIFT ? 0 : i + (which > SHIFT); j < columns; j++) {
            wide pair = pair_at(&pairs, input, which, i, j);
            pairs.items[pairs.count++] = pair;
        }
    }
    if (pairs.status == CARTSUM_OK) qsort(pairs.items, pairs.count, sizeof(wide), compare_wide);
    return pairs;
}

static double expected_estimate(const pair_list *pairs, statistic which, size_t n) {
    size_t half = n / 2 + 1;
    if (which == QN) return CARTSUM_QN_FACTOR * (double)pairs->items[half * (half - 1) / 2 - 1];
    wide a = pairs->items[(pairs->count - 1) / 2];
    wide b = pairs->items[pairs->count / 2];
    return (double)((pairs->integer ? a + b : add_reals(a, b)) / 2);
}

/* The test's statistic for one assignment of signs (m is 0), or of m of the ranks to x. */
static size_t test_statistic(unsigned chosen, size_t m) {
    size_t sum = 0;
    for (size_t rank = 1; chosen; rank++, chosen >>= 1) sum += chosen & 1 ? rank : 0;
    return sum - m * (m + 1) / 2;
}

/* The low bound's rank, by going through every assignment; 0 if no interval is wide enough. */
static size_t expected_rank(size_t m, size_t ranks, unsigned percent, double *reached) {
    size_t ways[MOST_ENUMERATED * MOST_ENUMERATED] = {0};
    size_t all = 0;
    for (unsigned chosen = 0; chosen < 1U << ranks; chosen++) {
        if (m > 0 && (size_t)__builtin_popcount(chosen) != m) continue;
        ways[test_statistic(chosen, m)]++;
        all++;
    }
    size_t allowed = (100 - percent) * all; /* in two-hundredths of an assignment */
    if (200 * ways[0] > allowed) return 0;
    size_t rank = 1;
    size_t below = ways[0];
    while (200 * (below + ways[rank]) < allowed) below += ways[rank++];
    *reached = 1 - 2 * (double)below / (double)all;
    return rank;
}

/* ---- Comparing ---- */

static cartsum_status call(const cartsum_input *input, statistic which, double confidence,
                           cartsum_estimate *result) {
    if (which == SHIFT) return cartsum_shift(input, confidence, NULL, result, NULL);
    if (which == SHAMOS) return cartsum_shamos(input, NULL, &result->estimate, NULL);
    if (which == QN) return cartsum_qn(input, NULL, &result->estimate, NULL);
    return cartsum_center(input, confidence, NULL, result, NULL);
}

static void compare_interval(const cartsum_input *input, statistic which, const pair_list *pairs,
                             unsigned percent) {
    size_t m = which == SHIFT ? input->arrays[0].length : 0;
    size_t ranks = m + input->arrays[which == SHIFT].length;
    if (ranks > MOST_ENUMERATED) return;
    double reached = 0;
    size_t rank = expected_rank(m, ranks, percent, &reached);
    cartsum_estimate found = CARTSUM_ESTIMATE_INIT;
    CHECK(call(input, which, percent / 100.0, &found) == (rank ? CARTSUM_OK : CARTSUM_BAD_INPUT));
    if (rank == 0) return;
    CHECK(found.low == (double)pairs->items[rank - 1]);
    CHECK(found.high == (double)pairs->items[pairs->count - rank]);
    CHECK(fabs(found.confidence - reached) < 1e-14);
}

static void compare(const cartsum_input *input, statistic which, unsigned percent) {
    pair_list pairs = list_pairs(input, which);
    double expected = pairs.status ? 0 : expected_estimate(&pairs, which, input->arrays[0].length);
    if (isnan(expected)) pairs.status = CARTSUM_BAD_INPUT;
    cartsum_estimate found = CARTSUM_ESTIMATE_INIT;
    CHECK(call(input, which, 0, &found) == pairs.status);
    if (pairs.status == CARTSUM_OK) {
        CHECK(found.estimate == expected && (expected != 0 || !signbit(found.estimate)));
        if (which <= SHIFT) {
            CHECK(isnan(found.low) && isnan(found.high) && isnan(found.confidence));
            compare_interval(input, which, &pairs, percent);
        }
    }
    free(pairs.items);
}

/* An infinity or an extreme of either sign, which the patterns alone seldom give just once. */
static void plant_outlier(uint64_t *state, const cartsum_input *input) {
    const cartsum_array *array = &input->arrays[random_below(state, input->array_count)];
    value *place = (value *)array->values + random_below(state, array->length);
    int sign = random_below(state, 2) ? 1 : -1;
    if (input->type == CARTSUM_I64) {
        place->integer = sign * (INT64_MAX >> random_below(state, 3));
    } else {
        place->real = sign * (random_below(state, 2) ? INFINITY : 0x1.fp1023);
    }
}

static void compare_seed(uint64_t seed, size_t shortest, size_t longest) {
    static const unsigned percents[] = {10, 50, 75, 80, 90, 95, 99};
    uint64_t state = seed;
    statistic which = (statistic)(seed % STATISTIC_COUNT);
    pattern kind = (pattern)(seed % PATTERN_COUNT);
    cartsum_type type = seed % 3 ? CARTSUM_F64 : CARTSUM_I64;
    size_t lengths[2] = {shortest + (which > SHIFT) + random_below(&state, longest - shortest),
                         1 + random_below(&state, longest)};
    if (which == PAIRED) lengths[1] = lengths[0];
    check_case("seed %llu, up to %zu values", (unsigned long long)seed, longest);
    test_case samples =
        shaped_case(seed, kind, type, lengths, 1 + (which == PAIRED || which == SHIFT));
    while (random_below(&state, 4) == 0) plant_outlier(&state, &samples.input);
    compare(&samples.input, which, percents[random_below(&state, 7)]);
    free_case(&samples);
}

int main(void) {
    enum { EVERY_KIND = STATISTIC_COUNT * PATTERN_COUNT * 3 };
    for (uint64_t seed = 0; seed < 12 * EVERY_KIND; seed++) compare_seed(seed, 1, 12);
    for (uint64_t seed = 0; seed < 2 * EVERY_KIND; seed++) compare_seed(seed, 10, 60);
    for (uint64_t seed = 0; seed < EVERY_KIND; seed += 2) compare_seed(seed, 130, 260);
    return 0;
}
