"""A handle on <cartsum/isotopes.h>, which documents it."""

cimport cython
cimport numpy as cnp
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from cartsum._call cimport Call, new_call, new_matrix
from cartsum.libcartsum cimport cartsum_error, cartsum_options, cartsum_status

cnp.import_array()

cdef extern from "cartsum/isotopes.h" nogil:
    ctypedef struct cartsum_isotope:
        const char *element
        uint32_t mass_number
        double mass
        double abundance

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
    int cartsum_spectrum_charge(const cartsum_spectrum *spectrum)
    double cartsum_spectrum_monoisotopic_mass(const cartsum_spectrum *spectrum)
    double cartsum_spectrum_average_mass(const cartsum_spectrum *spectrum)

QUERIES = {
    "k": CARTSUM_PEAKS_TOP,
    "coverage": CARTSUM_PEAKS_COVERAGE,
    "threshold": CARTSUM_PEAKS_THRESHOLD,
}
ORDERS = {
    "probability": CARTSUM_PEAKS_BY_PROBABILITY,
    "mass": CARTSUM_PEAKS_BY_MASS,
    None: CARTSUM_PEAKS_UNSORTED,
}


@cython.auto_pickle(False)
cdef class Spectrum:
    cdef cartsum_spectrum *handle
    cdef Call call
    cdef tuple facts

    def __cinit__(self, bytes formula, bytes adduct, list table, int charge, bint peptide,
                  bint aggregate, bint counts, threads, max_memory):
        cdef cartsum_molecule molecule
        cdef cartsum_status status
        self.call = new_call(threads, max_memory)
        memset(&molecule, 0, sizeof(molecule))
        molecule.size = sizeof(molecule)
        molecule.formula = formula
        if adduct is not None:
            molecule.adduct = adduct
        molecule.charge = charge
        molecule.peptide = peptide
        molecule.aggregate = aggregate
        molecule.counts = counts
        cdef cartsum_isotope *rows = <cartsum_isotope *>PyMem_Malloc(len(table) * sizeof(rows[0]))
        if rows == NULL:
            raise MemoryError("out of memory for the table")
        try:
            for i, (element, mass_number, mass, abundance) in enumerate(table):
                rows[i] = cartsum_isotope(<bytes>element, mass_number, mass, abundance)
            molecule.table = rows
            molecule.table_length = len(table)
            with nogil:
                status = cartsum_spectrum_open(
                    &molecule, &self.call.options, &self.handle, &self.call.error)
        finally:
            PyMem_Free(rows)
        self.call.check(status)
        self.facts = (
            tuple([
                cartsum_spectrum_label(self.handle, column).decode()
                for column in range(cartsum_spectrum_label_count(self.handle))
            ]),
            cartsum_spectrum_formula(self.handle).decode(),
            cartsum_spectrum_charge(self.handle),
            cartsum_spectrum_monoisotopic_mass(self.handle),
            cartsum_spectrum_average_mass(self.handle),
        )

    def __dealloc__(self):
        cartsum_spectrum_close(self.handle)

    def count(self, str query, double value):
        cdef cartsum_peak_query code = QUERIES[query]
        cdef size_t count
        cdef cartsum_status status
        with nogil:
            status = cartsum_spectrum_count(self.handle, code, value, &count, &self.call.error)
        self.call.check(status)
        return count

    def page(self, uint64_t skip, size_t k, sort):
        """The fields of a Peaks."""
        cdef cartsum_peak_order order = ORDERS[sort]
        cdef size_t width = cartsum_spectrum_label_count(self.handle)
        self.call.afford(k * (16.0 + 4.0 * width))
        # One block for both reaches the size at which NumPy asks for huge pages twice as soon.
        cdef cnp.ndarray both = new_matrix(2, k, cnp.NPY_FLOAT64)
        cdef double *masses = <double *>cnp.PyArray_DATA(both)
        cdef cnp.ndarray counts = new_matrix(k, width, cnp.NPY_INT32) if width else None
        cdef uint32_t *rows = <uint32_t *>cnp.PyArray_DATA(counts) if width else NULL
        cdef size_t written
        cdef cartsum_status status
        with nogil:
            status = cartsum_spectrum_page(
                self.handle, skip, k, order, masses, masses + k, rows, &written, &self.call.error)
        self.call.check(status)
        if written < k:
            both = both[:, :written].copy()
            counts = counts[:written].copy() if width else None
        return (both[0], both[1], counts) + self.facts
