/* Long streams, in batches of any size and between other queries, against one sorted call. */
#include "support/check.h"
#include "support/compare.h"

static void check_stream(uint64_t seed, size_t array_count, size_t length, size_t total) {
    check_case("stream of %zu arrays of %zu, seed %llu", array_count, length,
               (unsigned long long)seed);
    test_case problem = square_case(seed, (pattern)(seed % PATTERN_COUNT),
                                    seed % 3 ? CARTSUM_F64 : CARTSUM_I64, array_count, length);
    problem.options.direction = seed % 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    problem.options.threads = seed % 5 == 4 ? 2 : 1;
    ranking truth = new_ranking(total, array_count);
    CHECK(cartsum_top(&problem.input, 0, total, &problem.options, truth.values, truth.indices, NULL,
                      NULL) == CARTSUM_OK);
    cartsum_solver *solver = NULL;
    CHECK(cartsum_open(&problem.input, &problem.options, &solver, NULL) == CARTSUM_OK);
    size_t traced_from = random_below(&seed, 2 * total);
    for (size_t at = 0, written = 0; at < total; at += written) {
        size_t count = 1 + random_below(&seed, random_below(&seed, 2) ? 30 : 30000);
        ranking got = new_ranking(count < total - at ? count : total - at, array_count);
        bool traced = at + total / 2 >= traced_from && random_below(&seed, 4);
        CHECK(cartsum_next(solver, got.count, got.values, traced ? got.indices : NULL, &written,
                           NULL) == CARTSUM_OK);
        CHECK(written == got.count);
        check_same(&truth, at, &got, traced);
        if (random_below(&seed, 16) == 0)
            CHECK(cartsum_kth(solver, 1 + random_below(&seed, total), got.values, NULL) ==
                  CARTSUM_OK);
        free_ranking(&got);
    }
    cartsum_close(solver);
    free_ranking(&truth);
    free_case(&problem);
}

int main(void) {
    for (uint64_t seed = 0; seed < PATTERN_COUNT; seed++) {
        check_stream(seed, 2, 700, 700 * 700);
        check_stream(seed + PATTERN_COUNT, 5, 60, 500000);
    }
    return 0;
}
