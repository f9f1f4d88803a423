/* The paper's lemmas and bounds, checked by counting. */
#include <stdlib.h>
#include <string.h>

#include "base/validate.h"
#include "paper/concatenation.h"
#include "paper/trim.h"
#include "structures/layer_heap.h"
#include "support/check.h"

enum { MOST_ARRAYS = 256, MOST_VALUES = 1 << 16, MOST_SUMS = 1 << 16 };

static double pool[MOST_VALUES];
static cartsum_array arrays[MOST_ARRAYS];
static cs_key sums[MOST_SUMS];
static uint32_t positions[2 * MOST_SUMS];

typedef enum shape { UNIFORM, EXPONENTIAL, ROUNDED, SKEWED, SHAPES } shape;

static double draw(shape kind, size_t array, uint64_t *seed) {
    double unit = random_unit(seed);
    double choices[] = {unit, -log1p(-unit), floor(-log1p(-unit)),
                        1000.0 * (double)array + (array % 2 ? unit * 50 : unit)};
    return choices[kind];
}

static cartsum_input make_input(size_t m, size_t n, shape kind, uint64_t *seed) {
    CHECK(m <= MOST_ARRAYS && m * n <= MOST_VALUES);
    for (size_t i = 0; i < m * n; i++) pool[i] = draw(kind, i / n, seed);
    for (size_t i = 0; i < m; i++) arrays[i] = (cartsum_array){pool + i * n, n};
    return (cartsum_input){CARTSUM_F64, arrays, m};
}

typedef struct job {
    cs_context context;
    cs_problem problem;
} job;

static void open_job(job *work, cartsum_input input, cartsum_method method, double alpha) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.method = method;
    options.alpha = alpha;
    CHECK(cs_context_open(&work->context, &options));
    CHECK(cs_check_shape(&work->context, &input, &work->problem));
}

static cs_paper_counts count_work(cartsum_input input, cartsum_method method, double alpha,
                                  size_t k) {
    job work;
    open_job(&work, input, method, alpha);
    cs_page page = {0,    cs_min(k, work.problem.tuple_count),       true,
                    sums, input.array_count == 2 ? positions : NULL, false};
    cs_paper_counts counts = {0};
    CHECK(cs_paper_top_counted(&work.context, &work.problem, &page, &counts));
    cs_context_close(&work.context, NULL);
    return counts;
}

static uint64_t total_generated(const cs_paper_counts *counts) {
    uint64_t total = 0;
    for (size_t depth = 0; depth < CS_TREE_LEVELS; depth++) total += counts->generated[depth];
    return total;
}

/* ---- Lemma 1: the k least of A + B use a + b <= k + 1 elements ---- */

static size_t elements_used(size_t k, size_t n) {
    static bool used[MOST_VALUES];
    memset(used, 0, 2 * n);
    size_t count = 0;
    for (size_t i = 0; i < 2 * k; i++) {
        size_t element = i % 2 * n + positions[i];
        count += !used[element];
        used[element] = true;
    }
    return count;
}

static void test_lemma_1(void) {
    enum { N = 100 };
    size_t tight = 0;
    for (uint64_t trial = 0, seed = 1; trial < 300; trial++) {
        check_case("Lemma 1, trial %d", (int)trial);
        shape kind = trial % 2 ? UNIFORM : SKEWED; /* ties would allow other choices */
        size_t k = 1 + random_below(&seed, 200);
        cartsum_method method = (cartsum_method)(CARTSUM_SOFT_TENSOR + trial % 5);
        count_work(make_input(2, N, kind, &seed), method, 0, k);
        CHECK(elements_used(k, N) <= k + 1);
        tight += k > 1 && elements_used(k, N) == k + 1;
    }
    CHECK(tight > 0);
}

/* ---- Theorem 1 and Corollary 1: concatenation selection ---- */

typedef struct array_generator {
    cs_generator generator;
    const size_t *next_start;
    const int64_t *keys; /* sorted, which is layer-ordered too */
} array_generator;

static bool uncover_layer(cs_generator *generator) {
    array_generator *self = (array_generator *)generator;
    CHECK(generator->count < generator->length);
    size_t end = cs_min(*++self->next_start, generator->length);
    generator->last_layer_size = end - generator->count;
    generator->count = end;
    generator->least = self->keys[0];
    generator->greatest = self->keys[end - 1];
    return true;
}

static array_generator make_generator(const cs_layers *layers, int64_t *keys, uint64_t *seed) {
    size_t length = 1 + random_below(seed, random_below(seed, 4) ? MOST_VALUES : 50);
    uint64_t spread = UINT64_C(2) << random_below(seed, 8);
    keys[0] = (int64_t)random_below(seed, 1000000);
    for (size_t i = 1; i < length; i++) keys[i] = keys[i - 1] + (int64_t)random_below(seed, spread);
    array_generator side = {{.next_layer = uncover_layer, .length = length}, layers->starts, keys};
    uncover_layer(&side.generator);
    return side;
}

/* Counts the generated cells of the first row and column that no missing cell is less than. */
static size_t safe_cells(const array_generator sides[2]) {
    int64_t least_missing = INT64_MAX;
    for (int s = 0; s < 2; s++) {
        const cs_generator *side = &sides[s].generator;
        if (side->count == side->length) continue;
        int64_t shifted = sides[s].keys[side->count] - side->least;
        if (shifted < least_missing) least_missing = shifted;
    }
    size_t count = 0;
    for (int s = 0; s < 2; s++) {
        for (size_t i = 0; i < sides[s].generator.count; i++) {
            count += sides[s].keys[i] - sides[s].keys[0] <= least_missing;
        }
    }
    return count - 1;
}

static void check_concatenation(double alpha, uint64_t *seed) {
    static int64_t keys[2][MOST_VALUES];
    cs_context context;
    cs_layers layers;
    CHECK(cs_context_open(&context, NULL) && cs_layers_plan(&context, MOST_VALUES, alpha, &layers));
    cs_problem problem = {.arithmetic = {CS_INTEGER_SUM, false}};
    cs_selection selection = {.context = &context, .problem = &problem};
    array_generator sides[] = {make_generator(&layers, keys[0], seed),
                               make_generator(&layers, keys[1], seed)};
    cs_generator *a = &sides[0].generator;
    cs_generator *b = &sides[1].generator;
    for (size_t k = 1; k < MOST_VALUES; k += 1 + random_below(seed, k)) {
        CHECK(cs_concatenation_select(&selection, a, b, k));
        CHECK(safe_cells(sides) >= cs_min(k, a->length + b->length - 1));
        /* The theorem is asymptotic: whole layers add a few values when k is small. */
        CHECK((double)(a->count + b->count) <= alpha * alpha * (double)(k + 1) + (k < 100 ? 4 : 0));
    }
    cs_context_close(&context, NULL);
}

static void test_theorem_1(void) {
    static const double alphas[] = {1.01, 1.05, 1.1, 1.2, 1.4142, 1.7, 2};
    for (uint64_t trial = 0, seed = 2; trial < 140; trial++) {
        check_case("Theorem 1, trial %d", (int)trial);
        check_concatenation(alphas[trial % 7], &seed);
    }
}

/* ---- The methods ---- */

static void test_trim(void) {
    for (uint64_t trial = 0, seed = 3; trial < 100; trial++) {
        check_case("trim, trial %d", (int)trial);
        size_t m = 1 + random_below(&seed, 20);
        job work;
        open_job(&work, make_input(m, 30, trial % SHAPES, &seed), CARTSUM_FAST_SOFT_TREE, 0);
        cs_selection selection = {&work.context, &work.problem, NULL, 1 + trial * 3, NULL};
        const cs_items *kept = cs_trim(&selection);
        CHECK(kept);
        size_t count = 0;
        for (size_t i = 0; i < m; i++) count += kept[i].count;
        CHECK(count == cs_min(selection.k + m - 1, m * 30));
        cs_context_close(&work.context, NULL);
    }
}

static void test_sort_tree_margins(void) {
    for (uint64_t trial = 0, seed = 4; trial < 200; trial++) {
        check_case("margins, trial %d", (int)trial);
        size_t m = 2 + random_below(&seed, 40);
        size_t k = 50 + random_below(&seed, 2000);
        cs_paper_counts counts =
            count_work(make_input(m, 50, trial % SHAPES, &seed), CARTSUM_SORT_TREE, 0, k);
        CHECK(counts.max_margins == 1);
        /* So a level pops no more than the one above, but for each node's start and first pop. */
        for (size_t depth = 1; depth < CS_TREE_LEVELS; depth++) {
            CHECK(counts.generated[depth] <=
                  counts.generated[depth - 1] + (UINT64_C(3) << depth) / 2);
        }
    }
}

static void check_depths(shape kind, const double expected[7], double tolerance) {
    enum { REPLICATES = 20 };
    double mean[7] = {0};
    uint64_t seed = 5;
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
        cs_paper_counts counts =
            count_work(make_input(64, 1024, kind, &seed), CARTSUM_SORT_TREE, 0, 512);
        for (int depth = 0; depth < 7; depth++) {
            mean[depth] += ldexp((double)counts.generated[depth], -depth) / REPLICATES;
        }
    }
    for (int depth = 0; depth < 7; depth++) {
        check_case("shape %d, depth %d: %g pops", (int)kind, depth, mean[depth]);
        CHECK(fabs(mean[depth] / expected[depth] - 1) < tolerance);
    }
}

/* The paper's rows for m = 64 and k = 512. Its "exponential" one comes from ties; continuous draws
 * of either kind behave like its uniform one, and vary widely. */
static void test_propagation_depth(void) {
    static const double uniform[] = {512, 62, 14.25, 6.375, 4.25, 3.312, 3.046};
    static const double tied[] = {512, 257.5, 130.2, 66.62, 34.81, 18.87, 10.89};
    check_depths(UNIFORM, uniform, 0.4);
    check_depths(EXPONENTIAL, uniform, 0.4);
    check_depths(ROUNDED, tied, 0.015);
}

static void test_soft_work(void) {
    enum { M = 16, K = 2000 };
    for (uint64_t kind = 0, seed = 6; kind < SHAPES; kind++) {
        check_case("soft work, shape %d", (int)kind);
        cartsum_input input = make_input(M, 4000, (shape)kind, &seed);
        /* I <= 1 + children * (k + epsilon * I), for each Soft-Select. */
        cs_paper_counts counts = count_work(input, CARTSUM_SOFT_TENSOR, 0, K);
        CHECK(counts.insertions >= K && counts.insertions <= 3 * (1 + 2 * M * K));
        counts = count_work(input, CARTSUM_SOFT_TREE, 0, K);
        CHECK(counts.insertions >= (M - 1) * K && counts.insertions <= (M - 1) * 2 * (1 + 4 * K));
        CHECK(total_generated(&counts) == (2 * M - 1) * K);
    }
}

/* Each level generates at most alpha^2 times the one above, so the work is far below k m. */
static void test_fast_soft_tree_work(void) {
    enum { M = 256, K = 10000 };
    const double alpha = 1.05;
    for (uint64_t kind = 0, seed = 7; kind < SHAPES; kind++) {
        check_case("FastSoftTree, shape %d", (int)kind);
        cs_paper_counts counts =
            count_work(make_input(M, 200, (shape)kind, &seed), CARTSUM_FAST_SOFT_TREE, alpha, K);
        CHECK(counts.generated[0] == K);
        for (size_t depth = 1; depth < CS_TREE_LEVELS; depth++) {
            double asked = (double)counts.generated[depth - 1] + ldexp(1, (int)depth);
            CHECK((double)counts.generated[depth] <= alpha * alpha * asked);
        }
        CHECK(counts.insertions < 8 * total_generated(&counts));
    }
}

int main(void) {
    test_lemma_1();
    test_theorem_1();
    test_trim();
    test_sort_tree_margins();
    test_propagation_depth();
    test_soft_work();
    test_fast_soft_tree_work();
    return 0;
}
