/* Rounds that leave options out must give the whole tree's results, bit for bit and tie for tie. */
#include <math.h>
#include <stdlib.h>

#include "base/validate.h"
#include "inference/prior.h"
#include "support/check.h"
#include "support/faults.h"

enum { MOST_ARRAYS = 40, MOST_OPTIONS = 3, LISTED = 12, RESULTS = 60, SEEDS = 120 };

typedef struct knapsack {
    cs_key values[MOST_ARRAYS][MOST_OPTIONS], terms[LISTED];
    int64_t weights[MOST_ARRAYS][MOST_OPTIONS], totals[LISTED];
    cartsum_array arrays[MOST_ARRAYS];
    const int64_t *rows[MOST_ARRAYS];
    cartsum_input input;
    cartsum_prior prior;
    cartsum_options options;
} knapsack;

/* Doubles are whole, or tenths, whose sums round. */
static cs_key number_of(const knapsack *k, int64_t whole, bool tenths) {
    if (k->input.type == CARTSUM_I64) return (cs_key){.integer = whole};
    return (cs_key){.real = tenths ? (double)whole / 10 : (double)whole};
}

static void draw_prior(uint64_t *state, knapsack *k, int64_t middle, bool tenths) {
    uint64_t kind = random_below(state, 4);
    k->prior.weights = k->rows;
    if (kind != 0) k->prior.high = middle;
    if (kind % 2 == 0) k->prior.low = middle - (int64_t)random_below(state, 30);
    if (kind != 3) return;
    for (size_t i = 0; i < LISTED; i++) {
        k->totals[i] = middle - 7 * (int64_t)i;
        k->terms[i] = number_of(k, (int64_t)random_below(state, 40), tenths);
    }
    k->prior.totals = k->totals;
    k->prior.terms = k->terms;
    k->prior.total_count = LISTED;
}

static void draw(uint64_t seed, size_t count, knapsack *k) {
    static const uint64_t noises[] = {1, 3, 30, 1000};
    *k = (knapsack){.prior = CARTSUM_PRIOR_INIT, .options = CARTSUM_OPTIONS_INIT};
    k->input = (cartsum_input){seed % 3 ? CARTSUM_F64 : CARTSUM_I64, k->arrays, count};
    bool tenths = seed % 3 == 1;
    bool largest = random_below(&seed, 2);
    k->options.direction = largest ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    uint64_t noise = noises[random_below(&seed, 4)];
    int64_t slope = (int64_t)random_below(&seed, 3) - 1;
    int64_t middle = 0;
    for (size_t i = 0; i < count; i++) {
        size_t length = 1 + random_below(&seed, MOST_OPTIONS);
        for (size_t j = 0; j < length; j++) {
            k->weights[i][j] = (int64_t)random_below(&seed, 150) - 20;
            int64_t whole = slope * k->weights[i][j] + (int64_t)random_below(&seed, noise);
            k->values[i][j] = number_of(k, whole, tenths);
            if (k->input.type == CARTSUM_F64 && j > 0 && random_below(&seed, 60) == 0) {
                k->values[i][j].real = largest ? -INFINITY : INFINITY;
            }
        }
        middle += k->weights[i][0];
        k->arrays[i] = (cartsum_array){k->values[i], length};
        k->rows[i] = k->weights[i];
    }
    draw_prior(&seed, k, middle, tenths);
}

/* Returns whether the first round left something out. */
static bool compare_with_whole_tree(const knapsack *k) {
    cs_context context;
    cs_problem problem;
    cs_totals totals;
    cs_prior_rounds rounds;
    cs_prior_tree whole;
    CHECK(cs_context_open(&context, &k->options) && cs_check_shape(&context, &k->input, &problem));
    CHECK(cs_totals_read(&context, &problem, &k->prior, &totals) && totals.any);
    CHECK(cs_prior_rounds_open(&context, &problem, &totals, &rounds));
    bool left_out = !isnan(rounds.tree.least_dropped);
    rounds.question.sums_are_exact = false; /* so the whole tree takes no short cut */
    CHECK(cs_prior_tree_build(&context, &rounds.question, NULL, 0, &whole));

    size_t width = k->input.array_count;
    cs_key values[RESULTS];
    uint32_t rows[RESULTS * MOST_ARRAYS];
    size_t written = 0;
    CHECK(!cartsum_with_prior(&k->input, &k->prior, 0, RESULTS, &k->options, values, rows, &written,
                              NULL));
    for (uint32_t rank = 0; rank < RESULTS; rank++) {
        bool found = false;
        cs_key key;
        uint32_t row[MOST_ARRAYS];
        CHECK(cs_prior_tree_get(&context, &whole, rank, &found, &key, row));
        CHECK(found == (rank < written));
        if (!found) break;
        CHECK(cs_equal(cs_problem_value(&problem, key), values[rank]));
        CHECK(memcmp(row, rows + rank * width, width * sizeof *row) == 0);
    }
    cs_context_close(&context, NULL);
    return left_out;
}

static cartsum_status run_stream(const cartsum_options *options, void *data, cartsum_error *error) {
    const knapsack *k = data;
    cs_key values[RESULTS];
    cartsum_prior_stream *stream = NULL;
    cartsum_status status = cartsum_prior_open(&k->input, &k->prior, options, &stream, error);
    if (stream) status = cartsum_prior_next(stream, RESULTS, values, NULL, NULL, error);
    cartsum_prior_close(stream);
    return status;
}

/* An argument multiplies the number of seeds. */
int main(int argc, char **argv) {
    uint64_t seeds = SEEDS * (argc > 1 ? strtoull(argv[1], NULL, 10) : 1);
    size_t left_out = 0;
    knapsack k;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        check_case("seed %llu", (unsigned long long)seed);
        draw(seed, 1 + seed * 7 % MOST_ARRAYS, &k);
        left_out += compare_with_whole_tree(&k);
    }
    CHECK(left_out > seeds / 2);
    check_case("faults");
    draw(3, 8, &k);
    CHECK(check_faults(k.options, run_stream, &k).allocations > 0);
    return 0;
}
