/* The caller's floating-point mode changes no result, and is as it was on return and in callbacks.
 */
#include <cartsum/counts.h>
#include <cartsum/inference.h>
#include <cartsum/isotopes.h>
#include <cartsum/stats.h>
#include <cartsum/structures.h>
#include <fenv.h>
#include <stdlib.h>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "support/check.h"
#include "support/oracle.h"

/* ---- The mode, read and set apart from the library's own code for that ---- */

#if defined(__x86_64__)
enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x40 };
static uint64_t control_bits(void) { return _mm_getcsr() & ~0x3fU; }
static void add_control_bits(uint64_t bits) { _mm_setcsr(_mm_getcsr() | (unsigned)bits); }
#elif defined(__aarch64__)
enum { FLUSH_TO_ZERO = 1 << 24, DENORMALS_ARE_ZERO = 0 };
static uint64_t control_bits(void) {
    uint64_t bits = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
}
static void add_control_bits(uint64_t bits) {
    __asm__ volatile("msr fpcr, %0" : : "r"(control_bits() | bits));
}
#else
enum { FLUSH_TO_ZERO = 0, DENORMALS_ARE_ZERO = 0 };
static uint64_t control_bits(void) { return 0; }
static void add_control_bits(uint64_t bits) { (void)bits; }
#endif

typedef struct mode {
    int rounding;
    uint64_t flushing;
} mode;

static const mode modes[] = {{FE_TONEAREST, FLUSH_TO_ZERO},
                             {FE_TONEAREST, FLUSH_TO_ZERO | DENORMALS_ARE_ZERO},
                             {FE_UPWARD, 0},
                             {FE_DOWNWARD, DENORMALS_ARE_ZERO},
                             {FE_TOWARDZERO, 0}};

static uint64_t expected_bits;
static int expected_rounding;

static void check_mode(void) {
    CHECK(control_bits() == expected_bits && fegetround() == expected_rounding);
}

static void set_mode(mode wanted) {
    CHECK(fesetenv(FE_DFL_ENV) == 0 && fesetround(wanted.rounding) == 0);
    add_control_bits(wanted.flushing);
    expected_bits = control_bits();
    expected_rounding = wanted.rounding;
}

/* ---- Calls, each of which adds its results to a digest ---- */

static size_t allocations, callbacks;

static void *allocate(void *context, size_t bytes) {
    (void)context;
    check_mode();
    allocations++;
    return malloc(bytes);
}

static void release(void *context, void *block, size_t bytes) {
    (void)context;
    (void)bytes;
    check_mode();
    free(block);
}

static int progress(void *context, uint64_t done, uint64_t total) {
    (void)context;
    check_mode();
    callbacks++;
    return total > 0 && done > total;
}

static cartsum_options watched(cartsum_options options) {
    options.threads = 2;
    options.allocator = (cartsum_allocator){allocate, release, NULL};
    options.progress = progress;
    return options;
}

static uint64_t digest;

static void note(cartsum_status status, const void *results, size_t bytes) {
    check_mode();
    CHECK(status == CARTSUM_OK);
    for (size_t i = 0; i < bytes; i++)
        digest = (digest ^ ((const unsigned char *)results)[i]) * 1099511628211;
}

static void count_sums(const test_case *problem, const cartsum_options *options,
                       const value *limit) {
    enum { MOST_WORDS = 16 };
    uint64_t bounds[2][MOST_WORDS] = {{0}};
    CHECK(cartsum_big_length(&problem->input) <= MOST_WORDS);
    note(cartsum_count_bounds(&problem->input, limit, 0.5, options, bounds[0], bounds[1], NULL,
                              NULL),
         bounds, sizeof bounds);

    /* The far tails of these coins are subnormal. */
    enum { COINS = 110 };
    static const int64_t sides[] = {0, 1};
    static const double odds[] = {0.999, 0.001};
    cartsum_array coins[COINS];
    const double *probabilities[COINS];
    for (size_t i = 0; i < COINS; i++) {
        coins[i] = (cartsum_array){sides, 2};
        probabilities[i] = odds;
    }
    cartsum_options sums = *options;
    sums.operation = CARTSUM_SUM;
    cartsum_distribution *heads = NULL;
    double chances[COINS + 1];
    note(cartsum_distribution_open(&(cartsum_input){CARTSUM_I64, coins, COINS}, probabilities,
                                   &sums, &heads, NULL),
         NULL, 0);
    note(cartsum_distribution_read(heads, NULL, chances, NULL, NULL), chances, sizeof chances);
    note(cartsum_distribution_tails(heads, CARTSUM_ABOVE, &(int64_t){105}, 1, chances, NULL),
         chances, sizeof *chances);
    cartsum_distribution_close(heads);
}

static void select_sums(const test_case *problem, size_t k) {
    cartsum_options options = watched(problem->options);
    ranking out = new_ranking(k, problem->input.array_count);
    size_t bytes = k * sizeof(value);
    note(cartsum_top(&problem->input, 0, k, &options, out.values, out.indices, NULL, NULL),
         out.values, bytes);
    note(CARTSUM_OK, out.indices, k * out.width * sizeof(uint32_t));
    cartsum_solver *solver = NULL;
    uint64_t count = 0;
    note(cartsum_open(&problem->input, &options, &solver, NULL), NULL, 0);
    note(cartsum_next(solver, k / 8, out.values, NULL, NULL, NULL), out.values, bytes / 8);
    note(cartsum_page(solver, 5, k / 8, out.values, NULL, NULL, NULL), out.values, bytes / 8);
    note(cartsum_kth(solver, 3 * k, out.values, NULL), out.values, sizeof(value));
    note(cartsum_count(solver, out.values, &count, NULL), &count, sizeof count);
    cartsum_close(solver);
    count_sums(problem, &options, out.values);
    options.method = CARTSUM_FAST_SOFT_TREE;
    note(cartsum_top(&problem->input, 0, 50, &options, out.values, NULL, NULL, NULL), out.values,
         50 * sizeof(value));
    free_ranking(&out);
}

static void infer(const test_case *problem) {
    enum { MOST_ARRAYS = 8, MOST_LENGTH = 200, K = 100 };
    static int64_t positions[MOST_LENGTH];
    static value values[MOST_ARRAYS * MOST_LENGTH];
    const int64_t *weights[MOST_ARRAYS];
    for (size_t i = 0; i < MOST_LENGTH; i++) positions[i] = (int64_t)i;
    for (size_t i = 0; i < MOST_ARRAYS; i++) weights[i] = positions;
    cartsum_options options = watched(problem->options);
    note(cartsum_maxconv(&problem->input, &options, values, NULL, NULL), values,
         cartsum_maxconv_length(&problem->input) * sizeof(value));
    cartsum_prior prior = CARTSUM_PRIOR_INIT;
    prior.weights = weights;
    prior.high = 60;
    note(cartsum_with_prior(&problem->input, &prior, 0, K, &options, values, NULL, NULL, NULL),
         values, K * sizeof(value));
    cartsum_prior_stream *stream = NULL;
    note(cartsum_prior_open(&problem->input, &prior, &options, &stream, NULL), NULL, 0);
    note(cartsum_prior_next(stream, K, values, NULL, NULL, NULL), values, K * sizeof(value));
    cartsum_prior_close(stream);
}

static void estimate(const test_case *problem) {
    cartsum_options options = watched(problem->options);
    cartsum_input one = {problem->input.type, problem->input.arrays, 1};
    cartsum_input two = {problem->input.type, problem->input.arrays, 2};
    cartsum_estimate result = CARTSUM_ESTIMATE_INIT;
    double scale = 0;
    note(cartsum_center(&one, 0.95, &options, &result, NULL), &result, sizeof result);
    note(cartsum_shift(&two, 0.95, &options, &result, NULL), &result, sizeof result);
    note(cartsum_shamos(&one, &options, &scale, NULL), &scale, sizeof scale);
    note(cartsum_qn(&one, &options, &scale, NULL), &scale, sizeof scale);
}

static void find_peaks(void) {
    enum { K = 5000 };
    static double peaks[2][K];
    cartsum_options options = watched((cartsum_options)CARTSUM_OPTIONS_INIT);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = "C254H377N65O75S6";
    molecule.charge = 3;
    cartsum_spectrum *spectrum = NULL;
    size_t count = 0;
    note(cartsum_spectrum_open(&molecule, &options, &spectrum, NULL), NULL, 0);
    note(cartsum_spectrum_count(spectrum, CARTSUM_PEAKS_COVERAGE, 0.99999, &count, NULL), &count,
         sizeof count);
    note(cartsum_spectrum_page(spectrum, 0, K, CARTSUM_PEAKS_BY_PROBABILITY, peaks[0], peaks[1],
                               NULL, NULL, NULL),
         peaks, sizeof peaks);
    double mass = cartsum_spectrum_average_mass(spectrum);
    note(CARTSUM_OK, &mass, sizeof mass);
    cartsum_spectrum_close(spectrum);
}

static void use_structures(void) {
    size_t starts[200] = {0};
    size_t count = 0;
    note(cartsum_layer_starts(1000000, 1.1, starts, 200, &count, NULL), starts, sizeof starts);
    cartsum_options options = watched((cartsum_options)CARTSUM_OPTIONS_INIT);
    cartsum_soft_heap *heap = NULL;
    note(cartsum_soft_heap_open(CARTSUM_I64, 0.25, &options, &heap, NULL), NULL, 0);
    for (int64_t i = 0; i < 5000; i++)
        note(cartsum_soft_heap_insert(heap, &(int64_t){i * 7919 % 5000}, 0, NULL), NULL, 0);
    for (int64_t i = 0, popped = 0; i < 5000; i++)
        note(cartsum_soft_heap_pop(heap, &popped, NULL, NULL, NULL), &popped, sizeof popped);
    cartsum_soft_heap_close(heap);
}

static void refuse_bad_input(void) {
    cartsum_error error;
    cartsum_input empty = {CARTSUM_F64, NULL, 0};
    CHECK(cartsum_top(&empty, 0, 0, NULL, NULL, NULL, NULL, &error) == CARTSUM_BAD_INPUT);
    check_mode();
}

enum { PROBLEM_COUNT = 4 };

static uint64_t digest_in(mode wanted, const test_case *problems) {
    set_mode(wanted);
    digest = 0;
    for (size_t i = 0; i < PROBLEM_COUNT; i++) {
        select_sums(&problems[i], 1000);
        infer(&problems[i]);
        estimate(&problems[i]);
    }
    select_sums(&problems[1], 700000);
    find_peaks();
    use_structures();
    refuse_bad_input();
    return digest;
}

int main(void) {
    test_case problems[PROBLEM_COUNT] = {square_case(1, NEGATIVES, CARTSUM_I64, 8, 200),
                                         square_case(2, NEGATIVES, CARTSUM_F64, 4, 200),
                                         square_case(3, SUBNORMALS, CARTSUM_F64, 3, 100),
                                         square_case(4, UNIFORM, CARTSUM_F64, 5, 150)};
    problems[3].options.operation = CARTSUM_PRODUCT;
    uint64_t expected = digest_in((mode){FE_TONEAREST, 0}, problems);
    for (size_t i = 0; i < sizeof modes / sizeof *modes; i++) {
        check_case("mode %zu", i);
        CHECK(digest_in(modes[i], problems) == expected);
    }
    CHECK(allocations > 0 && callbacks > 0);
    for (size_t i = 0; i < PROBLEM_COUNT; i++) free_case(&problems[i]);
    return 0;
}
