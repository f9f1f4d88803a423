/* Every query against an oracle that lists all of a small molecule's isotopologues, and the
 * promises that hold at any size: pages join up, and neither threads nor order change the peaks. */
#include <cartsum/isotopes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

enum { MAX_ROWS = 24, MAX_PEAKS = 3000 };

typedef struct listing {
    double *masses, *probabilities;
    uint32_t *counts;
    size_t length, width;
} listing;

static listing read_page(cartsum_spectrum *spectrum, uint64_t skip, size_t k,
                         cartsum_peak_order order) {
    size_t width = cartsum_spectrum_label_count(spectrum);
    listing page = {malloc(k * sizeof(double) + 1), malloc(k * sizeof(double) + 1),
                    width ? malloc(k * width * sizeof(uint32_t) + 1) : NULL, 0, width};
    CHECK(cartsum_spectrum_page(spectrum, skip, k, order, page.masses, page.probabilities,
                                page.counts, &page.length, NULL) == CARTSUM_OK);
    return page;
}

static void discard(listing page) {
    free(page.masses);
    free(page.probabilities);
    free(page.counts);
}

static cartsum_spectrum *open_spectrum(const cartsum_molecule *molecule, size_t threads) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    cartsum_spectrum *spectrum = NULL;
    CHECK(cartsum_spectrum_open(molecule, &options, &spectrum, NULL) == CARTSUM_OK);
    return spectrum;
}

static size_t count_peaks(const cartsum_molecule *molecule, cartsum_peak_query query,
                          double value) {
    cartsum_spectrum *spectrum = open_spectrum(molecule, 1);
    size_t count = 0;
    CHECK(cartsum_spectrum_count(spectrum, query, value, &count, NULL) == CARTSUM_OK);
    cartsum_spectrum_close(spectrum);
    return count;
}

/* A sum over the peaks that doesn't depend on their order. */
static uint64_t fingerprint(const listing *page, size_t first, size_t length) {
    uint64_t sum = 0;
    for (size_t i = first; i < first + length; i++) {
        uint64_t bits[2];
        memcpy(&bits[0], &page->masses[i], sizeof *bits);
        memcpy(&bits[1], &page->probabilities[i], sizeof *bits);
        uint64_t state = random_bits(&bits[0]) ^ bits[1];
        for (size_t j = 0; j < page->width; j++)
            state = state * 31 + page->counts[i * page->width + j];
        sum += random_bits(&state);
    }
    return sum;
}

/* A page of each order holds the same peaks as that stretch of the whole. */
static void check_page(cartsum_spectrum *spectrum, const listing *whole, size_t skip, size_t k) {
    for (int order = CARTSUM_PEAKS_BY_PROBABILITY; order <= CARTSUM_PEAKS_UNSORTED; order++) {
        listing page = read_page(spectrum, skip, k, (cartsum_peak_order)order);
        CHECK(page.length == k);
        CHECK(fingerprint(&page, 0, k) == fingerprint(whole, skip, k));
        for (size_t i = 0; i < k; i++) {
            CHECK(order != CARTSUM_PEAKS_BY_PROBABILITY ||
                  page.masses[i] == whole->masses[skip + i]);
            CHECK(order != CARTSUM_PEAKS_BY_MASS || i == 0 || page.masses[i - 1] <= page.masses[i]);
        }
        discard(page);
    }
}

static void check_queries(const cartsum_molecule *molecule, const listing *whole, uint64_t *seed) {
    const double *p = whole->probabilities;
    for (size_t i = 1; i < whole->length; i++) CHECK(p[i] <= p[i - 1]);
    size_t rank = 1 + random_below(seed, 1 + random_below(seed, whole->length));
    long double covered = 0;
    for (size_t i = 0; i < rank; i++) covered += p[i];
    if (p[rank - 1] > 1e-12) {
        CHECK(count_peaks(molecule, CARTSUM_PEAKS_COVERAGE, (double)covered - p[rank - 1] / 2) ==
              rank);
    }
    double threshold = p[rank - 1] / p[0];
    size_t above = 0;
    while (above < whole->length && p[above] >= p[0] * threshold) above++;
    if (threshold > 0 && above < whole->length) {
        CHECK(count_peaks(molecule, CARTSUM_PEAKS_THRESHOLD, threshold) == above);
    }
    cartsum_spectrum *spectrum = open_spectrum(molecule, 3);
    check_page(spectrum, whole, 0, rank);
    check_page(spectrum, whole, rank, random_below(seed, whole->length - rank + 1));
    size_t skip = random_below(seed, whole->length);
    check_page(spectrum, whole, skip, 1 + random_below(seed, 1 + (whole->length - skip - 1) / 16));
    cartsum_spectrum_close(spectrum);
}

/* ---- Small molecules, against the definition ---- */

typedef struct made_up {
    cartsum_isotope rows[MAX_ROWS]; /* in the order of the columns */
    uint32_t atoms[MAX_ROWS];       /* of each row's element */
    size_t row_count;
    double peak_count;
    char formula[64];
} made_up;

static void add_element(made_up *made, const char *symbol, uint64_t *seed, bool ties) {
    size_t isotopes = 1 + random_below(seed, 6);
    uint32_t atoms = 1 + (uint32_t)random_below(seed, random_below(seed, 3) ? 6 : 70);
    double ways = 1;
    for (size_t i = 1; i < isotopes; i++) ways = ways * (double)(atoms + i) / (double)i;
    if (made->peak_count * ways > MAX_PEAKS) isotopes = 1, ways = 1;
    made->peak_count *= ways;
    cartsum_isotope *rows = made->rows + made->row_count;
    double sum = 0;
    for (uint32_t i = 0; i < isotopes; i++) {
        double weight = ties ? 1 : pow(0.01 + random_unit(seed), 3);
        rows[i] = (cartsum_isotope){symbol, 20 + i, 20 + i + random_unit(seed) / 10, weight};
        made->atoms[made->row_count++] = atoms;
        sum += weight;
    }
    for (size_t i = 0; i < isotopes; i++) rows[i].abundance /= sum;
    size_t used = strlen(made->formula);
    snprintf(made->formula + used, sizeof made->formula - used, "%s%u", symbol, (unsigned)atoms);
}

static void check_isotopologue(const made_up *made, const listing *whole, size_t peak) {
    const uint32_t *counts = whole->counts + peak * whole->width;
    double probability = 1;
    double mass = 0;
    uint32_t placed = 0;
    for (size_t i = 0; i < made->row_count; i++) {
        for (uint32_t n = 1; n <= counts[i]; n++)
            probability *= made->rows[i].abundance * ++placed / n;
        mass += counts[i] * made->rows[i].mass;
        if (i + 1 < made->row_count && made->rows[i + 1].element == made->rows[i].element) continue;
        CHECK(placed == made->atoms[i]);
        placed = 0;
    }
    CHECK(fabs(whole->masses[peak] - mass) <= 1e-14 * mass);
    CHECK(fabs(whole->probabilities[peak] - probability) <= 1e-12 * probability + 1e-250);
}

static int compare_bits(const void *a, const void *b) { return memcmp(a, b, sizeof(uint64_t)); }

/* Valid, distinct and as many as there are: so they are all there. */
static void check_complete(const made_up *made, const listing *whole) {
    static uint64_t prints[MAX_PEAKS];
    CHECK((double)whole->length == made->peak_count && whole->width == made->row_count);
    for (size_t peak = 0; peak < whole->length; peak++) {
        check_isotopologue(made, whole, peak);
        prints[peak] = 0;
        for (size_t i = 0; i < whole->width; i++) {
            prints[peak] = prints[peak] * 1000003 + whole->counts[peak * whole->width + i];
        }
    }
    qsort(prints, whole->length, sizeof *prints, compare_bits);
    for (size_t peak = 1; peak < whole->length; peak++) CHECK(prints[peak] != prints[peak - 1]);
}

static void test_small_molecule(uint64_t seed) {
    static const char *const symbols[] = {"B", "F", "K", "N"};
    check_case("seed %llu", (unsigned long long)seed);
    made_up made = {.peak_count = 1};
    bool ties = seed % 3 == 0;
    for (size_t i = random_below(&seed, 4); i < 4; i++) add_element(&made, symbols[i], &seed, ties);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = made.formula;
    molecule.table = made.rows;
    molecule.table_length = made.row_count;
    molecule.counts = 1;
    CHECK((double)count_peaks(&molecule, CARTSUM_PEAKS_COVERAGE, 1) == made.peak_count);
    cartsum_spectrum *spectrum = open_spectrum(&molecule, 1);
    listing whole = read_page(spectrum, 0, MAX_PEAKS + 1, CARTSUM_PEAKS_BY_PROBABILITY);
    cartsum_spectrum_close(spectrum);
    check_complete(&made, &whole);
    for (int round = 0; round < 3; round++) check_queries(&molecule, &whole, &seed);
    discard(whole);
}

/* ---- Large molecules ---- */

static void test_large_molecule(const char *formula, size_t k, bool counts) {
    check_case("%s", formula);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = formula;
    molecule.counts = counts;
    cartsum_spectrum *spectrum = open_spectrum(&molecule, 1);
    listing whole = read_page(spectrum, 0, k, CARTSUM_PEAKS_BY_PROBABILITY);
    cartsum_spectrum_close(spectrum);
    CHECK(whole.length == k);
    uint64_t seed = k;
    check_queries(&molecule, &whole, &seed);
    spectrum = open_spectrum(&molecule, 3);
    check_page(spectrum, &whole, 0, k);
    cartsum_spectrum_close(spectrum);
    discard(whole);
}

/* The tallest peak here is far below the least double, but the peaks keep their order. */
static void test_underflow(void) {
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = "(SnXeCdTeBaNdSmGdDyYbHgOsRuMoErHf)1000000000";
    cartsum_spectrum *spectrum = open_spectrum(&molecule, 1);
    listing page = read_page(spectrum, 0, 200, CARTSUM_PEAKS_BY_PROBABILITY);
    CHECK(page.length == 200 && page.probabilities[0] == 0);
    for (size_t i = 0; i < page.length; i++) {
        CHECK(fabs(page.masses[i] - cartsum_spectrum_average_mass(spectrum)) < 50);
    }
    discard(page);
    cartsum_spectrum_close(spectrum);
}

int main(void) {
    for (uint64_t seed = 0; seed < 400; seed++) test_small_molecule(seed);
    test_large_molecule("C2952H4664N812O832S8Fe4", 600000, false);
    test_large_molecule("Xe50", 70000, true);
    test_large_molecule("Sn40C10H20", 50000, true);
    test_large_molecule("Si100000C20", 30000, false);
    test_large_molecule("Sn20Xe20Nd20Dy20", 40000, false);
    test_large_molecule("C400H400", 100000, true); /* most of these underflow to 0 */
    test_underflow();
    return 0;
}
