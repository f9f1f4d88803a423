from libc.stdint cimport uint32_t, uint64_t

from cartsum.libcartsum cimport cartsum_error, cartsum_options, cartsum_status


cdef extern from "cartsum/isotopes.h" nogil:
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


ctypedef struct peak_request:
    cartsum_peak_query query
    double value
    cartsum_peak_order order


# A cartsum_molecule, and all that it points to.
cdef class Molecule:
    cdef cartsum_molecule fields
    cdef cartsum_instrument instrument
    cdef cartsum_isotope *rows
    cdef object formula, adduct, fixed, table


# All of these take the user's arguments, and need the default floating-point mode.
cdef Molecule read_molecule(formula, charge, adduct, peptide, aggregate, counts, fixed, table)
cdef int add_instrument(Molecule molecule, resolution, resolution_at, analyzer) except -1
cdef cartsum_instrument read_instrument(resolution, resolution_at, analyzer) except *
cdef peak_request read_request(k, coverage, threshold, sort) except *

# The bytes of a str, which last as long as it does; NULL if it is no str, or needs encode().
cdef const char *plain_text(text) noexcept
