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

static void check_sort(uint64_t seed, pattern kind, cartsum_type type, size_t count) {
    check_case("%zu keys of pattern %d, type %d", count, (int)kind, (int)type);
    test_case source = square_case(seed, kind, type, 1, count);
    const cs_key *values = source.input.arrays[0].values;
    arithmetic = (cs_arithmetic){type == CARTSUM_I64 ? CS_INTEGER_SUM : CS_REAL_SUM, false};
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
    free_case(&source);
}

int main(void) {
    const size_t large[] = {
        255, 256, 257, 1023, 1025, 1057, 5000, CS_ONE_ROUND_SORT, CS_ONE_ROUND_SORT + 1};
    for (pattern kind = 0; kind < PATTERN_COUNT; kind++) {
        for (cartsum_type type = CARTSUM_F64; type <= CARTSUM_I64; type++) {
            for (size_t count = 1; count < 80; count++) check_sort(count, kind, type, count);
            for (size_t i = 0; i < sizeof large / sizeof *large; i++)
                check_sort(i, kind, type, large[i]);
        }
    }
    return 0;
}
