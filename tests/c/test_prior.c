/* The k best under a prior, against a filtered list of every tuple. */
#include <cartsum/inference.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"
#include "support/oracle.h"

enum { MOST_ARRAYS = 16, MOST_TOTALS = 400 };

typedef struct weighted {
    test_case problem;
    cartsum_prior prior;
    int64_t *weights[MOST_ARRAYS];
    int64_t totals[MOST_TOTALS];
    value terms[MOST_TOTALS];
} weighted;

/* ---- Cases ---- */

/* Weights of both signs, `step` apart. It returns a total near the middle. */
static int64_t draw_weights(uint64_t *state, weighted *w, uint64_t span, int64_t step) {
    int64_t total = 0;
    w->prior = (cartsum_prior)CARTSUM_PRIOR_INIT;
    w->prior.weights = (const int64_t *const *)w->weights;
    for (size_t i = 0; i < w->problem.input.array_count; i++) {
        size_t length = w->problem.input.arrays[i].length;
        int64_t least = (int64_t)random_below(state, 40) - 30;
        w->weights[i] = calloc(length, sizeof(int64_t));
        CHECK(w->weights[i]);
        for (size_t j = 0; j < length; j++) {
            w->weights[i][j] = least + step * (int64_t)random_below(state, span);
        }
        total += w->weights[i][0];
    }
    return total;
}

/* Values at the edges of their type get terms that can't push them over. */
static value draw_term(uint64_t *state, const test_case *problem, pattern kind) {
    int64_t whole = kind == HUGE_VALUES ? 0 : (int64_t)random_below(state, 5);
    if (problem->input.type == CARTSUM_I64) return (value){.integer = whole * (whole - 3)};
    if (problem->options.operation == CARTSUM_PRODUCT) return (value){.real = (double)whole / 3};
    if (whole == 4 && kind != NEGATIVE_INFINITIES) return (value){.real = INFINITY};
    return (value){.real = (double)whole / 3 - 0.5};
}

static void draw_totals(uint64_t *state, weighted *w, int64_t middle, size_t count, pattern kind) {
    int64_t total = middle + (int64_t)count;
    for (size_t i = 0; i < count; i++, total -= 1 + (int64_t)random_below(state, 3)) {
        w->totals[i] = total;
        w->terms[i] = draw_term(state, &w->problem, kind);
    }
    w->prior.totals = w->totals;
    w->prior.terms = random_below(state, 4) ? w->terms : NULL;
    w->prior.total_count = count;
}

static void draw_case(uint64_t seed, size_t most_tuples, weighted *w) {
    static const uint64_t spans[] = {1, 2, 5, 12, 300};
    uint64_t state = seed;
    w->problem = random_case(seed, most_tuples);
    uint64_t span = spans[random_below(&state, 5)];
    int64_t middle = draw_weights(&state, w, span, random_below(&state, 3) ? 1 : 6);
    if (random_below(&state, 2))
        w->prior.low = middle + 2 - (int64_t)random_below(&state, span + 4);
    if (random_below(&state, 2)) w->prior.high = middle + (int64_t)random_below(&state, span);
    if (random_below(&state, 2)) {
        draw_totals(&state, w, middle, random_below(&state, span + 8), seed % PATTERN_COUNT);
    }
}

static void free_weighted(weighted *w) {
    for (size_t i = 0; i < w->problem.input.array_count; i++) free(w->weights[i]);
    free_case(&w->problem);
}

/* ---- The oracle ---- */

static int64_t total_of(const weighted *w, const uint32_t *row) {
    int64_t total = 0;
    for (size_t i = 0; i < w->problem.input.array_count; i++) total += w->weights[i][row[i]];
    return total;
}

static value with_term(const test_case *problem, value sum, value term) {
    if (problem->input.type == CARTSUM_I64) return (value){.integer = sum.integer + term.integer};
    bool product = problem->options.operation == CARTSUM_PRODUCT;
    return (value){.real = (product ? sum.real * term.real : sum.real + term.real) + 0.0};
}

/* False when the prior forbids the tuple. */
static bool score(const weighted *w, const uint32_t *row, value *result) {
    int64_t total = total_of(w, row);
    if (total < w->prior.low || total > w->prior.high) return false;
    size_t listed = 0;
    while (listed < w->prior.total_count && w->totals[listed] != total) listed++;
    if (w->prior.totals && listed == w->prior.total_count) return false;
    *result = tuple_value(&w->problem, row);
    if (w->prior.terms) *result = with_term(&w->problem, *result, w->terms[listed]);
    return true;
}

/* Steps through the tuples as an odometer does. False after the last. */
static bool next_tuple(const cartsum_input *input, uint32_t *row) {
    for (size_t i = 0; i < input->array_count; i++) {
        if (++row[i] < input->arrays[i].length) return true;
        row[i] = 0;
    }
    return false;
}

static size_t tuple_number(const cartsum_input *input, const uint32_t *row) {
    size_t number = 0;
    for (size_t i = 0; i < input->array_count; i++) {
        number = number * input->arrays[i].length + row[i];
    }
    return number;
}

/* The results are allowed, distinct and in order. Returns which tuples they are. */
static bool *check_listed(const weighted *w, const ranking *found) {
    bool *listed = calloc(cartsum_tuple_count(&w->problem.input), sizeof *listed);
    CHECK(listed);
    for (size_t i = 0; i < found->count; i++) {
        const uint32_t *row = found->indices + i * found->width;
        value expected;
        CHECK(score(w, row, &expected) && expected.integer == found->values[i].integer);
        CHECK(!listed[tuple_number(&w->problem.input, row)]);
        listed[tuple_number(&w->problem.input, row)] = true;
        if (i == 0 || is_better(&w->problem, found->values[i - 1], expected)) continue;
        CHECK(found->values[i - 1].integer == expected.integer);
        CHECK(total_of(w, row - found->width) <= total_of(w, row));
    }
    return listed;
}

/* And no tuple that was left out is better. */
static void check_best(const weighted *w, const ranking *found, size_t k) {
    bool *listed = check_listed(w, found);
    uint32_t row[MOST_ARRAYS] = {0};
    do {
        value left_out;
        if (!score(w, row, &left_out) || listed[tuple_number(&w->problem.input, row)]) continue;
        CHECK(found->count == k && !is_better(&w->problem, left_out, found->values[k - 1]));
    } while (next_tuple(&w->problem.input, row));
    free(listed);
}

/* ---- Comparing ---- */

static ranking page(const weighted *w, size_t skip, size_t k, bool with_indices) {
    ranking found = new_ranking(k, w->problem.input.array_count);
    CHECK(!cartsum_with_prior(&w->problem.input, &w->prior, skip, k, &w->problem.options,
                              found.values, with_indices ? found.indices : NULL, &found.count,
                              NULL));
    return found;
}

static void check_part(const ranking *whole, size_t skip, const ranking *part, bool with_indices) {
    CHECK(skip + part->count <= whole->count);
    CHECK(!memcmp(part->values, whole->values + skip, part->count * sizeof(value)));
    CHECK(!with_indices || !memcmp(part->indices, whole->indices + skip * whole->width,
                                   part->count * whole->width * sizeof(uint32_t)));
}

static void check_stream(const weighted *w, const ranking *whole) {
    cartsum_prior_stream *stream = NULL;
    CHECK(!cartsum_prior_open(&w->problem.input, &w->prior, &w->problem.options, &stream, NULL));
    for (size_t done = 0, size = 1; done < whole->count; done += size, size *= 3) {
        size = size < whole->count - done ? size : whole->count - done;
        ranking batch = new_ranking(size, whole->width);
        CHECK(!cartsum_prior_next(stream, size, batch.values, batch.indices, &batch.count, NULL));
        CHECK(batch.count == size);
        check_part(whole, done, &batch, true);
        free_ranking(&batch);
    }
    cartsum_prior_close(stream);
}

static size_t compare(const weighted *w, size_t k) {
    ranking whole = page(w, 0, k, true);
    check_best(w, &whole, k);
    size_t skip = whole.count / 3;
    ranking rest = page(w, skip, k - skip, false);
    CHECK(skip + rest.count == whole.count);
    check_part(&whole, skip, &rest, false);
    check_stream(w, &whole);
    free_ranking(&rest);
    free_ranking(&whole);
    return whole.count;
}

static void test_seeds(uint64_t seeds, size_t most_tuples) {
    uint64_t empty = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        weighted w;
        draw_case(seed, most_tuples, &w);
        empty += compare(&w, seed % 3 ? most_tuples + 1 : 1 + seed % 50) == 0;
        free_weighted(&w);
    }
    CHECK(empty > 0 && empty < seeds / 2);
}

/* Wide enough for the best-first stage of max-convolution, on profiles that have holes. */
static void test_wide_pair(cartsum_type type) {
    check_case("a wide pair of type %d", (int)type);
    uint64_t state = 1;
    weighted w = {.problem = square_case(1, UNIFORM, type, 2, 1500)};
    draw_weights(&state, &w, 4000, 1);
    w.prior.low = 1000;
    CHECK(compare(&w, 20000) == 20000);
    free_weighted(&w);
}

/* ---- Faults ---- */

static cartsum_status run_once(const cartsum_options *options, void *data, cartsum_error *error) {
    const weighted *w = data;
    ranking found = new_ranking(40, w->problem.input.array_count);
    cartsum_status status =
        cartsum_with_prior(&w->problem.input, &w->prior, 5, found.count, options, found.values,
                           found.indices, &found.count, error);
    CHECK(found.count == (status == CARTSUM_OK ? 40 : 0));
    free_ranking(&found);
    return status;
}

static cartsum_status run_stream(const cartsum_options *options, void *data, cartsum_error *error) {
    enum { BATCH = 4000 };
    const weighted *w = data;
    cartsum_prior_stream *stream = NULL;
    cartsum_status status =
        cartsum_prior_open(&w->problem.input, &w->prior, options, &stream, error);
    CHECK(!stream == (status != CARTSUM_OK));
    ranking found = new_ranking(BATCH, w->problem.input.array_count);
    for (int batch = 0; stream && batch < 3; batch++) {
        cartsum_status before = status;
        status =
            cartsum_prior_next(stream, BATCH, found.values, found.indices, &found.count, error);
        CHECK(found.count == (status == CARTSUM_OK ? BATCH : 0));
        CHECK(before == CARTSUM_OK || status == before);
    }
    cartsum_prior_close(stream);
    free_ranking(&found);
    return status;
}

static void test_faults(void) {
    check_case("faults");
    uint64_t state = 2;
    weighted w = {.problem = square_case(1, UNIFORM, CARTSUM_F64, 7, 12)};
    draw_totals(&state, &w, draw_weights(&state, &w, 30, 1), 4, UNIFORM);
    CHECK(check_faults(w.problem.options, run_once, &w).allocations > 0);
    free_weighted(&w);

    /* Few lists, so few allocations, but enough results for a callback in a batch. */
    w = (weighted){.problem = square_case(1, UNIFORM, CARTSUM_I64, 2, 150)};
    draw_weights(&state, &w, 1, 1);
    CHECK(check_faults(w.problem.options, run_stream, &w).callbacks > 0);
    free_weighted(&w);
}

int main(void) {
    test_seeds(1700, 150);
    test_seeds(170, 5000);
    test_wide_pair(CARTSUM_F64);
    test_wide_pair(CARTSUM_I64);
    test_faults();
    return 0;
}
