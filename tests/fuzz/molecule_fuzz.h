/* What the isotope fuzzers check of any molecule: it gives a message that points into its input,
 * or sound peaks. */
#ifndef TESTS_FUZZ_MOLECULE_FUZZ_H
#define TESTS_FUZZ_MOLECULE_FUZZ_H

#include <cartsum/isotopes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

/* Large molecules are slow by right, so a few milliseconds of each are enough. */
static int stop_soon(void *calls, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    return ++*(int *)calls > 2;
}

static void check_message(const cartsum_molecule *molecule, const cartsum_error *error) {
    CHECK(error->status == CARTSUM_BAD_INPUT || error->status == CARTSUM_MEMORY_LIMIT ||
          error->status == CARTSUM_CANCELLED);
    CHECK(error->message[0]);
    for (const char *at = error->message; *at; at++) CHECK((unsigned char)*at >= ' ');
    CHECK(error->array != 0 || error->position <= strlen(molecule->formula));
    CHECK(error->array != 1 || (molecule->adduct && error->position <= strlen(molecule->adduct)));
    CHECK(error->array != 2 || error->position < molecule->table_length);
    CHECK(error->array != 3 || (molecule->fixed && error->position <= strlen(molecule->fixed)));
}

/* The atoms, as the library spells them, read back as themselves. Only a mass shift is lost. */
static void check_spelling(cartsum_molecule molecule, const cartsum_spectrum *spectrum) {
    molecule.formula = cartsum_spectrum_formula(spectrum);
    molecule.adduct = NULL;
    molecule.peptide = molecule.aggregate = 0;
    molecule.charge = cartsum_spectrum_charge(spectrum);
    cartsum_spectrum *again = NULL;
    CHECK(cartsum_spectrum_open(&molecule, NULL, &again, NULL) == CARTSUM_OK);
    CHECK(strcmp(cartsum_spectrum_formula(again), molecule.formula) == 0);
    CHECK(cartsum_spectrum_notice(spectrum) ||
          cartsum_spectrum_average_mass(again) == cartsum_spectrum_average_mass(spectrum));
    cartsum_spectrum_close(again);
}

static cartsum_status check_peaks(cartsum_spectrum *spectrum, cartsum_error *error) {
    enum { PEAKS = 40 };
    double masses[PEAKS];
    double probabilities[PEAKS];
    size_t count = 0;
    cartsum_status status = cartsum_spectrum_page(spectrum, 0, PEAKS, CARTSUM_PEAKS_BY_PROBABILITY,
                                                  masses, probabilities, NULL, &count, error);
    if (status != CARTSUM_OK) return status;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        CHECK(masses[i] > 0 && isfinite(masses[i]));
        CHECK(probabilities[i] >= 0 && (i == 0 || probabilities[i] <= probabilities[i - 1]));
        sum += probabilities[i];
    }
    CHECK(sum < 1 + 1e-12 && (count == PEAKS || sum > 1 - 1e-12));
    size_t covering = 0;
    status = cartsum_spectrum_count(spectrum, CARTSUM_PEAKS_COVERAGE, 0.9, &covering, error);
    CHECK(status != CARTSUM_OK || fabs(sum - 0.9) < 1e-9 || (covering <= count) == (sum > 0.9));
    return status;
}

static void fuzz_molecule(const cartsum_molecule *molecule) {
    int calls = 0;
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = 1;
    options.memory_limit = 8 << 20;
    options.progress = stop_soon;
    options.progress_context = &calls;
    cartsum_spectrum *spectrum = NULL;
    cartsum_error error;
    cartsum_status status = cartsum_spectrum_open(molecule, &options, &spectrum, &error);
    if (status == CARTSUM_OK) {
        check_spelling(*molecule, spectrum);
        status = check_peaks(spectrum, &error);
    }
    if (status != CARTSUM_OK) check_message(molecule, &error);
    cartsum_spectrum_close(spectrum);
}

#endif
