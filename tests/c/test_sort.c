/* The engine's sort against qsort, at sizes on both sides of each of its thresholds. */
#include <stdlib.h>

#include "staircase/sort.h"
#include "support/cases.h"
#include "support/check.h"

typedef struct item {
    cs_key key;
    uint64_t tag;
} item;

static cs_arithmetic arithmetic;

static int compare(const void *first, const void *second) {
    const item *a = first;
    const item *b = second;
    if (cs_equal(a->key, b->key)) return (a->tag > b->tag) - (a->tag < b->tag);
    return cs_less(arithmetic, a->key, b->key) ? -1 : 1;
}

static void check_values(uint64_t seed, const cs_key *values, size_t count, bool said_even) {
    item *expected = malloc(count * sizeof *expected);
    cs_key *alone = malloc(count * sizeof *alone);
    cs_tagged tagged = {malloc(count * sizeof(cs_key)), malloc(count * sizeof(uint64_t))};
    CHECK(expected && alone && tagged.keys && tagged.tags);
    for (size_t i = 0; i < count; i++) {
        expected[i] = (item){cs_to_key(arithmetic, values[i]), random_bits(&seed) >> 1};
        alone[i] = tagged.keys[i] = expected[i].key;
        tagged.tags[i] = expected[i].tag;
    }
    qsort(expected, count, sizeof *expected, compare);

    cs_context context;
    cs_sorter sorter = {0};
    CHECK(cs_context_open(&context, NULL));
    CHECK(cs_expect_even_keys(&context, &sorter, said_even ? count : 0));
    CHECK(cs_sort(&context, &sorter, arithmetic, alone, NULL, count));
    CHECK(cs_sort(&context, &sorter, arithmetic, tagged.keys, tagged.tags, count));
    cs_context_close(&context, NULL);
    for (size_t i = 0; i < count; i++) {
        CHECK(cs_equal(alone[i], expected[i].key) && cs_equal(tagged.keys[i], expected[i].key));
        CHECK(tagged.tags[i] == expected[i].tag);
    }
    free(expected);
    free(alone);
    free(tagged.keys);
    free(tagged.tags);
}

static void check_pattern(uint64_t seed, pattern kind, cartsum_type type, size_t count) {
    check_case("%zu keys of pattern %d, type %d", count, (int)kind, (int)type);
    test_case source = square_case(seed, kind, type, 1, count);
    arithmetic = (cs_arithmetic){type == CARTSUM_I64 ? CS_INTEGER_SUM : CS_REAL_SUM, false};
    check_values(seed, source.input.arrays[0].values, count, seed % 2);
    free_case(&source);
}

/* A share of the keys lies in clusters of some width, and the rest is even. Small shares overflow
 * a few columns, narrow clusters are repeats, and a few wide ones are merged or split off. */
static void check_clusters(uint64_t seed) {
    check_case("clusters, seed %llu", (unsigned long long)seed);
    uint64_t state = seed;
    size_t count = 200 + random_below(&state, seed % 50 == 0 ? 80000 : 3000);
    uint64_t clusters = 1 + random_below(&state, UINT64_C(1) << random_below(&state, 8));
    uint64_t width = UINT64_C(1) << random_below(&state, 24);
    uint64_t percent = seed % 3 == 0 ? 100 : 1 + random_below(&state, seed % 3 == 1 ? 15 : 99);
    const uint64_t range = UINT64_C(1) << 40;
    arithmetic = (cs_arithmetic){seed % 4 == 0 ? CS_INTEGER_SUM : CS_REAL_SUM, false};
    cs_key *values = malloc(count * sizeof *values);
    CHECK(values);
    for (size_t i = 0; i < count; i++) {
        uint64_t place =
            random_below(&state, 100) < percent
                ? range / clusters * random_below(&state, clusters) + random_below(&state, width)
                : random_below(&state, range);
        values[i].integer = (int64_t)place - (seed % 5 == 0 ? (int64_t)range / 2 : 0);
        if (arithmetic.kind == CS_REAL_SUM) values[i].real = (double)values[i].integer;
    }
    check_values(seed, values, count, seed % 2);
    free(values);
}

static int compare_keys(const void *a, const void *b) {
    return compare(&(item){*(const cs_key *)a, 0}, &(item){*(const cs_key *)b, 0});
}

/* Sorted runs of all lengths, as a band's lines are. Some end in the worst key, which a merge also
 * pads them with. */
static void check_runs(uint64_t seed) {
    check_case("runs, seed %llu", (unsigned long long)seed);
    uint64_t state = seed;
    size_t count = 256 + random_below(&state, seed % 50 == 0 ? 64000 : 4000);
    uint64_t range = UINT64_C(4) << random_below(&state, 30);
    arithmetic = (cs_arithmetic){seed % 4 == 0 ? CS_INTEGER_SUM : CS_REAL_SUM, false};
    cs_key *values = malloc(count * sizeof *values);
    CHECK(values);
    for (size_t at = 0, length; at < count; at += length) {
        length = cs_min(count - at, 1 + random_below(&state, count >> random_below(&state, 8)));
        uint64_t start = seed % 3 == 0 ? 0 : random_below(&state, 2 * range);
        for (size_t i = at; i < at + length; i++) {
            values[i].integer = (int64_t)(start + random_below(&state, range));
            if (arithmetic.kind == CS_REAL_SUM) values[i].real = (double)values[i].integer;
            if (seed % 5 < 2 && random_below(&state, 50) == 0) values[i] = cs_worst_key(arithmetic);
        }
        qsort(values + at, length, sizeof *values, compare_keys);
    }
    check_values(seed, values, count, seed % 2);
    free(values);
}

/* Equal keys may be merged or not, but each key's weights must keep their saturating total. */
static void check_weights(uint64_t seed) {
    enum { MOST_ITEMS = 3000 };
    static cs_key keys[MOST_ITEMS];
    static uint64_t weights[MOST_ITEMS];
    static uint64_t totals[2][MOST_ITEMS];
    check_case("weights, seed %llu", (unsigned long long)seed);
    uint64_t state = seed;
    size_t count = 1 + random_below(&state, MOST_ITEMS);
    uint64_t range = 1 + random_below(&state, count) / (1 + seed % 16);
    arithmetic = (cs_arithmetic){CS_INTEGER_SUM, false};
    memset(totals, 0, sizeof totals);
    cs_context context;
    cs_sorter sorter = {0};
    CHECK(cs_context_open(&context, NULL));
    cs_tagged space = cs_sort_space(&context, &sorter, count, true);
    CHECK(space.keys);
    for (size_t i = 0; i < count; i++) {
        int64_t key = space.keys[i].integer = (int64_t)random_below(&state, range);
        space.tags[i] = UINT64_C(1) << random_below(&state, 64);
        totals[0][key] = cs_count_add(totals[0][key], space.tags[i]);
    }
    count = cs_sort_weighted(&sorter, arithmetic, (cs_key){0}, (cs_key){.integer = (int64_t)range},
                             count, (cs_tagged){keys, weights});
    cs_context_close(&context, NULL);
    for (size_t i = 0; i < count; i++) {
        CHECK(i == 0 || keys[i - 1].integer <= keys[i].integer);
        totals[1][keys[i].integer] = cs_count_add(totals[1][keys[i].integer], weights[i]);
    }
    CHECK(memcmp(totals[0], totals[1], sizeof totals[0]) == 0);
}

int main(void) {
    const size_t large[] = {127,
                            129,
                            255,
                            256,
                            257,
                            511,
                            512,
                            513,
                            577,
                            700,
                            830,
                            1023,
                            1024,
                            1025,
                            1057,
                            5000,
                            CS_ONE_ROUND_SORT,
                            CS_ONE_ROUND_SORT + 1};
    for (pattern kind = 0; kind < PATTERN_COUNT; kind++) {
        for (cartsum_type type = CARTSUM_F64; type <= CARTSUM_I64; type++) {
            for (size_t count = 1; count < 80; count++) check_pattern(count, kind, type, count);
            for (size_t i = 0; i < sizeof large / sizeof *large; i++)
                check_pattern(i, kind, type, large[i]);
        }
    }
    for (uint64_t seed = 0; seed < 300; seed++) check_clusters(seed);
    for (uint64_t seed = 0; seed < 300; seed++) check_runs(seed);
    for (uint64_t seed = 0; seed < 100; seed++) check_weights(seed);
    return 0;
}
