"""One molecule's peaks and profile, through <cartsum/isotopes.h>, which documents them."""

cimport cython
cimport numpy as cnp
from cpython.object cimport PyObject_GenericSetAttr
from libc.stdint cimport uint32_t, uint64_t

from cartsum._call cimport Call, new_call, new_matrix, new_vector
from cartsum._float_mode cimport callers_mode, enter_default_mode, leave_default_mode
from cartsum._molecule cimport (
    CARTSUM_PEAKS_BY_PROBABILITY,
    Molecule,
    add_instrument,
    cartsum_instrument,
    cartsum_molecule,
    cartsum_peak_order,
    cartsum_peak_query,
    peak_request,
    read_instrument,
    read_molecule,
    read_request,
)
from cartsum.libcartsum cimport cartsum_error, cartsum_options, cartsum_status

import warnings

import numpy as np

cnp.import_array()

cdef extern from "Python.h":
    object PyType_GenericNew(type kind, void *arguments, void *keywords)

cdef extern from "cartsum/isotopes.h" nogil:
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

# From here on, one block for masses and probabilities is worth the two views that it needs: it
# reaches the size at which NumPy asks for huge pages twice as soon.
cdef size_t PEAKS_IN_ONE_BLOCK = 1 << 16


@cython.final
@cython.no_gc
@cython.freelist(2)
@cython.auto_pickle(False)
cdef class Spectrum:
    """A molecule's peaks, which it gives page by page as instances of `peaks_type`."""

    cdef cartsum_spectrum *handle
    cdef Call call
    cdef type peaks_type
    cdef size_t count  # of the peaks that the request takes
    cdef uint64_t done

    def __dealloc__(self):
        cartsum_spectrum_close(self.handle)

    cdef int open(self, Molecule molecule, peak_request request) except -1:
        cdef cartsum_status status
        with nogil:
            status = cartsum_spectrum_open(
                &molecule.fields, &self.call.options, &self.handle, &self.call.error)
            if not status:
                status = cartsum_spectrum_count(
                    self.handle, request.query, request.value, &self.count, &self.call.error)
        return self.call.check(status)

    cdef int warn(self) except -1:
        cdef const char *notice = cartsum_spectrum_notice(self.handle)
        if notice != NULL:
            warnings.warn(notice.decode(), stacklevel=2)  # compiled code has no frame of its own
        return 0

    cdef object next_page(self, cartsum_peak_order order):
        cdef size_t k = self.count
        cdef size_t width = cartsum_spectrum_label_count(self.handle)
        cdef cnp.ndarray masses, probabilities
        self.call.afford(k * (16.0 + 4.0 * width))
        if k < PEAKS_IN_ONE_BLOCK:
            masses = new_vector(k, cnp.NPY_FLOAT64)
            probabilities = new_vector(k, cnp.NPY_FLOAT64)
        else:
            masses, probabilities = new_matrix(2, k, cnp.NPY_FLOAT64)
        cdef cnp.ndarray counts = new_matrix(k, width, cnp.NPY_INT32) if width else None
        cdef uint32_t *rows = <uint32_t *>cnp.PyArray_DATA(counts) if width else NULL
        cdef size_t written
        cdef cartsum_status status
        with nogil:
            status = cartsum_spectrum_page(
                self.handle, self.done, k, order, <double *>cnp.PyArray_DATA(masses),
                <double *>cnp.PyArray_DATA(probabilities), rows, &written, &self.call.error)
        self.call.check(status)
        self.done += written
        if written < k:
            masses, probabilities = masses[:written].copy(), probabilities[:written].copy()
            counts = counts[:written].copy() if width else None
        return self.new_peaks(masses, probabilities, counts, width)

    cdef object new_peaks(self, masses, probabilities, counts, size_t width):
        """A frozen dataclass's own __init__ would take as long as all the rest of a small call."""
        cdef cartsum_spectrum *handle = self.handle
        labels = ()
        if width:
            labels = tuple([cartsum_spectrum_label(handle, i).decode() for i in range(width)])
        peaks = PyType_GenericNew(self.peaks_type, NULL, NULL)
        PyObject_GenericSetAttr(peaks, "masses", masses)
        PyObject_GenericSetAttr(peaks, "probabilities", probabilities)
        PyObject_GenericSetAttr(peaks, "counts", counts)
        PyObject_GenericSetAttr(peaks, "labels", labels)
        PyObject_GenericSetAttr(peaks, "formula", cartsum_spectrum_formula(handle).decode("ascii"))
        PyObject_GenericSetAttr(peaks, "charge", cartsum_spectrum_charge(handle))
        PyObject_GenericSetAttr(
            peaks, "monoisotopic_mass", cartsum_spectrum_monoisotopic_mass(handle))
        PyObject_GenericSetAttr(peaks, "average_mass", cartsum_spectrum_average_mass(handle))
        return peaks

    def next_batch(self):
        """The next peaks of a stream, which are none at its end."""
        return self.next_page(CARTSUM_PEAKS_BY_PROBABILITY)


def find_peaks(type peaks_type, bint stream, formula, k, coverage, threshold, sort, charge, adduct,
               peptide, aggregate, counts, fixed, table, resolution, resolution_at, analyzer,
               threads, max_memory, /):
    """The peaks, or for a stream the Spectrum that gives k of them at a time."""
    cdef Spectrum spectrum = Spectrum.__new__(Spectrum)
    cdef Molecule molecule
    cdef peak_request request
    cdef callers_mode outer = enter_default_mode()
    try:
        request = read_request(k, coverage, threshold, sort)
        molecule = read_molecule(formula, charge, adduct, peptide, aggregate, counts, fixed, table)
        add_instrument(molecule, resolution, resolution_at, analyzer)
        spectrum.call = new_call(threads, max_memory)
        spectrum.peaks_type = peaks_type
        spectrum.open(molecule, request)
        found = spectrum if stream else spectrum.next_page(request.order)
    finally:
        leave_default_mode(outer)
    spectrum.warn()
    return found


cdef const double *doubles(cnp.ndarray values) noexcept nogil:
    return <const double *>cnp.PyArray_DATA(values)


def draw_profile(cnp.ndarray masses, cnp.ndarray heights, cnp.ndarray points, resolution,
                 resolution_at, analyzer, max_memory):
    """The arrays are contiguous float64 vectors, the first two of one length; points may be None."""
    cdef cartsum_instrument instrument = read_instrument(resolution, resolution_at, analyzer)
    cdef Call call = new_call(None, max_memory)
    cdef size_t count = len(masses)
    cdef cartsum_grid grid
    cdef cartsum_status status
    if points is None:
        call.check(cartsum_profile_grid(
            &instrument, doubles(masses), count, &call.options, &grid, &call.error))
        call.afford(16.0 * grid.count)
        points = np.arange(grid.count, dtype=np.float64)
        points *= grid.step
        points += grid.first
    cdef size_t point_count = len(points)
    cdef cnp.ndarray intensities = new_vector(point_count, cnp.NPY_FLOAT64)
    with nogil:
        status = cartsum_profile(
            &instrument, doubles(masses), doubles(heights), count, doubles(points), point_count,
            &call.options, <double *>cnp.PyArray_DATA(intensities), &call.error)
    call.check(status)
    return points, intensities
