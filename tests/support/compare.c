#include "support/compare.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

static size_t available(const ranking *truth, size_t skip, size_t k) {
    size_t left = skip < truth->count ? truth->count - skip : 0;
    return k < left ? k : left;
}

void check_same(const ranking *truth, size_t skip, const ranking *got, bool traced) {
    if (got->count == 0) return;
    CHECK(skip + got->count <= truth->count);
    CHECK(memcmp(got->values, truth->values + skip, got->count * sizeof(value)) == 0);
    size_t row_bytes = truth->width * sizeof(uint32_t);
    CHECK(!traced ||
          memcmp(got->indices, truth->indices + skip * truth->width, got->count * row_bytes) == 0);
}

/* A sum of hashes of the results, so it doesn't depend on their order. */
static uint64_t fingerprint(const ranking *sums, size_t skip, size_t count, bool traced) {
    uint64_t total = 0;
    for (size_t i = skip; i < skip + count; i++) {
        uint64_t hash = (uint64_t)sums->values[i].integer;
        for (size_t j = 0; traced && j < sums->width; j++)
            hash = random_bits(&hash) + sums->indices[i * sums->width + j];
        total += random_bits(&hash);
    }
    return total;
}

void check_top(const test_case *problem, const ranking *truth, size_t skip, size_t k) {
    for (int variant = 0; variant < 4; variant++) {
        bool traced = variant & 1;
        cartsum_options options = problem->options;
        options.order = variant & 2 ? CARTSUM_UNSORTED : CARTSUM_SORTED;
        ranking got = new_ranking(available(truth, skip, k), truth->width);
        size_t written = SIZE_MAX;
        CHECK(cartsum_top(&problem->input, skip, k, &options, got.values,
                          traced ? got.indices : NULL, &written, NULL) == CARTSUM_OK);
        CHECK(written == got.count);
        if (options.order == CARTSUM_SORTED) check_same(truth, skip, &got, traced);
        CHECK(fingerprint(&got, 0, got.count, traced) ==
              fingerprint(truth, skip, got.count, traced));
        free_ranking(&got);
    }
}

typedef struct session {
    const test_case *problem;
    const ranking *truth;
    cartsum_solver *solver;
    uint64_t state;
    size_t position;
} session;

/* From 1 to `most`, as likely small as large. */
static size_t random_size(session *test, size_t most) {
    size_t size = (size_t)pow((double)most + 1, random_unit(&test->state));
    return size < most ? size : most;
}

static void check_page(session *test, bool streamed) {
    const ranking *truth = test->truth;
    if (streamed && (test->position == truth->count || random_below(&test->state, 8) == 0)) {
        test->position = random_below(&test->state, truth->count);
        CHECK(cartsum_seek(test->solver, test->position, NULL) == CARTSUM_OK);
    }
    size_t skip = streamed ? test->position : random_below(&test->state, truth->count);
    bool traced = random_below(&test->state, 2);
    ranking got = new_ranking(random_size(test, truth->count - skip), truth->width);
    uint32_t *indices = traced ? got.indices : NULL;
    size_t written = 0;
    CHECK((streamed ? cartsum_next(test->solver, got.count, got.values, indices, &written, NULL)
                    : cartsum_page(test->solver, skip, got.count, got.values, indices, &written,
                                   NULL)) == CARTSUM_OK);
    CHECK(written == got.count);
    check_same(truth, skip, &got, traced);
    if (streamed) test->position += written;
    free_ranking(&got);
}

static void check_kth(session *test) {
    size_t rank = random_size(test, test->truth->count);
    if (random_below(&test->state, 2)) rank = test->truth->count + 1 - rank;
    value got;
    CHECK(cartsum_kth(test->solver, rank, &got, NULL) == CARTSUM_OK);
    CHECK(got.integer == test->truth->values[rank - 1].integer);
}

static void check_count(session *test) {
    const ranking *truth = test->truth;
    value limit = truth->values[random_below(&test->state, truth->count)];
    int nudge = (int)random_below(&test->state, 3) - 1;
    if (test->problem->input.type == CARTSUM_F64) {
        if (nudge) limit.real = nextafter(limit.real, (double)nudge * INFINITY);
    } else if (limit.integer != INT64_MIN && limit.integer != INT64_MAX) {
        limit.integer += nudge;
    }
    size_t expected = 0;
    while (expected < truth->count && !is_better(test->problem, limit, truth->values[expected]))
        expected++;
    if (expected == truth->count && truth->count < cartsum_tuple_count(&test->problem->input))
        return;
    uint64_t count = 0;
    CHECK(cartsum_count(test->solver, &limit, &count, NULL) == CARTSUM_OK);
    CHECK(count == expected);
}

void check_solver(const test_case *problem, const ranking *truth, uint64_t seed, int queries) {
    session test = {problem, truth, NULL, seed, 0};
    CHECK(cartsum_open(&problem->input, &problem->options, &test.solver, NULL) == CARTSUM_OK);
    for (int i = 0; i < queries; i++) {
        uint64_t kind = random_below(&test.state, 5);
        if (kind == 0) check_kth(&test);
        if (kind == 1) check_count(&test);
        if (kind >= 2) check_page(&test, kind > 2);
    }
    cartsum_close(test.solver);
}

void check_first_ranks_of(test_case *problem, uint64_t seed, size_t k) {
    ranking truth = rank_first(problem, k);
    check_top(problem, &truth, 0, truth.count);
    check_top(problem, &truth, truth.count - truth.count / 4, truth.count / 4);
    check_solver(problem, &truth, seed, 8);
    free_ranking(&truth);
    free_case(problem);
}
