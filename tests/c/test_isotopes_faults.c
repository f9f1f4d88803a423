/* The isotope calls under failed allocations, cancels, bad arguments and the memory limit. */
#include <cartsum/isotopes.h>
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"

enum { MOST_PEAKS = 300000, MOST_COUNTS = 40000 };

static double masses[MOST_PEAKS], probabilities[MOST_PEAKS];
static uint32_t counts[MOST_COUNTS];

typedef struct request {
    cartsum_molecule molecule;
    cartsum_peak_query query;
    double value;
    cartsum_peak_order order;
} request;

static cartsum_status run_request(const cartsum_options *options, void *data,
                                  cartsum_error *error) {
    const request *asked = data;
    cartsum_spectrum *spectrum = NULL;
    cartsum_status status = cartsum_spectrum_open(&asked->molecule, options, &spectrum, error);
    CHECK((status == CARTSUM_OK) == (spectrum != NULL));
    if (status != CARTSUM_OK) return status;
    size_t count = 0;
    status = cartsum_spectrum_count(spectrum, asked->query, asked->value, &count, error);
    CHECK(count <= MOST_PEAKS && count * cartsum_spectrum_label_count(spectrum) <= MOST_COUNTS);
    size_t written = 1;
    cartsum_status paged =
        cartsum_spectrum_page(spectrum, count / 16, count, asked->order, masses, probabilities,
                              asked->molecule.counts ? counts : NULL, &written, error);
    CHECK(status == CARTSUM_OK || paged == status);
    CHECK((written == 0) == (paged != CARTSUM_OK));
    cartsum_spectrum_close(spectrum);
    return paged;
}

static request request_for(const char *formula, cartsum_peak_query query, double value) {
    request made = {CARTSUM_MOLECULE_INIT, query, value, CARTSUM_PEAKS_BY_PROBABILITY};
    made.molecule.formula = formula;
    return made;
}

static fault_counts try_faults(request asked, size_t threads) {
    check_case("%s", asked.molecule.formula);
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    fault_counts tried = check_faults(options, run_request, &asked);
    CHECK(tried.allocations > 0);
    return tried;
}

static void test_faults(void) {
    static const cartsum_isotope table[] = {{"C", 12, 0, 0.5}, {"C", 13, 0, 0.5}};
    request rich = request_for("peptide(ACDEFGHIK)[15N].2H2O", CARTSUM_PEAKS_COVERAGE, 0.9999);
    rich.molecule.adduct = "[M+2Na]2+";
    rich.molecule.table = table;
    rich.molecule.table_length = 2;
    rich.molecule.counts = 1;
    try_faults(rich, 1);
    try_faults(request_for("Ge25C", CARTSUM_PEAKS_THRESHOLD, 0.1), 1);
    try_faults(request_for("Na", CARTSUM_PEAKS_COVERAGE, 1), 1);

    request aggregated = request_for("C2000Br40", CARTSUM_PEAKS_COVERAGE, 0.99);
    aggregated.molecule.aggregate = 1;
    CHECK(try_faults(aggregated, 1).callbacks == 0);
    aggregated.molecule.formula = "C400000";
    CHECK(try_faults(aggregated, 1).callbacks > 0);

    request large = request_for("C30000Br300", CARTSUM_PEAKS_TOP, 270000);
    CHECK(try_faults(large, 1).callbacks > 0);
    try_faults(large, 2);
    large.order = CARTSUM_PEAKS_BY_MASS;
    large.value = 40000;
    try_faults(large, 1);
}

static cartsum_status run_profiles(const cartsum_options *options, void *molecule,
                                   cartsum_error *error) {
    enum { POINTS = 4000 };
    static double points[POINTS], whole[POINTS], listed[POINTS];
    cartsum_molecule plain = *(const cartsum_molecule *)molecule;
    const cartsum_instrument *instrument = plain.instrument;
    cartsum_spectrum *spectrum = NULL;
    cartsum_grid grid;
    size_t count = 0;
    plain.instrument = NULL;
    CHECK(!cartsum_spectrum_open(&plain, NULL, &spectrum, NULL) &&
          !cartsum_spectrum_page(spectrum, 0, 3000, CARTSUM_PEAKS_UNSORTED, masses, probabilities,
                                 NULL, &count, NULL));
    CHECK(cartsum_spectrum_profile(spectrum, points, 1, whole, NULL) == CARTSUM_BAD_ARGUMENT);
    cartsum_spectrum_close(spectrum);
    CHECK(!cartsum_profile_grid(instrument, masses, count, NULL, &grid, NULL) &&
          grid.count < POINTS);
    for (size_t i = 0; i < grid.count; i++) points[i] = grid.first + (double)i * grid.step;
    cartsum_status status = cartsum_spectrum_open(molecule, options, &spectrum, error);
    if (!status) status = cartsum_spectrum_profile(spectrum, points, grid.count, whole, error);
    cartsum_spectrum_close(spectrum);
    if (status) return status;
    status = cartsum_profile(instrument, masses, probabilities, count, points, grid.count, options,
                             listed, error);
    for (size_t i = 0; !status && i < grid.count; i++) CHECK(fabs(whole[i] - listed[i]) < 1e-5);
    return status;
}

/* The molecule's own profile, from merged peaks, is that of its listed peaks. */
static void test_profiles(void) {
    cartsum_instrument instrument = CARTSUM_INSTRUMENT_INIT;
    instrument.resolution = 2000;
    cartsum_molecule molecule = request_for("Sn5", CARTSUM_PEAKS_TOP, 0).molecule;
    molecule.instrument = &instrument;
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    CHECK(check_faults(options, run_profiles, &molecule).allocations > 0);

    const double bad[] = {100, -1};
    cartsum_error error;
    CHECK(cartsum_profile(&instrument, bad, bad, 2, bad, 1, NULL, masses, &error) ==
          CARTSUM_BAD_INPUT);
    CHECK(error.array == 0 && error.position == 1);
    CHECK(cartsum_profile(&instrument, bad, bad, 1, bad, 2, NULL, masses, &error) ==
          CARTSUM_BAD_INPUT);
    CHECK(error.array == 2 && error.position == 1);
    CHECK(cartsum_profile(NULL, bad, bad, 1, bad, 1, NULL, masses, NULL) == CARTSUM_BAD_ARGUMENT);
}

/* A program that was built before the molecule grew has other bytes where the new fields are. */
static void test_released_molecule(void) {
    cartsum_molecule molecule = request_for("H2O", CARTSUM_PEAKS_TOP, 1).molecule;
    molecule.size = offsetof(cartsum_molecule, fixed);
    memset((char *)&molecule + molecule.size, 0xFF, sizeof molecule - molecule.size);
    cartsum_spectrum *spectrum = NULL;
    CHECK(cartsum_spectrum_open(&molecule, NULL, &spectrum, NULL) == CARTSUM_OK);
    cartsum_spectrum_close(spectrum);
}

static void test_memory_limit(void) {
    static const struct {
        const char *formula;
        cartsum_peak_query query;
        double value;
    } requests[] = {
        {"C2952H4664N812O832S8Fe4", CARTSUM_PEAKS_COVERAGE, 1},
        {"C2952H4664N812O832S8Fe4", CARTSUM_PEAKS_THRESHOLD, 1e-100},
        {"C2952H4664N812O832S8Fe4", CARTSUM_PEAKS_TOP, 1e13},
        {"Sn20Xe20Nd20Dy20", CARTSUM_PEAKS_COVERAGE, 0.5},
        {"Sn1000000000", CARTSUM_PEAKS_THRESHOLD, 0.5},
        {"C1000000000", CARTSUM_PEAKS_TOP, 290000},
    };
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.memory_limit = 30 << 20;
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        request asked = request_for(requests[i].formula, requests[i].query, requests[i].value);
        cartsum_error error;
        check_case("%s", asked.molecule.formula);
        CHECK(run_request(&options, &asked, &error) == CARTSUM_MEMORY_LIMIT);
        CHECK(strstr(error.message, "memory limit") && strstr(error.message, "lower coverage"));
    }
}

static void test_bad_molecules(void) {
    cartsum_spectrum *spectrum = NULL;
    cartsum_molecule good = request_for("H2O", CARTSUM_PEAKS_TOP, 1).molecule;
    cartsum_molecule bad[] = {good, good, good, good};
    bad[0].size = 0;
    bad[1].formula = NULL;
    bad[2].table_length = 1;
    bad[3].aggregate = bad[3].counts = 1;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        CHECK(cartsum_spectrum_open(&bad[i], NULL, &spectrum, NULL) == CARTSUM_BAD_ARGUMENT);
    }
    CHECK(cartsum_spectrum_open(NULL, NULL, &spectrum, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_spectrum_open(&good, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    cartsum_spectrum_close(NULL);
}

static void test_bad_queries(void) {
    cartsum_molecule water = request_for("H2O", CARTSUM_PEAKS_TOP, 1).molecule;
    cartsum_spectrum *spectrum = NULL;
    CHECK(cartsum_spectrum_open(&water, NULL, &spectrum, NULL) == CARTSUM_OK);
    size_t count = 0;
    for (int query = CARTSUM_PEAKS_TOP; query <= CARTSUM_PEAKS_THRESHOLD + 1; query++) {
        const double values[] = {-1, 1.5, NAN};
        for (size_t i = 0; i < 3; i++) {
            CHECK(cartsum_spectrum_count(spectrum, (cartsum_peak_query)query, values[i], &count,
                                         NULL) == CARTSUM_BAD_ARGUMENT);
        }
    }
    cartsum_peak_order any = CARTSUM_PEAKS_UNSORTED;
    CHECK(cartsum_spectrum_page(spectrum, 0, 1, any, NULL, probabilities, NULL, NULL, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_spectrum_page(spectrum, 0, 1, any, masses, probabilities, counts, NULL, NULL) ==
          CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_spectrum_page(spectrum, 7, SIZE_MAX, any, masses, probabilities, NULL, &count,
                                NULL) == CARTSUM_OK);
    CHECK(count == 2 && cartsum_spectrum_label(spectrum, 0) == NULL);
    cartsum_spectrum_close(spectrum);
}

int main(void) {
    test_faults();
    test_profiles();
    test_released_molecule();
    test_memory_limit();
    test_bad_molecules();
    test_bad_queries();
    return 0;
}
