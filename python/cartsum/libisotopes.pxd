# The library's declarations that _spectrum.pyx uses. The headers document them.

from libc.stdint cimport uint32_t, uint64_t

from cartsum.libcartsum cimport cartsum_error, cartsum_options, cartsum_status


cdef extern from "base/chemistry.h" nogil:
    const double CS_DEFAULT_COVERAGE
    enum: CS_IN_TABLE, CS_IN_FIXED
    uint32_t cs_label_rank(const char *label)
    const char *cs_heading_fault(const char *heading)

cdef extern from "cartsum/isotopes.h" nogil:
    enum: CARTSUM_MAX_ATOMS

    ctypedef struct cartsum_isotope:
        const char *element
        uint32_t mass_number
        double mass
        double abundance

    ctypedef enum cartsum_analyzer:
        CARTSUM_TOF
        CARTSUM_ORBITRAP
        CARTSUM_FT_ICR

    ctypedef struct cartsum_instrument:
        size_t size
        double resolution
        double resolution_at
        cartsum_analyzer analyzer

    ctypedef struct cartsum_molecule:
        size_t size
        const char *formula
        const char *adduct
        const cartsum_isotope *table
        size_t table_length
        int charge
        int peptide
        int aggregate
        int counts
        const char *fixed
        const cartsum_instrument *instrument

    ctypedef enum cartsum_peak_query:
        CARTSUM_PEAKS_TOP
        CARTSUM_PEAKS_COVERAGE
        CARTSUM_PEAKS_THRESHOLD

    ctypedef enum cartsum_peak_order:
        CARTSUM_PEAKS_BY_PROBABILITY
        CARTSUM_PEAKS_BY_MASS
        CARTSUM_PEAKS_UNSORTED

    ctypedef struct cartsum_spectrum

    cartsum_status cartsum_spectrum_open(
        const cartsum_molecule *molecule, const cartsum_options *options,
        cartsum_spectrum **spectrum, cartsum_error *error)
    void cartsum_spectrum_close(cartsum_spectrum *spectrum)
    cartsum_status cartsum_spectrum_count(
        cartsum_spectrum *spectrum, cartsum_peak_query query, double value, size_t *count,
        cartsum_error *error)
    cartsum_status cartsum_spectrum_page(
        cartsum_spectrum *spectrum, uint64_t skip, size_t k, cartsum_peak_order order,
        double *masses, double *probabilities, uint32_t *counts, size_t *written,
        cartsum_error *error)
    size_t cartsum_spectrum_label_count(const cartsum_spectrum *spectrum)
    const char *cartsum_spectrum_label(const cartsum_spectrum *spectrum, size_t column)
    const char *cartsum_spectrum_formula(const cartsum_spectrum *spectrum)
    const char *cartsum_spectrum_notice(const cartsum_spectrum *spectrum)
    int cartsum_spectrum_charge(const cartsum_spectrum *spectrum)
    double cartsum_spectrum_monoisotopic_mass(const cartsum_spectrum *spectrum)
    double cartsum_spectrum_average_mass(const cartsum_spectrum *spectrum)

    ctypedef struct cartsum_grid:
        double first, step
        size_t count

    cartsum_status cartsum_profile_grid(
        const cartsum_instrument *instrument, const double *masses, size_t count,
        const cartsum_options *options, cartsum_grid *grid, cartsum_error *error)
    cartsum_status cartsum_profile(
        const cartsum_instrument *instrument, const double *masses, const double *heights,
        size_t count, const double *points, size_t point_count, const cartsum_options *options,
        double *intensities, cartsum_error *error)

    ctypedef struct cartsum_molecule_list:
        size_t size, count
        const char **formulas
        const char **adducts
        const int *charges
        const int *peptides
        cartsum_peak_query query
        double value
        cartsum_peak_order order
        int skip_bad

    ctypedef struct cartsum_patterns:
        size_t count
        size_t *offsets
        double *masses
        double *probabilities
        double *monoisotopic_masses
        double *average_masses
        int *charges
        const char **formulas
        const char **notices
        const char **errors
        size_t *label_counts
        const char ***labels
        uint32_t **counts

    cartsum_status cartsum_patterns_make(
        const cartsum_molecule *shared, const cartsum_molecule_list *molecules,
        const cartsum_options *options, cartsum_patterns **patterns, cartsum_error *error)
    void cartsum_patterns_free(cartsum_patterns *patterns)
