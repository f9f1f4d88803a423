/* The soft heap's guarantees, checked after every operation against a plain record of its items. */
#include <cartsum/structures.h>
#include <math.h>
#include <string.h>

#include "base/key.h"
#include "support/check.h"
#include "support/faults.h"

enum { INSERTIONS = 20000, RANGE = 1 << 15 };

typedef struct record {
    cartsum_soft_heap *heap;
    cartsum_type type;
    int sign;                 /* -1 when the largest come first */
    size_t level[INSERTIONS]; /* each item's value, before the sign */
    bool present[INSERTIONS];
    bool reported[INSERTIONS];
    uint32_t uncorrupted[RANGE]; /* how many have each level */
    size_t lowest;               /* no uncorrupted item is below this */
    size_t insertions, size, corrupted, most_corrupted;
} record;

static record model;

static cs_key value_of(size_t tag) {
    int64_t value = model.sign * ((int64_t)model.level[tag] - RANGE / 2);
    return model.type == CARTSUM_I64 ? (cs_key){.integer = value} : (cs_key){.real = (double)value};
}

static void collect_reports(double epsilon) {
    cs_key values[2];
    uint64_t tags[2];
    size_t written = 0;
    do {
        CHECK(cartsum_soft_heap_newly_corrupted(model.heap, 2, values, tags, &written, NULL) == 0);
        for (size_t i = 0; i < written; i++) {
            CHECK(model.present[tags[i]] && !model.reported[tags[i]]);
            CHECK(cs_equal(values[i], value_of(tags[i])));
            model.reported[tags[i]] = true;
            model.uncorrupted[model.level[tags[i]]]--;
            model.corrupted++;
        }
    } while (written == 2);
    CHECK((double)model.corrupted <= epsilon * (double)model.insertions);
    CHECK(cartsum_soft_heap_size(model.heap) == model.size);
    model.most_corrupted = cs_max(model.most_corrupted, model.corrupted);
}

static void insert(size_t level) {
    size_t tag = model.insertions++;
    model.level[tag] = level;
    model.present[tag] = true;
    model.uncorrupted[level]++;
    model.lowest = cs_min(model.lowest, level);
    model.size++;
    cs_key value = value_of(tag);
    CHECK(cartsum_soft_heap_insert(model.heap, &value, tag, NULL) == CARTSUM_OK);
}

static void pop(void) {
    cs_key value;
    uint64_t tag = 0;
    int corrupted = 0;
    CHECK(cartsum_soft_heap_pop(model.heap, &value, &tag, &corrupted, NULL) == CARTSUM_OK);
    CHECK(model.present[tag] && cs_equal(value, value_of(tag)));
    CHECK(corrupted == model.reported[tag]);
    for (; model.lowest < model.level[tag]; model.lowest++) CHECK(!model.uncorrupted[model.lowest]);
    model.present[tag] = false;
    model.size--;
    model.corrupted -= corrupted;
    model.uncorrupted[model.level[tag]] -= !corrupted;
}

static size_t next_level(int pattern, uint64_t *seed) {
    size_t random = random_below(seed, RANGE);
    size_t choices[] = {random, model.insertions, RANGE - 1 - model.insertions, random % 4};
    return choices[pattern];
}

/* Returns the most items that were corrupted at once. */
static size_t run(double epsilon, int pattern, double pop_share, uint64_t *seed) {
    check_case("epsilon %g, pattern %d, pop share %g", epsilon, pattern, pop_share);
    memset(&model, 0, sizeof model);
    model.type = random_below(seed, 2) ? CARTSUM_F64 : CARTSUM_I64;
    model.sign = random_below(seed, 2) ? 1 : -1;
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.direction = model.sign < 0 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    CHECK(cartsum_soft_heap_open(model.type, epsilon, &options, &model.heap, NULL) == CARTSUM_OK);
    while (model.insertions < INSERTIONS || model.size > 0) {
        if (model.insertions == INSERTIONS || (model.size > 0 && random_unit(seed) < pop_share)) {
            pop();
        } else {
            insert(next_level(pattern, seed));
        }
        collect_reports(epsilon);
    }
    cartsum_soft_heap_close(model.heap);
    return model.most_corrupted;
}

static void test_guarantees(void) {
    static const double epsilons[] = {0.499, 0.375, 0.25, 0.125, 3.0 / 128, 0.01};
    uint64_t seed = 1;
    for (int pattern = 0; pattern < 4; pattern++) {
        for (size_t i = 0; i < sizeof epsilons / sizeof *epsilons; i++) {
            CHECK((double)run(epsilons[i], pattern, 0, &seed) > epsilons[i] * INSERTIONS / 20);
            CHECK(run(epsilons[i], pattern, 0.3, &seed) > 0);
        }
        CHECK(run(1e-300, pattern, 0.1, &seed) == 0);
    }
}

static void test_errors(void) {
    static const double bad_epsilons[] = {0, 0.5, -0.1, NAN, INFINITY};
    cartsum_soft_heap *heap = NULL;
    cartsum_error error;
    for (size_t i = 0; i < sizeof bad_epsilons / sizeof *bad_epsilons; i++) {
        CHECK(cartsum_soft_heap_open(CARTSUM_F64, bad_epsilons[i], NULL, &heap, &error) ==
              CARTSUM_BAD_ARGUMENT);
        CHECK(!heap && strstr(error.message, "epsilon") && strstr(error.message, "(0, 1/2)"));
    }
    double value = NAN;
    CHECK(cartsum_soft_heap_open(CARTSUM_F64, 0.1, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_soft_heap_pop(NULL, NULL, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_soft_heap_open(CARTSUM_F64, 0.1, NULL, &heap, NULL) == CARTSUM_OK);
    CHECK(cartsum_soft_heap_pop(heap, NULL, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_soft_heap_insert(heap, &value, 0, NULL) == CARTSUM_BAD_INPUT);
    CHECK(cartsum_soft_heap_insert(heap, NULL, 0, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_soft_heap_newly_corrupted(heap, 1, NULL, NULL, NULL, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    value = -0.0; /* none of those harmed the heap */
    CHECK(cartsum_soft_heap_insert(heap, &value, 0, NULL) == CARTSUM_OK);
    value = 1;
    CHECK(cartsum_soft_heap_pop(heap, &value, NULL, NULL, NULL) == CARTSUM_OK);
    CHECK(value == 0 && signbit(value));
    cartsum_soft_heap_close(heap);
    cartsum_soft_heap_close(NULL);
}

static cartsum_status fill_and_drain(const cartsum_options *options, void *data,
                                     cartsum_error *error) {
    (void)data;
    uint64_t seed = 3;
    cartsum_soft_heap *heap = NULL;
    cartsum_status status = cartsum_soft_heap_open(CARTSUM_I64, 0.25, options, &heap, error);
    for (uint64_t i = 0; i < 40000 && status == CARTSUM_OK; i++) {
        uint64_t value = random_bits(&seed);
        status = cartsum_soft_heap_insert(heap, &value, i, error);
    }
    while (status == CARTSUM_OK && cartsum_soft_heap_size(heap) > 0) {
        status = cartsum_soft_heap_pop(heap, NULL, NULL, NULL, error);
    }
    if (heap && status != CARTSUM_OK) {
        CHECK(cartsum_soft_heap_insert(heap, &seed, 0, NULL) == status);
        CHECK(cartsum_soft_heap_pop(heap, NULL, NULL, NULL, NULL) == status);
    }
    cartsum_soft_heap_close(heap);
    return status;
}

static void test_faults(void) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    fault_counts tried = check_faults(options, fill_and_drain, NULL);
    CHECK(tried.allocations > 2 && tried.callbacks > 0);
    options.memory_limit = 100000;
    CHECK(fill_and_drain(&options, NULL, NULL) == CARTSUM_MEMORY_LIMIT);
}

int main(void) {
    test_guarantees();
    test_errors();
    test_faults();
    return 0;
}
