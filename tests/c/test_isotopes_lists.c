/* An answer depends on the question alone: a list gives the bits that a spectrum gives, on any
 * threads, and neither the short cuts for small jobs nor earlier queries change a digit. */
#include <cartsum/isotopes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"

enum { MOLECULES = 48, MOST_PEAKS = 40000, MOST_COLUMNS = 40 };
enum { FINE, AGGREGATED, CENTROIDS };

typedef struct peaks {
    double masses[MOST_PEAKS], probabilities[MOST_PEAKS];
    size_t count;
} peaks;

static char texts[MOLECULES][64];
static const char *formulas[MOLECULES], *adducts[MOLECULES];
static const cartsum_instrument orbitrap = {sizeof orbitrap, 30000, 0, CARTSUM_ORBITRAP};

static void draw_molecules(uint64_t seed) {
    static const char *const rare[] = {"",   "",   "S",       "S2P", "Cl2",
                                       "Br", "Fe", "[13C]2D", "B3",  "Se"};
    static const char *const ions[] = {NULL, "[M+H]+", "[M+2Na]2+", "[M-H]-"};
    for (size_t i = 0; i < MOLECULES; i++) {
        size_t carbons = 1 + random_below(&seed, i % 8 ? 30 : 130);
        snprintf(texts[i], sizeof texts[i], "C%zuH%zuN%zuO%zu%s", carbons,
                 2 + (size_t)random_below(&seed, 2 * carbons),
                 (size_t)random_below(&seed, 2 + carbons / 4),
                 (size_t)random_below(&seed, 2 + carbons / 3), rare[random_below(&seed, 10)]);
        formulas[i] = texts[i];
        adducts[i] = ions[random_below(&seed, 4)];
    }
    formulas[3] = "NaF";
    formulas[5] = "Sn3";
    adducts[3] = adducts[5] = NULL;
}

static cartsum_molecule molecule_of_kind(int kind) {
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.aggregate = kind == AGGREGATED;
    molecule.instrument = kind == CENTROIDS ? &orbitrap : NULL;
    return molecule;
}

static cartsum_molecule_list list_for(cartsum_peak_query query, double value) {
    cartsum_molecule_list list = CARTSUM_MOLECULE_LIST_INIT;
    list.count = MOLECULES;
    list.formulas = formulas;
    list.adducts = adducts;
    list.query = query;
    list.value = value;
    return list;
}

static cartsum_patterns *make_patterns(const cartsum_molecule *shared,
                                       const cartsum_molecule_list *list, size_t threads) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    cartsum_patterns *patterns = NULL;
    CHECK(cartsum_patterns_make(shared, list, &options, &patterns, NULL) == CARTSUM_OK);
    return patterns;
}

static cartsum_spectrum *open_listed(cartsum_molecule molecule, const cartsum_molecule_list *list,
                                     size_t i) {
    molecule.formula = list->formulas[i];
    molecule.adduct = list->adducts ? list->adducts[i] : NULL;
    check_case("%s, query %d at %g", molecule.formula, (int)list->query, list->value);
    cartsum_spectrum *spectrum = NULL;
    CHECK(cartsum_spectrum_open(&molecule, NULL, &spectrum, NULL) == CARTSUM_OK);
    return spectrum;
}

static void check_same(cartsum_spectrum *spectrum, const cartsum_molecule_list *list,
                       const cartsum_patterns *patterns, size_t i) {
    static peaks own;
    CHECK(cartsum_spectrum_count(spectrum, list->query, list->value, &own.count, NULL) ==
          CARTSUM_OK);
    size_t first = patterns->offsets[i];
    CHECK(own.count == patterns->offsets[i + 1] - first && own.count <= MOST_PEAKS);
    CHECK(cartsum_spectrum_page(spectrum, 0, own.count, list->order, own.masses, own.probabilities,
                                NULL, NULL, NULL) == CARTSUM_OK);
    size_t bytes = own.count * sizeof(double);
    CHECK(memcmp(own.masses, patterns->masses + first, bytes) == 0);
    CHECK(memcmp(own.probabilities, patterns->probabilities + first, bytes) == 0);
    CHECK(strcmp(patterns->formulas[i], cartsum_spectrum_formula(spectrum)) == 0);
    CHECK(patterns->charges[i] == cartsum_spectrum_charge(spectrum));
    CHECK(patterns->monoisotopic_masses[i] == cartsum_spectrum_monoisotopic_mass(spectrum));
    CHECK(patterns->average_masses[i] == cartsum_spectrum_average_mass(spectrum));
}

/* With counts, a fine structure never takes the short cut. Any other kind is first asked for more
 * than the head of its peaks. */
static cartsum_spectrum *open_the_long_way(cartsum_molecule molecule, int kind,
                                           const cartsum_molecule_list *list, size_t i) {
    molecule.counts = kind == FINE;
    cartsum_spectrum *spectrum = open_listed(molecule, list, i);
    size_t count = 0;
    CHECK(cartsum_spectrum_count(spectrum, CARTSUM_PEAKS_TOP, 500, &count, NULL) == CARTSUM_OK);
    return spectrum;
}

static void check_list(cartsum_molecule shared, int kind, const cartsum_molecule_list *list,
                       size_t threads) {
    cartsum_patterns *patterns = make_patterns(&shared, list, threads);
    CHECK(patterns->count == list->count && patterns->offsets[0] == 0 && !patterns->counts);
    for (size_t i = 0; i < list->count; i++) {
        cartsum_spectrum *spectrum =
            i % 3 ? open_the_long_way(shared, kind, list, i) : open_listed(shared, list, i);
        check_same(spectrum, list, patterns, i);
        cartsum_spectrum_close(spectrum);
    }
    cartsum_patterns_free(patterns);
}

static void test_same_bits(uint64_t seed) {
    draw_molecules(seed);
    int kind = seed % 7 == 6 ? CENTROIDS : (int)(seed % 2);
    double share = pow(10, -5 * random_unit(&seed));
    double values[] = {floor(pow(300, random_unit(&seed))), 1 - share, share * share};
    size_t query = random_below(&seed, 3);
    cartsum_molecule_list list = list_for((cartsum_peak_query)query, values[query]);
    list.order = (cartsum_peak_order)random_below(&seed, 3);
    if (kind == CENTROIDS) list.count /= 4;
    check_list(molecule_of_kind(kind), kind, &list, 1 + random_below(&seed, 3));
}

/* Here most peaks tie with others, and a coverage can be met exactly. */
static void test_ties(void) {
    static const cartsum_isotope table[] = {
        {"C", 12, 0, 0.5}, {"C", 13, 0, 0.5}, {"N", 14, 0, 0.75}, {"N", 15, 0, 0.25}};
    static const char *const tied[] = {"C2", "C4N2", "C5N", "C6H2N3", "N3"};
    for (int kind = FINE; kind <= AGGREGATED; kind++) {
        cartsum_molecule shared = molecule_of_kind(kind);
        shared.table = table;
        shared.table_length = 4;
        for (int step = 1; step < 8; step++) {
            cartsum_molecule_list list = list_for(CARTSUM_PEAKS_COVERAGE, step / 8.0);
            list.count = sizeof tied / sizeof *tied;
            list.formulas = tied;
            list.adducts = NULL;
            check_list(shared, kind, &list, 2);
            list.query = CARTSUM_PEAKS_TOP;
            list.value = step;
            check_list(shared, kind, &list, 1);
        }
    }
}

static void test_counts_and_sizes(void) {
    static peaks own;
    uint32_t counts[4 * MOST_COLUMNS];
    draw_molecules(1);
    cartsum_molecule shared = CARTSUM_MOLECULE_INIT;
    shared.counts = 1;
    cartsum_molecule_list list = list_for(CARTSUM_PEAKS_TOP, 4);
    cartsum_patterns *patterns = make_patterns(&shared, &list, 2);
    list.sizes_only = 1;
    cartsum_patterns *sizes = make_patterns(&shared, &list, 2);
    CHECK(!sizes->masses && !sizes->counts);
    for (size_t i = 0; i < MOLECULES; i++) {
        cartsum_spectrum *spectrum = open_listed(shared, &list, i);
        size_t width = cartsum_spectrum_label_count(spectrum);
        CHECK(cartsum_spectrum_page(spectrum, 0, 4, list.order, own.masses, own.probabilities,
                                    counts, &own.count, NULL) == CARTSUM_OK);
        CHECK(sizes->offsets[i + 1] == patterns->offsets[i] + own.count);
        CHECK(sizes->label_counts[i] == width && patterns->label_counts[i] == width);
        CHECK(memcmp(counts, patterns->counts[i], own.count * width * sizeof *counts) == 0);
        for (size_t j = 0; j < width; j++)
            CHECK(strcmp(patterns->labels[i][j], cartsum_spectrum_label(spectrum, j)) == 0);
        cartsum_spectrum_close(spectrum);
    }
    cartsum_patterns_free(patterns);
    cartsum_patterns_free(sizes);
}

/* ---- Failures ---- */

static void test_bad_molecules(size_t threads) {
    draw_molecules(2);
    adducts[17] = "[M+";
    formulas[18] = "C6H12O6)";
    formulas[40] = NULL;
    cartsum_molecule shared = CARTSUM_MOLECULE_INIT;
    cartsum_molecule_list list = list_for(CARTSUM_PEAKS_TOP, 1);
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    cartsum_patterns *patterns = NULL;
    cartsum_error error;
    CHECK(cartsum_patterns_make(&shared, &list, &options, &patterns, &error) == CARTSUM_BAD_INPUT);
    CHECK(!patterns && error.position == 17 && error.array == 1);
    list.skip_bad = 1;
    patterns = make_patterns(&shared, &list, threads);
    CHECK(strcmp(patterns->errors[17], error.message) == 0);
    for (size_t i = 0; i < MOLECULES; i++) {
        bool bad = i == 17 || i == 18 || i == 40;
        CHECK(bad == (patterns->errors[i] != NULL) && bad == !!isnan(patterns->average_masses[i]));
        CHECK(patterns->offsets[i + 1] - patterns->offsets[i] == !bad);
    }
    cartsum_patterns_free(patterns);

    formulas[30] = "Sn20Xe20Nd20Dy20";
    list.query = CARTSUM_PEAKS_COVERAGE;
    list.value = 0.5;
    options.memory_limit = 30 << 20;
    CHECK(cartsum_patterns_make(&shared, &list, &options, &patterns, &error) ==
          CARTSUM_MEMORY_LIMIT);
    CHECK(error.position == 30 && strstr(error.message, "lower coverage"));
}

static void test_bad_arguments(void) {
    cartsum_molecule shared = CARTSUM_MOLECULE_INIT;
    cartsum_molecule_list good = list_for(CARTSUM_PEAKS_TOP, 1);
    cartsum_molecule_list bad[] = {good, good, good, good};
    bad[0].size = 0;
    bad[1].formulas = NULL;
    bad[2].value = -1;
    bad[3].order = (cartsum_peak_order)3;
    cartsum_patterns *patterns = NULL;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        CHECK(cartsum_patterns_make(&shared, &bad[i], NULL, &patterns, NULL) ==
              CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_patterns_make(NULL, &good, NULL, &patterns, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_patterns_make(&shared, &good, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    good.count = 0;
    patterns = make_patterns(&shared, &good, 2);
    CHECK(patterns->count == 0 && patterns->offsets[0] == 0);
    cartsum_patterns_free(patterns);
    cartsum_patterns_free(NULL);
}

static cartsum_status run_list(const cartsum_options *options, void *shared, cartsum_error *error) {
    static const char *const few[] = {"CH4", "co2", "Br2", "C9000"};
    cartsum_molecule_list list = CARTSUM_MOLECULE_LIST_INIT;
    list.count = sizeof few / sizeof *few;
    list.formulas = few;
    list.skip_bad = 1;
    cartsum_patterns *patterns = NULL;
    cartsum_status status = cartsum_patterns_make(shared, &list, options, &patterns, error);
    CHECK((status == CARTSUM_OK) == (patterns != NULL));
    cartsum_patterns_free(patterns);
    return status;
}

static int cancel(void *calls, uint64_t done, uint64_t total) {
    CHECK(done <= total);
    return ++*(int *)calls;
}

static void test_faults(void) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    for (int kind = FINE; kind <= CENTROIDS + 1; kind++) {
        check_case("kind %d", kind);
        cartsum_molecule shared = molecule_of_kind(kind);
        shared.counts = kind > CENTROIDS;
        options.threads = 1 + kind % 2;
        CHECK(check_faults(options, run_list, &shared).allocations > 0);
    }
    static const char *waters[5000];
    cartsum_molecule shared = CARTSUM_MOLECULE_INIT;
    cartsum_molecule_list list = CARTSUM_MOLECULE_LIST_INIT;
    for (; list.count < sizeof waters / sizeof *waters; list.count++) waters[list.count] = "H2O";
    list.formulas = waters;
    int calls = 0;
    options.threads = 1;
    options.progress = cancel;
    options.progress_context = &calls;
    cartsum_patterns *patterns = NULL;
    CHECK(cartsum_patterns_make(&shared, &list, &options, &patterns, NULL) == CARTSUM_CANCELLED);
    CHECK(calls == 1 && !patterns);
}

int main(int argc, char **argv) {
    uint64_t seeds = 140 * (argc > 1 ? strtoull(argv[1], NULL, 10) : 1);
    for (uint64_t seed = 0; seed < seeds; seed++) test_same_bits(seed);
    test_ties();
    test_counts_and_sizes();
    test_bad_molecules(1);
    test_bad_molecules(3);
    test_bad_arguments();
    test_faults();
    return 0;
}
