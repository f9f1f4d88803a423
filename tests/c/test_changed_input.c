/* An array that changes under the library gives some answer or an error, and never an access
 * outside our buffers, which the sanitizers check. Changes come from the callbacks and between
 * queries, so every run is the same. An argument multiplies the number of seeds. */
#include <cartsum/counts.h>
#include <cartsum/inference.h>
#include <math.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/oracle.h"

typedef struct vandal {
    test_case problem;
    uint64_t state;
    uint64_t patience; /* callbacks before the first change */
} vandal;

static value changed(vandal *who, uint64_t way, value old, value other) {
    const double reals[] = {NAN, INFINITY, -INFINITY, -1e308, 0};
    const int64_t integers[] = {INT64_MAX, INT64_MIN, INT64_MAX / 2, -1, 0};
    bool is_real = who->problem.input.type == CARTSUM_F64;
    if (way < 5) return is_real ? (value){.real = reals[way]} : (value){.integer = integers[way]};
    if (way == 5) return is_real ? (value){.real = -old.real} : (value){.integer = ~old.integer};
    return way == 6 ? (value){.integer = (int64_t)random_bits(&who->state)} : other;
}

/* Most changes keep the array's own values, since those are the hardest to notice. */
static void change_an_array(vandal *who) {
    if (who->patience > 0 && who->patience-- > 0) return;
    const cartsum_input *input = &who->problem.input;
    const cartsum_array *array = &input->arrays[random_below(&who->state, input->array_count)];
    value *values = (value *)array->values;
    uint64_t way = random_below(&who->state, 20);
    uint64_t stride = 1 + random_below(&who->state, 2) * random_below(&who->state, array->length);
    for (size_t at = random_below(&who->state, stride); at < array->length; at += stride) {
        value other = values[way == 7 ? 0 : random_below(&who->state, array->length)];
        values[at] = changed(who, way, values[at], other);
    }
}

static void *allocate(void *who, size_t bytes) {
    change_an_array(who);
    return malloc(bytes);
}

static void release(void *who, void *block, size_t bytes) {
    (void)who;
    (void)bytes;
    free(block);
}

static size_t answers, refusals;

static bool check_outcome(const vandal *who, cartsum_status status, const ranking *out,
                          size_t written) {
    CHECK(status != CARTSUM_BAD_ARGUMENT && status != CARTSUM_NO_MEMORY);
    *(status == CARTSUM_OK ? &answers : &refusals) += 1;
    for (size_t i = 0; i < written * out->width; i++)
        CHECK(out->indices[i] < who->problem.input.arrays[i % out->width].length);
    return status == CARTSUM_OK;
}

/* The median and the distribution restate the input, after the engine has read it. */
static void count_deep(vandal *who, cartsum_options options, ranking *out) {
    const cartsum_input *input = &who->problem.input;
    uint64_t median = cartsum_tuple_count(input) / 4 + 1;
    cartsum_solver *solver = NULL;
    options.memory_limit = 2 << 20;
    if (cartsum_open(input, &options, &solver, NULL) == CARTSUM_OK) {
        for (int round = 0; round < 3; round++) cartsum_kth(solver, median, out->values, NULL);
    }
    cartsum_close(solver);
    cartsum_distribution *sums = NULL;
    if (cartsum_distribution_open(input, NULL, &options, &sums, NULL) == CARTSUM_OK) {
        CHECK(cartsum_distribution_quantiles(sums, CARTSUM_ABOVE, &(double){0.5}, 1, out->values,
                                             NULL) == CARTSUM_OK);
    }
    cartsum_distribution_close(sums);
}

static void query_solver(vandal *who, const cartsum_options *options, ranking *out) {
    cartsum_solver *solver = NULL;
    bool usable = cartsum_open(&who->problem.input, options, &solver, NULL) == CARTSUM_OK;
    for (uint64_t round = 0, skip = 0; usable && round < 6; round++, skip = 8 * skip + 100) {
        size_t written = 0;
        uint64_t count = 0;
        uint32_t *indices = round >= 3 ? out->indices : NULL;
        cartsum_status status = cartsum_page(solver, skip, out->count >> (5 - round), out->values,
                                             indices, &written, NULL);
        usable = check_outcome(who, status, out, indices ? written : 0);
        change_an_array(who);
        if (usable && written > 0)
            usable = check_outcome(who, cartsum_count(solver, out->values, &count, NULL), out, 0);
    }
    cartsum_close(solver);
}

static void check_seed(uint64_t seed) {
    bool is_long = seed % 4 == 0;
    vandal who = {mixed_case(seed, is_long ? 100000 : 300, 20000), seed, seed % 31};
    if (seed % 7 < 2) repeat_some_arrays(&who.problem, seed);
    cartsum_options options = who.problem.options;
    options.threads = 1;
    options.memory_limit = 50 << 20;
    options.order = seed % 5 < 2 ? CARTSUM_UNSORTED : CARTSUM_SORTED;
    options.allocator = (cartsum_allocator){allocate, release, &who};
    const cartsum_input *input = &who.problem.input;
    ranking out = new_ranking(20000, input->array_count);
    size_t written = 0;
    if (seed % 8 == 1) {
        cartsum_status status = cartsum_maxconv(input, &options, out.values, out.indices, NULL);
        check_outcome(&who, status, &out, status == CARTSUM_OK ? cartsum_maxconv_length(input) : 0);
    } else if (seed % 8 < 4) {
        options.method = seed % 8 == 2 ? (cartsum_method)(1 + seed / 8 % 5) : CARTSUM_AUTO;
        size_t k = options.method == CARTSUM_AUTO ? (seed % 3 ? out.count : 10 + seed % 150) : 500;
        cartsum_status status =
            cartsum_top(input, 0, k, &options, out.values, out.indices, &written, NULL);
        check_outcome(&who, status, &out, written);
    } else if (seed % 8 == 7) {
        count_deep(&who, options, &out);
    } else {
        query_solver(&who, &options, &out);
    }
    free_ranking(&out);
    free_case(&who.problem);
}

int main(int argc, char **argv) {
    uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    for (uint64_t seed = 0; seed < 300 * rounds; seed++) check_seed(seed);
    CHECK(answers > 50 && refusals > 50);
    return 0;
}
