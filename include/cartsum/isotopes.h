/* Isotopic fine structure: the most probable isotopologues of a molecule (docs/isotopes.md).
 *
 * Open a spectrum, ask how many peaks a query takes, then have them written to your own buffers.
 * A spectrum's peaks have one order, most probable first, so pages join up exactly, ties included,
 * and reading one page after another is a stream. For many molecules, cartsum_patterns_make gives
 * the same peaks in one call, on all threads. */
#ifndef CARTSUM_ISOTOPES_H
#define CARTSUM_ISOTOPES_H

#include <cartsum/cartsum.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CARTSUM_MAX_ATOMS 1000000000      /* of one element */
#define CARTSUM_MAX_FORMULA_BYTES 1000000 /* in a formula, sequence or adduct */
#define CARTSUM_MAX_NESTING 100           /* brackets inside brackets */
#define CARTSUM_MAX_ISOTOPES 32           /* of one element in a table */

#define CARTSUM_MAX_RESOLUTION 1e9

/* One row of a table. Give the mass number, the mass or both. */
typedef struct cartsum_isotope {
    const char *element;  /* its symbol, such as "C" */
    uint32_t mass_number; /* 0 means the mass, rounded */
    double mass;          /* in daltons; 0 means NIST's */
    double abundance;     /* from 0 to 1 */
} cartsum_isotope;

/* How an instrument's resolution changes with m/z. */
typedef enum cartsum_analyzer {
    CARTSUM_TOF = 0,      /* not at all */
    CARTSUM_ORBITRAP = 1, /* as one over its square root */
    CARTSUM_FT_ICR = 2    /* as one over it */
} cartsum_analyzer;

/* An instrument sees each peak as a Gaussian. Start from CARTSUM_INSTRUMENT_INIT. */
typedef struct cartsum_instrument {
    size_t size;          /* sizeof(cartsum_instrument) */
    double resolution;    /* m/z over the full width at half maximum; 1 or more */
    double resolution_at; /* the m/z where that holds; 0 means 200, or 400 for FT-ICR */
    cartsum_analyzer analyzer;
} cartsum_instrument;

/* clang-format off */
#define CARTSUM_INSTRUMENT_INIT {sizeof(cartsum_instrument), 0, 0, CARTSUM_TOF}
/* clang-format on */

/* Start from CARTSUM_MOLECULE_INIT. Zero is the default of every field after `formula`. Later
 * releases only add fields at the end. */
typedef struct cartsum_molecule {
    size_t size;         /* sizeof(cartsum_molecule) */
    const char *formula; /* UTF-8, such as "CuSO4.5H2O" or "[SO4]2-" */
    const char *adduct;  /* such as "[M+2H]2+" */
    /* Each element that the rows name has these isotopes in place of its natural ones. */
    const cartsum_isotope *table;
    size_t table_length;
    int charge;    /* takes electrons from a formula, but adds protons to a sequence */
    int peptide;   /* nonzero: `formula` is a sequence, such as "PEPM[Oxidation]K/2" */
    int aggregate; /* nonzero: one peak for each nominal mass, at its centroid */
    int counts;    /* nonzero: keep each peak's isotope counts; not with `aggregate` */
    /* Modifications that sequences leave out, such as "Carbamidomethyl@C,TMT6plex@K,N-term". */
    const char *fixed;
    /* The peaks are then the centroids of what it sees; not with `aggregate` or `counts`. */
    const cartsum_instrument *instrument;
} cartsum_molecule;

/* clang-format off */
#define CARTSUM_MOLECULE_INIT {sizeof(cartsum_molecule), NULL, NULL, NULL, 0, 0, 0, 0, 0, NULL, NULL}
/* clang-format on */

typedef enum cartsum_peak_query {
    CARTSUM_PEAKS_TOP = 0,      /* the given number of peaks, or all if there are fewer */
    CARTSUM_PEAKS_COVERAGE = 1, /* the fewest whose probabilities reach a total in (0, 1] */
    CARTSUM_PEAKS_THRESHOLD = 2 /* all that reach a fraction, in [0, 1], of the tallest */
} cartsum_peak_query;

typedef enum cartsum_peak_order {
    CARTSUM_PEAKS_BY_PROBABILITY = 0, /* most probable first */
    CARTSUM_PEAKS_BY_MASS = 1,        /* lightest first */
    CARTSUM_PEAKS_UNSORTED = 2        /* the fastest */
} cartsum_peak_order;

/* A molecule's peaks, with the work done on them so far. One thread at a time may use a spectrum.
 * After any failure but CARTSUM_BAD_ARGUMENT, every later query fails the same way. */
typedef struct cartsum_spectrum cartsum_spectrum;

/* Reads the molecule and sets *spectrum, to NULL on failure. Nothing that the arguments point to
 * is kept. Of the options, threads, memory_limit, allocator and progress apply.
 * For CARTSUM_BAD_INPUT, error->array is 0 for the formula, 1 for the adduct, 2 for the table and
 * 3 for the fixed modifications. error->position is a byte of the text or a row of the table. */
CARTSUM_API cartsum_status cartsum_spectrum_open(const cartsum_molecule *molecule,
                                                 const cartsum_options *options,
                                                 cartsum_spectrum **spectrum, cartsum_error *error);

/* Frees a spectrum in any state. NULL is allowed. */
CARTSUM_API void cartsum_spectrum_close(cartsum_spectrum *spectrum);

/* How many peaks a query takes; that many from cartsum_spectrum_page lists them. It fails with
 * CARTSUM_MEMORY_LIMIT, early, when buffers for them would not fit under the memory limit. */
CARTSUM_API cartsum_status cartsum_spectrum_count(cartsum_spectrum *spectrum,
                                                  cartsum_peak_query query, double value,
                                                  size_t *count, cartsum_error *error);

/* Writes the peaks of ranks skip + 1 to skip + k, or as many of them as exist, in the given order,
 * and sets *written (unless it is NULL) to their number. `masses` (m/z for an ion) and
 * `probabilities` have room for that number. `counts` is NULL, or has room for as many rows with
 * one count for each label. After a failure *written is 0 and the buffers' contents are
 * unspecified. Pages of a few thousand peaks or more cost the least for each peak. */
CARTSUM_API cartsum_status cartsum_spectrum_page(cartsum_spectrum *spectrum, uint64_t skip,
                                                 size_t k, cartsum_peak_order order, double *masses,
                                                 double *probabilities, uint32_t *counts,
                                                 size_t *written, cartsum_error *error);

/* For a molecule with an instrument: writes the profile that its centroids are taken from, that of
 * the whole fine structure however large, at each of `points`. The rest is as for cartsum_profile.
 */
CARTSUM_API cartsum_status cartsum_spectrum_profile(cartsum_spectrum *spectrum,
                                                    const double *points, size_t point_count,
                                                    double *intensities, cartsum_error *error);

/* ---- Facts about an open spectrum. Its text lasts until it is closed. ---- */

/* The columns of `counts`, such as "13C"; there are none unless molecule.counts was set.
 * A column past the last has the label NULL. */
CARTSUM_API size_t cartsum_spectrum_label_count(const cartsum_spectrum *spectrum);
CARTSUM_API const char *cartsum_spectrum_label(const cartsum_spectrum *spectrum, size_t column);

/* The atoms, an adduct's included, in Hill order and without the charge: "C5[13C]H13O6". */
CARTSUM_API const char *cartsum_spectrum_formula(const cartsum_spectrum *spectrum);

/* NULL, or a sentence that a user should see, such as that the atoms of a mass shift are unknown.
 */
CARTSUM_API const char *cartsum_spectrum_notice(const cartsum_spectrum *spectrum);

CARTSUM_API int cartsum_spectrum_charge(const cartsum_spectrum *spectrum);

/* The mass with each element's most abundant isotope, and the mean mass. Both are m/z for an ion.
 */
CARTSUM_API double cartsum_spectrum_monoisotopic_mass(const cartsum_spectrum *spectrum);
CARTSUM_API double cartsum_spectrum_average_mass(const cartsum_spectrum *spectrum);

/* ---- Many molecules ---- */

/* Start from CARTSUM_MOLECULE_LIST_INIT, which asks for a coverage of 0.999 by probability. */
typedef struct cartsum_molecule_list {
    size_t size; /* sizeof(cartsum_molecule_list) */
    size_t count;
    const char *const *formulas;
    /* Each of these is NULL, or has one for each formula in place of the shared molecule's. */
    const char *const *adducts; /* NULL for no adduct */
    const int *charges;
    const int *peptides;

    double value; /* of the query */
    cartsum_peak_query query;
    cartsum_peak_order order;
    int skip_bad;   /* nonzero: a molecule that can't be read gets an error, and no peaks */
    int sizes_only; /* nonzero: count the peaks, and leave masses, probabilities and counts NULL */
} cartsum_molecule_list;

/* clang-format off */
#define CARTSUM_MOLECULE_LIST_INIT {sizeof(cartsum_molecule_list), 0, NULL, NULL, NULL, NULL, \
                                    0.999, CARTSUM_PEAKS_COVERAGE, CARTSUM_PEAKS_BY_PROBABILITY, 0, 0}
/* clang-format on */

/* The peaks of a list. Only the library makes one, and later releases add fields at the end. */
typedef struct cartsum_patterns {
    size_t count;
    size_t *offsets; /* molecule i has the peaks from offsets[i] up to offsets[i + 1] */
    double *masses, *probabilities;

    /* The facts of each molecule. One that was skipped has NaN, 0 and NULL, and an error. */
    double *monoisotopic_masses, *average_masses;
    int *charges;
    const char **formulas, **notices;
    const char **errors; /* NULL for a good molecule, or else the message */

    /* With molecule.counts, and else NULL: each molecule's columns, and its rows of counts. */
    size_t *label_counts;
    const char ***labels;
    uint32_t **counts;
} cartsum_patterns;

/* Answers one query for each molecule, with the same bits as a spectrum gives, and sets *patterns,
 * to NULL on failure. `shared` says what the molecules have in common; its formula is not used.
 * The result counts against the memory limit, twice while it is put together.
 * Of several molecules that fail, the first is reported: error->position is its place in the list.
 * Errors in shared->table and shared->fixed are as from cartsum_spectrum_open. */
CARTSUM_API cartsum_status cartsum_patterns_make(const cartsum_molecule *shared,
                                                 const cartsum_molecule_list *list,
                                                 const cartsum_options *options,
                                                 cartsum_patterns **patterns, cartsum_error *error);

/* NULL is allowed. */
CARTSUM_API void cartsum_patterns_free(cartsum_patterns *patterns);

/* ---- Profiles ---- */

/* Point i is at first + i * step. */
typedef struct cartsum_grid {
    double first, step;
    size_t count;
} cartsum_grid;

/* Chooses a grid that shows peaks at these masses, with ten points across the narrowest. It fails
 * with CARTSUM_MEMORY_LIMIT when two doubles for each point would not fit under the limit. */
CARTSUM_API cartsum_status cartsum_profile_grid(const cartsum_instrument *instrument,
                                                const double *masses, size_t count,
                                                const cartsum_options *options, cartsum_grid *grid,
                                                cartsum_error *error);

/* Writes the sum of one Gaussian for each peak, as tall as its height, at each of `points`, which
 * must not fall. The peaks may come in any order. For CARTSUM_BAD_INPUT, error->array is 0 for the
 * masses, 1 for the heights and 2 for the points. */
CARTSUM_API cartsum_status cartsum_profile(const cartsum_instrument *instrument,
                                           const double *masses, const double *heights,
                                           size_t count, const double *points, size_t point_count,
                                           const cartsum_options *options, double *intensities,
                                           cartsum_error *error);

#ifdef __cplusplus
}
#endif

#endif
