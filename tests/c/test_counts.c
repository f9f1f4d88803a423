/* Each method of counting against brute force, and long counts against a plain table of residues.
 * The public calls settle small problems with the engine, so the others are called directly. */
#include <cartsum/counts.h>
#include <stdlib.h>
#include <string.h>

#include "base/validate.h"
#include "counting/exact.h"
#include "counting/lattice.h"
#include "counting/methods.h"
#include "support/check.h"
#include "support/oracle.h"

static uint64_t count_within(const test_case *problem, const ranking *all, value limit) {
    uint64_t count = 0;
    while (count < all->count && !is_better(problem, limit, all->values[count])) count++;
    return count;
}

static cs_problem checked_problem(cs_context *context, const test_case *problem) {
    cs_problem checked;
    CHECK(cs_context_open(context, &problem->options));
    CHECK(cs_check_shape(context, &problem->input, &checked) && cs_check_values(context, &checked));
    return checked;
}

/* ---- Exact methods ---- */

typedef bool method(cs_context *, const cs_lattice *, cs_count_query *);

static bool ask_cheapest(cs_context *context, const cs_lattice *lattice, cs_count_query *question) {
    cs_estimate cost;
    return cs_ask_cheapest(context, (cs_lattice *)lattice, question, true, &cost) == CS_ANSWERED;
}

static void check_method(method *ask, const test_case *problem, const ranking *all, size_t place,
                         bool finds_reach) {
    cs_context context;
    cs_problem checked = checked_problem(&context, problem);
    cs_unit unit;
    cs_lattice lattice;
    uint64_t infinite = 0;
    uint64_t count = 0;
    cs_count_query question = {finds_reach, 0, {&count, 1}};
    cs_key sum = {.integer = all->values[place].integer};
    CHECK(cs_adds_exactly(&checked, &unit));
    CHECK(cs_exact_lattice(&context, &checked, unit, NULL, &lattice));
    CHECK(cs_count_infinite(&context, &lattice, false, (cs_big){&infinite, 1}));
    if (unit.real && isinf(sum.real)) {
        CHECK((place < infinite) == ((sum.real < 0) != lattice.mirrored));
    } else if (finds_reach) {
        count = place + 1 - infinite;
        question.reach = lattice.range;
        CHECK(ask(&context, &lattice, &question));
        CHECK(cs_equal(cs_value_of_steps(&lattice, unit, question.reach), sum));
    } else {
        CHECK(cs_steps_to_value(&lattice, unit, sum, &question.reach));
        CHECK(ask(&context, &lattice, &question));
        CHECK(infinite + count == count_within(problem, all, all->values[place]));
    }
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
}

/* ---- Bounds ---- */

static uint64_t bound_on_grid(cs_context *context, const cs_enclosing_count *enclosing, bool upper,
                              uint64_t cells) {
    uint64_t bound = enclosing->sure.words[0];
    uint64_t divisor = cs_max(1, enclosing->reach / cells);
    cs_lattice coarse;
    if (!enclosing->has_sums) return bound;
    CHECK(cs_coarsen(context, &enclosing->lattice, divisor, !upper, &coarse));
    CHECK(cs_add_rough_count(context, &coarse, enclosing->reach / divisor, upper,
                             (cs_big){&bound, 1}));
    return bound;
}

/* Returns whether the finest bounds were as close as the sums at the limit allow. */
static bool check_bounds(const test_case *problem, const ranking *all, size_t place) {
    value limit = all->values[place];
    uint64_t count = count_within(problem, all, limit);
    uint64_t low = 0;
    uint64_t high = 0;
    CHECK(cartsum_count_bounds(&problem->input, &limit, 0.1, &problem->options, &low, &high, NULL,
                               NULL) == CARTSUM_OK);
    CHECK(low == count && high == count);
    if (count == all->count) return true;

    cs_context context;
    cs_problem checked = checked_problem(&context, problem);
    cs_enclosing_count counts[2];
    CHECK(cs_enclose(&context, &checked,
                     cs_key_of_limit(&checked, (cs_key){.integer = limit.integer}), counts));
    static const uint64_t grids[] = {3, 300, UINT64_MAX};
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++) {
        low = bound_on_grid(&context, &counts[0], false, grids[i]);
        high = bound_on_grid(&context, &counts[1], true, grids[i]);
        CHECK(low <= count && count <= high);
    }
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
    return high == count && (low >= place || !is_better(problem, all->values[low], limit));
}

static void test_small_problems(uint64_t seeds) {
    uint64_t exact = 0;
    uint64_t tight = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        test_case problem = random_case(seed, 1500);
        ranking all = rank_all(&problem);
        uint64_t state = seed;
        size_t place = random_below(&state, 1 + random_below(&state, 2) * (all.count - 1));
        place = seed % 7 ? random_below(&state, all.count) : place;
        tight += check_bounds(&problem, &all, place);

        cs_context context;
        cs_problem checked = checked_problem(&context, &problem);
        cs_unit unit;
        bool adds_exactly = cs_adds_exactly(&checked, &unit);
        cs_context_close(&context, NULL);
        static method *const methods[] = {cs_ask_halves, cs_ask_balanced_tree, ask_cheapest};
        for (int i = 0; adds_exactly && i < 6; i++)
            check_method(methods[i / 2], &problem, &all, place, i % 2);
        exact += adds_exactly;
        free_ranking(&all);
        free_case(&problem);
    }
    check_case("all small problems");
    CHECK(exact > seeds / 3);
    CHECK(tight > seeds * 3 / 4);
}

/* ---- Long counts ---- */

enum { PRIME = 1000000007, MOST_ARRAYS = 70, MOST_OPTIONS = 40 };

static uint64_t residue(const uint64_t *words, size_t length) {
    uint64_t rest = 0;
    while (length-- > 0) rest = (uint64_t)((((__uint128_t)rest << 64) + words[length]) % PRIME);
    return rest;
}

static uint64_t count_residue(const cartsum_input *input, int64_t limit) {
    uint64_t *table = calloc((size_t)limit + 1, sizeof *table);
    CHECK(table != NULL);
    for (int64_t t = 0; t <= limit; t++) table[t] = 1;
    for (size_t i = 0; i < input->array_count; i++) {
        const int64_t *values = input->arrays[i].values;
        for (int64_t t = limit; t >= 0; t--) {
            uint64_t sum = 0;
            for (size_t j = 0; j < input->arrays[i].length; j++)
                sum += values[j] <= t ? table[t - values[j]] : 0;
            table[t] = sum % PRIME;
        }
    }
    uint64_t count = table[limit];
    free(table);
    return count;
}

static void check_long_count(const cartsum_input *input, int64_t limit, size_t threads) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    cartsum_solver *solver = NULL;
    size_t length = cartsum_big_length(input);
    uint64_t *count = calloc(3 * length, sizeof *count);
    CHECK(count && cartsum_open(input, &options, &solver, NULL) == CARTSUM_OK);
    CHECK(cartsum_big_count(solver, &limit, count, NULL) == CARTSUM_OK);
    CHECK(residue(count, length) == count_residue(input, limit));

    cs_big big = {count, length};
    cs_big low = {count + length, length};
    cs_big high = {count + 2 * length, length};
    CHECK(cartsum_count_bounds(input, &limit, 1, &options, low.words, high.words, NULL, NULL) ==
          CARTSUM_OK);
    CHECK(!cs_big_less(big, low) && !cs_big_less(high, big));
    CHECK(cs_big_log2(high) <= cs_big_log2(low) + 1);

    int64_t sum = 0;
    if (cs_big_saturate(big) > 0)
        CHECK(cartsum_big_kth(solver, count, length, &sum, NULL) == CARTSUM_OK && sum <= limit);
    cs_big_add_shifted(big, 1, 0);
    cartsum_status status = cartsum_big_kth(solver, count, length, &sum, NULL);
    CHECK(status == CARTSUM_OK ? sum > limit : status == CARTSUM_BAD_ARGUMENT);
    cartsum_close(solver);
    free(count);
}

static void test_long_counts(uint64_t seeds) {
    static int64_t values[MOST_ARRAYS][MOST_OPTIONS];
    cartsum_array arrays[MOST_ARRAYS];
    for (uint64_t seed = 0; seed < seeds; seed++) {
        check_case("long count, seed %llu", (unsigned long long)seed);
        uint64_t state = seed;
        cartsum_input input = {CARTSUM_I64, arrays, 10 + random_below(&state, MOST_ARRAYS - 10)};
        uint64_t range = 2 + random_below(&state, 100);
        uint64_t total = 0;
        for (size_t i = 0; i < input.array_count; i++) {
            uint64_t own_range = seed % 3 == 0 && i < 2 ? 100 * range : range;
            arrays[i] = (cartsum_array){values[i], 1 + random_below(&state, MOST_OPTIONS)};
            for (size_t j = 0; j < arrays[i].length; j++)
                values[i][j] = (int64_t)random_below(&state, own_range);
            total += own_range;
        }
        check_long_count(&input, (int64_t)(total / 5 + random_below(&state, total / 2)), 1);
    }
}

/* Its steps are long enough to be shared among threads. */
static void test_threads(void) {
    static int64_t values[8][600];
    cartsum_array arrays[8];
    uint64_t state = 1;
    check_case("threads");
    for (size_t i = 0; i < 8; i++) {
        arrays[i] = (cartsum_array){values[i], 600};
        for (size_t j = 0; j < 600; j++) values[i][j] = (int64_t)random_below(&state, 12000);
    }
    cartsum_input input = {CARTSUM_I64, arrays, 8};
    uint64_t counts[2][2];
    for (int run = 0; run < 2; run++) {
        cartsum_options options = CARTSUM_OPTIONS_INIT;
        options.threads = 1 + 2 * (size_t)run;
        cartsum_solver *solver = NULL;
        CHECK(cartsum_open(&input, &options, &solver, NULL) == CARTSUM_OK);
        CHECK(cartsum_big_count(solver, &(int64_t){47000}, counts[run], NULL) == CARTSUM_OK);
        cartsum_close(solver);
    }
    CHECK(counts[0][1] > 0 && memcmp(counts[0], counts[1], sizeof counts[0]) == 0);
}

/* The longest numbers of each length leave the least room between their words and their digits. */
static void test_longest_digits(void) {
    enum { MAX_WORDS = 12 };
    uint64_t words[MAX_WORDS];
    memset(words, 0xFF, sizeof words);
    for (size_t length = 1; length <= MAX_WORDS; length++) {
        char digits[20 * MAX_WORDS + 3] = "";
        uint64_t parsed[MAX_WORDS] = {0};
        digits[20 * length + 2] = '!';
        size_t count = cartsum_big_digits(words, length, digits);
        for (size_t i = 0; i < count; i++) {
            cs_big_multiply((cs_big){parsed, length}, 10);
            cs_big_add_shifted((cs_big){parsed, length}, (uint64_t)(digits[i] - '0'), 0);
        }
        CHECK(memcmp(parsed, words, length * sizeof *words) == 0);
        CHECK(digits[0] != '0' && digits[count] == 0 && digits[20 * length + 2] == '!');
    }
}

static void test_digits(void) {
    static const struct {
        uint64_t words[3];
        const char *digits;
    } cases[] = {{{0}, "0"},
                 {{1000000000}, "1000000000"},
                 {{UINT64_MAX}, "18446744073709551615"},
                 {{0, 1}, "18446744073709551616"},
                 {{0, 0, 1}, "340282366920938463463374607431768211456"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char digits[20 * 3 + 2];
        check_case("digits of %s", cases[i].digits);
        CHECK(cartsum_big_digits(cases[i].words, 3, digits) == strlen(cases[i].digits));
        CHECK(strcmp(digits, cases[i].digits) == 0);
    }
}

/* An argument multiplies the seeds. */
int main(int argc, char **argv) {
    uint64_t times = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    test_small_problems(600 * times);
    test_long_counts(12 * times);
    test_threads();
    test_digits();
    test_longest_digits();
    return 0;
}
