/* Comparing a table's own masses with ours. A file that leaves out a fixed modification reads
 * without any error, so this is the only thing that can show it. The cause of a disagreement is
 * found by trial: each likely one is tried on some of the rows that disagree. */
#include <math.h>
#include <stdlib.h>

#include "core/memory.h"
#include "isotopes/list_inside.h"
#include "read/numeral.h"

static const double proton_mass = 1.007276467;

/* Programs differ by this much in their atomic masses and their rounding. */
static const double min_tolerance = 0.001, relative_tolerance = 1e-6;

/* An instrument's error is within this fraction, and a modification's mass seldom is. */
static const double measured_tolerance = 50e-6;

typedef struct listed_mass {
    double value, tolerance;
} listed_mass;

typedef struct disagreement {
    size_t row;
    cartsum_molecule molecule;
    listed_mass listed;
    double ours;
} disagreement;

struct mass_check {
    list_columns columns;
    size_t compared, disagreeing;
    disagreement samples[MAX_MASS_SAMPLES];
};

mass_check *open_mass_check(const list_columns *columns) {
    mass_check *check = allocate(1, sizeof *check);
    check->columns = *columns;
    return check;
}

static bool agrees(listed_mass listed, double ours) {
    return fabs(listed.value - ours) <= listed.tolerance;
}

static bool scan_mass(text cell, decimal_mark mark, listed_mass *listed) {
    numeral spelled;
    if (!scan_numeral(cell, mark, &spelled) || !numeral_real(&spelled, &listed->value))
        return false;
    double last_place = pow(10, -numeral_scale(&spelled));
    listed->tolerance = fmax(fmax(min_tolerance, last_place), relative_tolerance * listed->value);
    return listed->value > 0 && isfinite(listed->value);
}

/* What the column should hold for this molecule, or NaN if it can't be read. */
static double calculate(const mass_check *check, cartsum_molecule molecule, bool average) {
    if (!check->columns.mass_is_mz) molecule.adduct = NULL, molecule.charge = 0;
    cartsum_spectrum *spectrum = NULL;
    if (cartsum_spectrum_open(&molecule, NULL, &spectrum, NULL) != CARTSUM_OK) return NAN;
    double mass = average ? cartsum_spectrum_average_mass(spectrum)
                          : cartsum_spectrum_monoisotopic_mass(spectrum);
    int charge = cartsum_spectrum_charge(spectrum);
    cartsum_spectrum_close(spectrum);
    if (check->columns.mass_is_mz || charge == 0) return mass;
    return mass * abs(charge) - (molecule.peptide ? charge * proton_mass : 0);
}

/* The same from the ion's m/z, where that is enough. */
static double expected(const mass_check *check, const cartsum_molecule *molecule, double mz,
                       int charge) {
    if (check->columns.mass_is_mz || charge == 0) return mz;
    if (molecule->peptide && !molecule->adduct) return mz * abs(charge) - charge * proton_mass;
    return calculate(check, *molecule, false);
}

void compare_mass(mass_check *check, size_t row, const cartsum_molecule *molecule,
                  double monoisotopic_mz, int charge) {
    text cell = table_cell(check->columns.table, row, check->columns.mass);
    listed_mass listed;
    listed_mass with_comma;
    bool has_point = scan_mass(cell, DECIMAL_POINT, &listed);
    bool has_comma = has_any(cell, ",") && scan_mass(cell, DECIMAL_COMMA, &with_comma);
    if (!has_point && !has_comma) return;
    double ours = expected(check, molecule, monoisotopic_mz, charge);
    if (has_comma && !(has_point && agrees(listed, ours))) listed = with_comma;
    check->compared++;
    /* Some libraries call an ion's m/z its exact mass. */
    if (agrees(listed, ours) || agrees(listed, monoisotopic_mz)) return;
    if (check->disagreeing < MAX_MASS_SAMPLES) {
        check->samples[check->disagreeing] = (disagreement){row, *molecule, listed, ours};
    }
    check->disagreeing++;
}

/* ---- The likely cause ---- */

typedef enum remedy_kind { ADD_FIXED, DROP_FIXED, ADD_ADDUCT, AVERAGE, MEASURED } remedy_kind;

typedef struct remedy {
    remedy_kind kind;
    const char *argument, *advice;
} remedy;

#define FIXED(names)                                                                               \
    { ADD_FIXED, names, "the file seems to leave out a fixed modification, so add --fixed " names }
#define LABELS(names) FIXED(names), FIXED(names ",Carbamidomethyl@C")
#define ADDUCT(name)                                                                               \
    { ADD_ADDUCT, name, "they agree with --adduct '" name "'" }

/* Of those that explain as many rows, the first is named. */
static const remedy remedies[] = {
    FIXED("Carbamidomethyl@C"),
    FIXED("Methylthio@C"),
    FIXED("Carboxymethyl@C"),
    FIXED("Propionamide@C"),
    FIXED("Nethylmaleimide@C"),
    LABELS("TMT6plex@K,N-term"),
    LABELS("TMTpro@K,N-term"),
    LABELS("iTRAQ4plex@K,N-term"),
    LABELS("iTRAQ8plex@K,N-term"),
    LABELS("Lys8@K,Arg10@R"),
    {DROP_FIXED, NULL, "they agree without --fixed"},
    ADDUCT("[M+H]+"),
    ADDUCT("[M-H]-"),
    ADDUCT("[M+Na]+"),
    ADDUCT("[M+NH4]+"),
    {MEASURED, NULL, "the differences are small, so the column may be measured, not calculated"},
    {AVERAGE, NULL, "the column seems to hold average masses, not monoisotopic ones"},
};

static bool explains(const mass_check *check, const remedy *tried, const disagreement *row) {
    cartsum_molecule molecule = row->molecule;
    listed_mass listed = row->listed;
    switch (tried->kind) {
    case ADD_FIXED:
        if (!molecule.peptide) return false;
        molecule.fixed = molecule.fixed && *molecule.fixed
                             ? formatted("%s,%s", molecule.fixed, tried->argument)
                             : tried->argument;
        break;
    case DROP_FIXED:
        molecule.fixed = NULL;
        break;
    case ADD_ADDUCT:
        if (molecule.adduct) return false;
        molecule.adduct = tried->argument;
        break;
    case MEASURED:
        return fabs(listed.value - row->ours) <= measured_tolerance * row->ours;
    /* Tables of atomic weights differ in about the fifth digit. */
    case AVERAGE:
        listed.tolerance += measured_tolerance * listed.value;
        break;
    }
    return agrees(listed, calculate(check, molecule, tried->kind == AVERAGE));
}

static const char *likely_cause(const mass_check *check) {
    size_t samples = min_size(check->disagreeing, MAX_MASS_SAMPLES);
    const char *advice = check->columns.peptide
                             ? "the file may leave out a modification, which --fixed can add"
                             : "the formula, adduct or charge may not be the one meant";
    size_t max_explained = (samples - 1) / 2;
    for (size_t i = 0; i < sizeof remedies / sizeof *remedies; i++) {
        size_t explained = 0;
        for (size_t j = 0; j < samples; j++)
            explained += explains(check, &remedies[i], &check->samples[j]);
        if (explained > max_explained) advice = remedies[i].advice, max_explained = explained;
    }
    return advice;
}

void report_disagreements(const mass_check *check) {
    const table *t = check->columns.table;
    const char *heading = quoted(list_heading(&check->columns, check->columns.mass));
    if (check->disagreeing == 0) {
        if (check->compared > 0 && is_verbose()) {
            notice("%s: every row agrees with its %s", table_name(t), heading);
        }
        return;
    }
    const disagreement *first = &check->samples[0];
    notice(
        "%zu of %zu rows disagree with the file's own %s, first at %s (%.4f there, %.4f here); %s",
        check->disagreeing, check->compared, heading, cell_place(t, first->row, NO_COLUMN),
        first->listed.value, first->ours, likely_cause(check));
}
