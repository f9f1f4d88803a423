/* An answer depends on the question alone: after any earlier queries on a handle, a page equals
 * that of a fresh one, in order. An argument multiplies the number of seeds. */
#include <cartsum/isotopes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/compare.h"

/* From 1 to `most`, as likely small as large. */
static uint64_t random_size(uint64_t *state, uint64_t most) {
    return (uint64_t)fmin(pow((double)most + 1, sqrt(random_unit(state))), (double)most);
}

/* ---- Sums ---- */

static value just_better(const test_case *problem, value sum) {
    int step = problem->options.direction == CARTSUM_LARGEST ? 1 : -1;
    if (problem->input.type == CARTSUM_I64) return (value){.integer = sum.integer + step};
    return (value){.real = nextafter(sum.real, step * (double)INFINITY)};
}

static void ask_anything(const test_case *problem, cartsum_solver *solver, uint64_t *state,
                         uint64_t ranks, ranking *room) {
    value sum;
    uint64_t count = 0;
    uint64_t rank = random_size(state, ranks);
    switch (random_below(state, 3)) {
    case 0:
        CHECK(cartsum_kth(solver, rank, &sum, NULL) == CARTSUM_OK);
        break;
    case 1:
        /* The count stops short of the rank's tie, which may be far too large. */
        CHECK(cartsum_kth(solver, rank, &sum, NULL) == CARTSUM_OK);
        sum = just_better(problem, sum);
        CHECK(isinf(sum.real) || cartsum_count(solver, &sum, &count, NULL) == CARTSUM_OK);
        CHECK(count < rank);
        break;
    default:
        CHECK(cartsum_seek(solver, rank - 1, NULL) == CARTSUM_OK);
        CHECK(cartsum_next(solver, room->count, room->values, rank % 2 ? room->indices : NULL, NULL,
                           NULL) == CARTSUM_OK);
    }
}

static void check_page(const test_case *problem, cartsum_solver *solver, uint64_t skip, size_t k,
                       bool with_tuples) {
    ranking fresh = new_ranking(k, problem->input.array_count);
    ranking got = new_ranking(k, problem->input.array_count);
    cartsum_options options = problem->options;
    options.threads = 1;
    CHECK(cartsum_top(&problem->input, skip, k, &options, fresh.values, fresh.indices, NULL,
                      NULL) == CARTSUM_OK);
    CHECK(cartsum_page(solver, skip, k, got.values, with_tuples ? got.indices : NULL, NULL, NULL) ==
          CARTSUM_OK);
    check_same(&fresh, 0, &got, with_tuples);
    free_ranking(&fresh);
    free_ranking(&got);
}

/* It frees the case. */
static void check_history(test_case problem, uint64_t seed, uint64_t ranks) {
    enum { MOST_PAGE = 60000 };
    uint64_t tuples = cartsum_tuple_count(&problem.input);
    if (ranks > tuples) ranks = tuples;
    problem.options.order = CARTSUM_UNSORTED;
    cartsum_solver *solver = NULL;
    CHECK(cartsum_open(&problem.input, &problem.options, &solver, NULL) == CARTSUM_OK);
    ranking room = new_ranking(100, problem.input.array_count);
    uint64_t end = 0;
    for (int round = 0; round < 8; round++) {
        if (random_below(&seed, 2)) ask_anything(&problem, solver, &seed, ranks, &room);
        uint64_t skip = end < ranks && random_below(&seed, 2) ? end : random_size(&seed, ranks) - 1;
        size_t k = random_size(&seed, ranks - skip < MOST_PAGE ? ranks - skip : MOST_PAGE);
        check_page(&problem, solver, skip, k, round > 2 && random_below(&seed, 2));
        end = skip + k;
    }
    free_ranking(&room);
    cartsum_close(solver);
    free_case(&problem);
}

/* Chunks of a scan, as workers take them: in any order, on one handle. */
static void test_chunks_of_skewed_input(void) {
    const size_t chunk = 50000;
    test_case problem = doubling_case(0, 32, 32);
    problem.options.order = CARTSUM_UNSORTED;
    cartsum_solver *solver = NULL;
    CHECK(cartsum_open(&problem.input, &problem.options, &solver, NULL) == CARTSUM_OK);
    for (size_t i = 0; i < 8; i++) check_page(&problem, solver, i * 3 % 8 * chunk, chunk, true);
    cartsum_close(solver);
    free_case(&problem);
}

/* A few tuples, from a handle whose root has been passed through and then brought back. */
static void test_small_pages_between_deep_ones(uint64_t seed) {
    test_case problem = doubling_case(seed, 6 + seed % 7, 24);
    problem.options.order = CARTSUM_UNSORTED;
    cartsum_solver *solver = NULL;
    CHECK(cartsum_open(&problem.input, &problem.options, &solver, NULL) == CARTSUM_OK);
    value sum;
    check_page(&problem, solver, 0, 1, true);
    CHECK(cartsum_kth(solver, 3000000, &sum, NULL) == CARTSUM_OK);
    for (size_t k = 600; k < 100000; k *= 5) {
        check_page(&problem, solver, 0, k, false);
        check_page(&problem, solver, 3, 40, true);
    }
    cartsum_close(solver);
    free_case(&problem);
}

/* ---- Isotope peaks ---- */

enum { MOST_PEAKS = 30000 };

typedef struct peak_answer {
    size_t counted, written;
    double masses[MOST_PEAKS], probabilities[MOST_PEAKS];
} peak_answer;

static void ask_for_peaks(cartsum_spectrum *spectrum, uint64_t seed, peak_answer *answer) {
    bool coverage = random_below(&seed, 2);
    double tail = pow(1e-13, random_unit(&seed));
    memset(answer, 0, sizeof *answer);
    CHECK(cartsum_spectrum_count(spectrum,
                                 coverage ? CARTSUM_PEAKS_COVERAGE : CARTSUM_PEAKS_THRESHOLD,
                                 coverage ? 1 - tail : tail, &answer->counted, NULL) == CARTSUM_OK);
    uint64_t skip = random_size(&seed, 2 * answer->counted) - 1;
    size_t k = random_size(&seed, MOST_PEAKS);
    CHECK(cartsum_spectrum_page(spectrum, skip, k, (cartsum_peak_order)random_below(&seed, 3),
                                answer->masses, answer->probabilities, NULL, &answer->written,
                                NULL) == CARTSUM_OK);
}

static void check_peak_history(const char *formula, uint64_t seed) {
    static peak_answer answers[2];
    check_case("%s, seed %llu", formula, (unsigned long long)seed);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = formula;
    cartsum_spectrum *used = NULL;
    CHECK(cartsum_spectrum_open(&molecule, NULL, &used, NULL) == CARTSUM_OK);
    for (uint64_t round = 0; round < 12; round++) {
        cartsum_spectrum *fresh = NULL;
        CHECK(cartsum_spectrum_open(&molecule, NULL, &fresh, NULL) == CARTSUM_OK);
        ask_for_peaks(used, 100 * seed + round, &answers[0]);
        ask_for_peaks(fresh, 100 * seed + round, &answers[1]);
        CHECK(answers[0].counted == answers[1].counted && answers[0].written == answers[1].written);
        for (size_t i = 0; i < answers[0].written; i++) {
            CHECK(answers[0].masses[i] == answers[1].masses[i]);
            CHECK(answers[0].probabilities[i] == answers[1].probabilities[i]);
        }
        cartsum_spectrum_close(fresh);
    }
    cartsum_spectrum_close(used);
}

int main(int argc, char **argv) {
    uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    test_chunks_of_skewed_input();
    for (uint64_t seed = 0; seed < PATTERN_COUNT * rounds; seed++) {
        check_history(mixed_case(seed, 3000, 100000), seed, 2000000);
        test_case repeated = mixed_case(seed + 1, 300, 100000);
        repeat_some_arrays(&repeated, seed);
        check_history(repeated, seed, 300000);
        test_small_pages_between_deep_ones(seed);
        check_case("square, seed %llu", (unsigned long long)seed);
        check_history(square_case(seed, (pattern)(seed % PATTERN_COUNT),
                                  seed % 3 ? CARTSUM_F64 : CARTSUM_I64, 3 + seed % 9, 50),
                      seed, 1000000);
    }
    for (uint64_t seed = 0; seed < 2 * rounds; seed++) {
        check_history(doubling_case(seed, 8 + 5 * (seed % 4), 32), seed, 20000000);
        check_peak_history("C254H377N65O75S6", seed);
        check_peak_history("Xe14", seed);
    }
    return 0;
}
