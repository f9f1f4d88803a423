/* Passes each size-tagged struct of a release's headers to the library, and checks the answers.
 * Every struct ends at a guard page, so reading or writing a field that it lacks is a crash. */
#include <cartsum/inference.h>
#include <cartsum/isotopes.h>
#include <cartsum/stats.h>
#if __has_include(<cartsum/picks.h>)
#include <cartsum/picks.h>
#endif
#if __has_include(<cartsum/table.h>)
#include <cartsum/table.h>
#endif
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/check.h"

static const double numbers[] = {1, 3, 11, 2, 4, 6};
static const cartsum_array arrays[] = {{numbers, 3}, {numbers + 3, 3}};
static const cartsum_input input = {CARTSUM_F64, arrays, 2};
static const int64_t weight_row[] = {0, 1, 2};
static const int64_t *const weights[] = {weight_row, weight_row};

static void *before_a_guard(const void *contents, size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
    return memcpy(pages + page - size, contents, size);
}

/* NOLINTNEXTLINE(bugprone-macro-parentheses): both are parts of a compound literal */
#define GUARDED(type, initialiser) before_a_guard(&(type)initialiser, sizeof(type))

static void test_options(void) {
    cartsum_options *options = GUARDED(cartsum_options, CARTSUM_OPTIONS_INIT);
    options->direction = CARTSUM_LARGEST;
    double sum = 0;
    CHECK(cartsum_top(&input, 0, 1, options, &sum, NULL, NULL, NULL) == CARTSUM_OK && sum == 17);
}

static void test_prior(void) {
    cartsum_prior *prior = GUARDED(cartsum_prior, CARTSUM_PRIOR_INIT);
    prior->weights = weights;
    prior->low = 3;
    double sum = 0;
    CHECK(cartsum_with_prior(&input, prior, 0, 1, NULL, &sum, NULL, NULL, NULL) == CARTSUM_OK);
    CHECK(sum == 9);
}

static void test_estimate(void) {
    cartsum_estimate *result = GUARDED(cartsum_estimate, CARTSUM_ESTIMATE_INIT);
    CHECK(cartsum_shift(&input, 0, NULL, result, NULL) == CARTSUM_OK);
    CHECK(result->estimate == -1 && result->size == sizeof *result);
}

static size_t count_peaks(cartsum_molecule *molecule) {
    cartsum_spectrum *spectrum = NULL;
    size_t count = 0;
    molecule->formula = "CO";
    CHECK(cartsum_spectrum_open(molecule, NULL, &spectrum, NULL) == CARTSUM_OK);
    CHECK(cartsum_spectrum_count(spectrum, CARTSUM_PEAKS_TOP, 99, &count, NULL) == CARTSUM_OK);
    cartsum_spectrum_close(spectrum);
    return count;
}

static void test_molecule(void) {
    CHECK(count_peaks(GUARDED(cartsum_molecule, CARTSUM_MOLECULE_INIT)) == 6);
}

#ifdef CARTSUM_PICKS_INIT /* the first release has none of these */
static void test_batch(void) {
    cartsum_batch *batch = GUARDED(cartsum_batch, CARTSUM_BATCH_INIT);
    batch->values = numbers;
    batch->axis_count = 2;
    batch->shape = (const size_t[]){2, 3};
    double sum = 0;
    CHECK(cartsum_top_batch(batch, 1, 1, NULL, &sum, NULL, NULL, NULL, NULL) == CARTSUM_OK);
    CHECK(sum == 5);
}

static void test_picks(void) {
    cartsum_picks *picks = GUARDED(cartsum_picks, CARTSUM_PICKS_INIT);
    picks->least = (const size_t[]){2, 1};
    double sum = 0;
    CHECK(cartsum_choose_width(&input, picks) == 3);
    CHECK(cartsum_choose(&input, picks, 0, 1, NULL, &sum, NULL, NULL, NULL) == CARTSUM_OK);
    CHECK(sum == 6);
}

static void test_instrument(void) {
    cartsum_instrument *instrument = GUARDED(cartsum_instrument, CARTSUM_INSTRUMENT_INIT);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    instrument->resolution = 500;
    molecule.instrument = instrument;
    CHECK(count_peaks(&molecule) == 4);
    cartsum_grid grid;
    CHECK(cartsum_profile_grid(instrument, numbers, 3, NULL, &grid, NULL) == CARTSUM_OK);
    CHECK(grid.first < 1 && grid.count > 3);
}

static void test_list(void) {
    cartsum_molecule_list *list = GUARDED(cartsum_molecule_list, CARTSUM_MOLECULE_LIST_INIT);
    cartsum_molecule *shared = GUARDED(cartsum_molecule, CARTSUM_MOLECULE_INIT);
    cartsum_patterns *patterns = NULL;
    list->count = 1;
    list->formulas = (const char *const[]){"CO"};
    list->value = 1;
    CHECK(cartsum_patterns_make(shared, list, NULL, &patterns, NULL) == CARTSUM_OK);
    CHECK(patterns->offsets[1] == 6);
    cartsum_patterns_free(patterns);
}
#endif

#ifdef CARTSUM_TABLE_INIT
static void test_table(void) {
    cartsum_table *table = GUARDED(cartsum_table, CARTSUM_TABLE_INIT);
    cartsum_request *request = GUARDED(cartsum_request, CARTSUM_REQUEST_INIT);
    cartsum_rows *rows = NULL;
    table->row_count = 6;
    table->columns = &(cartsum_column){.numbers = numbers};
    table->column_count = 1;
    request->skip = 2;
    CHECK(cartsum_rows_open(table, request, NULL, &rows, NULL) == CARTSUM_OK);
    CHECK(cartsum_rows_layout(rows)->row_count == 4);
    cartsum_rows_close(rows);
}
#endif

int main(void) {
    test_options();
    test_prior();
    test_estimate();
    test_molecule();
#ifdef CARTSUM_PICKS_INIT
    test_batch();
    test_picks();
    test_instrument();
    test_list();
#endif
#ifdef CARTSUM_TABLE_INIT
    test_table();
#endif
    return 0;
}
