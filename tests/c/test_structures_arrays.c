/* Selection, layer-ordered heaps and their child arithmetic, against qsort. */
#include <cartsum/structures.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/key.h"
#include "support/check.h"
#include "support/faults.h"

enum { LONGEST = 3000, PATTERNS = 8 };

static const double alphas[] = {1.0000001, 1.01, 1.05, 1.1, 1.25, 1.4142, 1.5, 1.75, 1.99, 2};
enum { ALPHAS = sizeof alphas / sizeof *alphas };

typedef struct sample {
    cartsum_type type;
    cartsum_options options;
    size_t length;
    cs_key original[LONGEST], sorted[LONGEST], values[LONGEST];
    uint64_t tags[LONGEST];
} sample;

static sample current;

static int compare(const void *left, const void *right) {
    const cs_key *a = left;
    const cs_key *b = right;
    int order = (a->integer > b->integer) - (a->integer < b->integer);
    if (current.type == CARTSUM_F64) {
        order = a->real == b->real ? !signbit(a->real) - !signbit(b->real)
                                   : (a->real > b->real) - (a->real < b->real);
    }
    return current.options.direction == CARTSUM_LARGEST ? -order : order;
}

static cs_key pattern_value(int pattern, int64_t at, int64_t length, uint64_t *seed) {
    static const double reals[] = {-INFINITY, -1e308, -5e-324, -0.0, 0.0, 5e-324, INFINITY};
    static const int64_t integers[] = {INT64_MIN, INT64_MIN + 1, -1,       0,
                                       1,         INT64_MAX - 1, INT64_MAX};
    int64_t random = (int64_t)random_below(seed, 1000000) - 500000;
    int64_t plain[] = {random, at, -at, 7, random % 3, at % 5, llabs(at - length / 2)};
    size_t edge = random_below(seed, 7);
    if (current.type == CARTSUM_I64) {
        return (cs_key){.integer = pattern < 7 ? plain[pattern] : integers[edge]};
    }
    return (cs_key){.real = pattern < 7 ? (double)plain[pattern] / 3 : reals[edge]};
}

static void make_sample(size_t length, int pattern, uint64_t *seed) {
    check_case("length %zu, pattern %d", length, pattern);
    current.type = random_below(seed, 2) ? CARTSUM_F64 : CARTSUM_I64;
    current.options = (cartsum_options)CARTSUM_OPTIONS_INIT;
    current.options.direction = random_below(seed, 2) ? CARTSUM_SMALLEST : CARTSUM_LARGEST;
    current.length = length;
    for (size_t i = 0; i < length; i++) {
        current.original[i] = pattern_value(pattern, (int64_t)i, (int64_t)length, seed);
    }
    memcpy(current.sorted, current.original, length * sizeof(cs_key));
    qsort(current.sorted, length, sizeof(cs_key), compare);
}

static void reset(void) {
    memcpy(current.values, current.original, current.length * sizeof(cs_key));
    for (size_t i = 0; i < current.length; i++) current.tags[i] = i;
}

static void check_permutation(void) {
    bool seen[LONGEST] = {false};
    for (size_t i = 0; i < current.length; i++) {
        uint64_t tag = current.tags[i];
        CHECK(tag < current.length && !seen[tag]);
        CHECK(cs_equal(current.values[i], current.original[tag]));
        seen[tag] = true;
    }
}

/* The values from begin to end are those that sorting would put there. */
static void check_range(size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++) {
        CHECK(compare(&current.sorted[begin], &current.values[i]) <= 0);
        CHECK(compare(&current.values[i], &current.sorted[end - 1]) <= 0);
    }
}

static void check_selected(size_t k) {
    check_permutation();
    k = cs_min(k, current.length);
    if (k == 0) return;
    check_range(0, k - 1);
    check_range(k - 1, k);
    check_range(k, current.length);
}

static void check_selections(size_t k, double alpha) {
    sample *s = &current;
    reset();
    CHECK(cartsum_select(s->type, s->values, s->tags, s->length, k, &s->options, NULL) == 0);
    check_selected(k);
    reset();
    CHECK(cartsum_layer_select(s->type, s->values, s->tags, s->length, k, alpha, &s->options,
                               NULL) == CARTSUM_OK);
    check_selected(k);
}

static void check_lohify(double alpha, bool tagged) {
    sample *s = &current;
    static size_t starts[LONGEST + 1];
    size_t count = 0;
    reset();
    CHECK(cartsum_lohify(s->type, s->values, tagged ? s->tags : NULL, s->length, alpha, &s->options,
                         NULL) == CARTSUM_OK);
    CHECK(cartsum_layer_starts(s->length, alpha, starts, LONGEST, &count, NULL) == CARTSUM_OK);
    starts[count] = s->length;
    for (size_t layer = 0; layer < count; layer++) check_range(starts[layer], starts[layer + 1]);
    if (tagged) check_permutation();
}

static void test_patterns(void) {
    uint64_t seed = 1;
    for (size_t length = 0; length <= LONGEST; length += length < 200 ? 1 : 400) {
        for (int pattern = 0; pattern < PATTERNS; pattern++) {
            double alpha = alphas[random_below(&seed, ALPHAS)];
            make_sample(length, pattern, &seed);
            check_selections(random_below(&seed, length + 3), alpha);
            check_selections(random_below(&seed, 2) ? 1 : length, alpha);
            check_lohify(alpha, true);
            check_lohify(alpha, false);
        }
    }
}

/* Every item of the next layer has exactly one parent. */
static void check_children(size_t size, size_t next_size) {
    size_t covered = 0;
    for (size_t offset = 0; offset < size; offset++) {
        size_t first = 0;
        size_t count = cartsum_layer_children(size, next_size, offset, &first);
        CHECK(count <= 2 && (count > 0 || next_size < size));
        CHECK(count == 0 || first == covered);
        covered += count;
    }
    CHECK(covered == next_size);
    CHECK(cartsum_layer_children(size, next_size, size, NULL) == 0);
}

static void check_shape(double alpha) {
    enum { LENGTH = 100000 };
    static size_t starts[LENGTH + 1];
    size_t count = 0;
    check_case("alpha %g", alpha);
    CHECK(cartsum_layer_starts(LENGTH, alpha, starts, LENGTH, &count, NULL) == CARTSUM_OK);
    starts[count] = LENGTH;
    CHECK(starts[0] == 0 && starts[1] == 1);
    for (size_t layer = 0; layer + 1 < count; layer++) {
        size_t size = starts[layer + 1] - starts[layer];
        size_t next_size = starts[layer + 2] - starts[layer + 1];
        check_children(size, next_size);
        CHECK(next_size >= 1 && next_size <= 2 * size);
        if (layer + 2 == count) break; /* the last layer may be short */
        CHECK(next_size >= size);
        CHECK(size < 1000 || fabs((double)next_size / (double)size - alpha) < 0.01);
    }
}

static void test_shapes(void) {
    check_shape(1.0000001);
    for (int hundredths = 101; hundredths <= 200; hundredths++) check_shape(hundredths / 100.0);
    size_t starts[3] = {9, 9, 9};
    size_t count = 0;
    CHECK(cartsum_layer_starts(20, 2, starts, 2, &count, NULL) == CARTSUM_OK);
    CHECK(count == 5 && starts[1] == 1 && starts[2] == 9);
    CHECK(cartsum_layer_starts(0, 2, NULL, 0, &count, NULL) == CARTSUM_OK && count == 0);
}

static void test_errors(void) {
    static const double bad_alphas[] = {0, 1, 2.0001, -1.5, NAN, INFINITY};
    double values[] = {3, -2, 1};
    cartsum_error error;
    size_t count = 0;
    for (size_t i = 0; i < sizeof bad_alphas / sizeof *bad_alphas; i++) {
        double alpha = bad_alphas[i];
        CHECK(cartsum_lohify(CARTSUM_F64, values, NULL, 3, alpha, NULL, &error) ==
              CARTSUM_BAD_ARGUMENT);
        CHECK(strstr(error.message, "alpha") && strstr(error.message, "(1, 2]"));
        CHECK(cartsum_layer_select(CARTSUM_F64, values, NULL, 3, 1, alpha, NULL, NULL) ==
              CARTSUM_BAD_ARGUMENT);
        CHECK(cartsum_layer_starts(3, alpha, NULL, 0, &count, NULL) == CARTSUM_BAD_ARGUMENT);
    }
    values[2] = NAN;
    CHECK(cartsum_select(CARTSUM_F64, values, NULL, 3, 1, NULL, &error) == CARTSUM_BAD_INPUT);
    CHECK(error.position == 2 && values[0] == 3 && values[1] == -2);
    CHECK(cartsum_select(CARTSUM_F64, NULL, NULL, 3, 1, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_select(CARTSUM_F64, NULL, NULL, 0, 1, NULL, NULL) == CARTSUM_OK);
    CHECK(cartsum_select((cartsum_type)7, values, NULL, 2, 1, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_select(CARTSUM_F64, values, NULL, SIZE_MAX, 1, NULL, NULL) == CARTSUM_BAD_INPUT);
    CHECK(cartsum_layer_starts(3, 2, NULL, 1, &count, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_layer_starts(3, 2, NULL, 0, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
}

/* A failure must leave every value in the array, under its own tag. */
static cartsum_status rearrange(const cartsum_options *options, void *data, cartsum_error *error) {
    enum { LENGTH = 250000 };
    static double values[LENGTH];
    static uint64_t tags[LENGTH];
    uint64_t seed = 2;
    for (size_t i = 0; i < LENGTH; i++) {
        tags[i] = random_below(&seed, 1000000);
        values[i] = -(double)tags[i];
    }
    int call = *(const int *)data;
    cartsum_status status = CARTSUM_OK;
    if (call == 0) {
        status = cartsum_select(CARTSUM_F64, values, tags, LENGTH, LENGTH / 2, options, error);
    } else if (call == 1) {
        status = cartsum_layer_select(CARTSUM_F64, values, tags, LENGTH, 999, 2, options, error);
    } else {
        status = cartsum_lohify(CARTSUM_F64, values, tags, LENGTH, 2, options, error);
    }
    for (size_t i = 0; i < LENGTH; i++) CHECK(values[i] == -(double)tags[i]);
    return status;
}

static void test_faults(void) {
    for (int call = 0; call < 3; call++) {
        check_case("call %d", call);
        fault_counts tried = check_faults((cartsum_options)CARTSUM_OPTIONS_INIT, rearrange, &call);
        CHECK(tried.allocations == (call > 0) && tried.callbacks > 0);
    }
}

int main(void) {
    test_patterns();
    test_shapes();
    test_errors();
    test_faults();
    return 0;
}
