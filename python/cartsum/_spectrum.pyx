"""The binding of <cartsum/isotopes.h>: one molecule's peaks, its profile, and a list's peaks."""

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_Clear
from cpython.object cimport PyObject_GenericSetAttr
from libc.string cimport memset, strlen

from cartsum._call cimport Call, new_call, new_matrix, new_vector, real_number, whole_number
from cartsum._float_mode cimport callers_mode, enter_default_mode, leave_default_mode
from cartsum.libcartsum cimport CARTSUM_BAD_INPUT, CARTSUM_MEMORY_LIMIT
from cartsum.libisotopes cimport *

import warnings
from numbers import Integral

import numpy as np

from cartsum._convert import is_missing
from cartsum._molecule_text import encode, encode_fixed, encode_formula, table_rows

cnp.import_array()

cdef extern from "Python.h":
    const char *PyUnicode_AsUTF8AndSize(object text, Py_ssize_t *size) noexcept
    object PyType_GenericNew(type kind, void *arguments, void *keywords)

MAX_CHARGE = CARTSUM_MAX_ATOMS
cdef dict ANALYZERS = {"tof": CARTSUM_TOF, "orbitrap": CARTSUM_ORBITRAP, "ft-icr": CARTSUM_FT_ICR}

# From here on, one block for masses and probabilities is worth the two views that it needs: it
# reaches the size at which NumPy asks for huge pages twice as soon.
cdef size_t PEAKS_IN_ONE_BLOCK = 1 << 16


# ---- The user's arguments. Reading them needs the default floating-point mode. ----

@cython.no_gc
@cython.freelist(2)
@cython.auto_pickle(False)
cdef class Molecule:
    """A cartsum_molecule, and all that it points to."""

    cdef cartsum_molecule fields
    cdef cartsum_instrument instrument
    cdef object formula, adduct, fixed, table, rows


cdef const char *plain_text(text) noexcept:
    """The bytes of a str, which last as long as it does; NULL if it is none, or needs encode()."""
    cdef Py_ssize_t size
    if not isinstance(text, str):
        return NULL
    cdef const char *utf8 = PyUnicode_AsUTF8AndSize(text, &size)
    if utf8 == NULL:
        PyErr_Clear()
        return NULL
    return utf8 if strlen(utf8) == <size_t>size else NULL


cdef int add_table(Molecule molecule, table) except -1:
    molecule.table = table_rows(table)
    molecule.fields.table_length = len(molecule.table)
    molecule.rows = new_vector(len(molecule.table) * sizeof(cartsum_isotope), cnp.NPY_UINT8)
    cdef cartsum_isotope *rows = <cartsum_isotope *>cnp.PyArray_DATA(molecule.rows)
    for i, (element, mass_number, mass, abundance) in enumerate(molecule.table):
        rows[i] = cartsum_isotope(<bytes>element, mass_number, mass, abundance)
    molecule.fields.table = rows
    return 0


cdef cartsum_instrument read_instrument(resolution, resolution_at, analyzer) except *:
    cdef cartsum_instrument instrument
    code = ANALYZERS.get(analyzer.lower()) if isinstance(analyzer, str) else None
    if code is None:
        raise ValueError(f"analyzer must be 'tof', 'orbitrap' or 'ft-icr', not {analyzer!r}")
    instrument.size = sizeof(cartsum_instrument)
    instrument.analyzer = code
    instrument.resolution = real_number(resolution, "resolution")
    instrument.resolution_at = 0
    if resolution_at is not None:
        instrument.resolution_at = real_number(resolution_at, "resolution_at")
        if instrument.resolution_at == 0:  # the library would take it for its default
            raise ValueError("resolution_at must be an m/z of 1 or more, not 0")
    return instrument


cdef Molecule read_molecule(formula, charge, adduct, peptide, aggregate, counts, fixed, table,
                            resolution, resolution_at, analyzer):
    cdef Molecule molecule = Molecule.__new__(Molecule)  # zeroed, which is every field's default
    cdef cartsum_molecule *fields = &molecule.fields
    fields.size = sizeof(cartsum_molecule)
    molecule.formula = formula
    fields.formula = plain_text(formula)
    if fields.formula == NULL:
        molecule.formula = encode_formula(formula)
        fields.formula = <bytes>molecule.formula
    fields.peptide = bool(peptide) and isinstance(formula, str)
    if adduct is not None:
        molecule.adduct = adduct
        fields.adduct = plain_text(adduct)
        if fields.adduct == NULL:
            molecule.adduct = encode(adduct, "adduct")
            fields.adduct = <bytes>molecule.adduct
    if fixed is not None:
        molecule.fixed = encode_fixed(fixed)
        if molecule.fixed is not None:
            fields.fixed = <bytes>molecule.fixed
    if table is not None:
        add_table(molecule, table)
    if charge is not None:
        if type(charge) is not int and not isinstance(charge, Integral):
            raise TypeError(f"charge must be an int, not {type(charge).__name__}")
        if abs(int(charge)) > CARTSUM_MAX_ATOMS:
            raise ValueError(f"charge is past the limit of {MAX_CHARGE} either way")
        fields.charge = charge
    fields.aggregate = <bint>aggregate
    fields.counts = <bint>counts
    if resolution is not None:
        molecule.instrument = read_instrument(resolution, resolution_at, analyzer)
        fields.instrument = &molecule.instrument
    elif resolution_at is not None or analyzer != "tof":
        raise ValueError("resolution_at and analyzer need a resolution")
    return molecule


cdef cartsum_molecule_list read_request(k, coverage, threshold, sort) except *:
    """The request for a list, without its molecules. It serves a single molecule too."""
    cdef cartsum_molecule_list request
    memset(&request, 0, sizeof(request))
    request.size = sizeof(request)
    request.query, request.value = CARTSUM_PEAKS_COVERAGE, CS_DEFAULT_COVERAGE
    if (k is not None) + (coverage is not None) + (threshold is not None) > 1:
        raise ValueError("give only one of k, coverage and threshold")
    if k is not None:
        request.query = CARTSUM_PEAKS_TOP
        request.value = whole_number(k, "k", 0)
    elif threshold is not None:
        request.query = CARTSUM_PEAKS_THRESHOLD
        request.value = real_number(threshold, "threshold")
    elif coverage is not None:
        request.value = real_number(coverage, "coverage")
    if sort is None:
        request.order = CARTSUM_PEAKS_UNSORTED
    elif sort == "mass":
        request.order = CARTSUM_PEAKS_BY_MASS
    elif sort != "probability":  # which is 0
        raise ValueError(f"sort must be 'probability', 'mass' or None, not {sort!r}")
    return request


# ---- One molecule ----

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

    cdef int open(self, Molecule molecule, cartsum_molecule_list request) except -1:
        cdef cartsum_status status
        with nogil:
            status = cartsum_spectrum_open(
                &molecule.fields, &self.call.options, &self.handle, &self.call.error)
            if not status:
                status = cartsum_spectrum_count(
                    self.handle, request.query, request.value, &self.count, &self.call.error)
        return self.call.check(status)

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
    cdef cartsum_molecule_list request
    cdef callers_mode outer = enter_default_mode()
    try:
        request = read_request(k, coverage, threshold, sort)
        molecule = read_molecule(formula, charge, adduct, peptide, aggregate, counts, fixed, table,
                                 resolution, resolution_at, analyzer)
        spectrum.call = new_call(threads, max_memory)
        spectrum.peaks_type = peaks_type
        spectrum.open(molecule, request)
        found = spectrum if stream else spectrum.next_page(request.order)
    finally:
        leave_default_mode(outer)
    cdef const char *notice = cartsum_spectrum_notice(spectrum.handle)
    if notice != NULL:
        warnings.warn(notice.decode(), stacklevel=2)  # compiled code has no frame of its own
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


# ---- Lists ----

def label_rank(str label):
    return cs_label_rank(label.encode())


def check_heading(str heading):
    cdef bytes small = encode(heading.lower(), "heading")
    cdef const char *fault = cs_heading_fault(small)
    if fault != NULL:
        raise ValueError(f"the column {heading!r} {fault.decode()}")


@cython.final
@cython.auto_pickle(False)
cdef class Facts:
    """Owns the library's result. Item i is (counts, labels, formula) of molecule i."""

    cdef cartsum_patterns *patterns

    def __dealloc__(self):
        cartsum_patterns_free(self.patterns)

    cdef cnp.ndarray view(self, void *data, cnp.npy_intp length, int value_type):
        cdef cnp.ndarray array = cnp.PyArray_SimpleNewFromData(1, &length, value_type, data)
        cnp.set_array_base(array, self)
        return array

    def __len__(self):
        return self.patterns.count

    def __getitem__(self, size_t i):
        cdef cartsum_patterns *all = self.patterns
        if i >= all.count:
            raise IndexError(i)
        formula = "" if all.formulas[i] == NULL else all.formulas[i].decode("ascii")
        if all.counts == NULL or all.label_counts[i] == 0:
            return None, (), formula
        cdef size_t width = all.label_counts[i]
        cdef size_t rows = all.offsets[i + 1] - all.offsets[i]
        counts = self.view(all.counts[i], rows * width, cnp.NPY_INT32).reshape(rows, width)
        return counts, tuple([all.labels[i][j].decode() for j in range(width)]), formula

    def __reduce__(self):
        return list, (list(self),)

    cdef tuple arrays(self):
        cdef cartsum_patterns *all = self.patterns
        cdef size_t total = all.offsets[all.count]
        return (
            self.view(all.masses, total, cnp.NPY_FLOAT64),
            self.view(all.probabilities, total, cnp.NPY_FLOAT64),
            # Items are read by these offsets, so the caller gets a copy to change at will.
            self.view(all.offsets, all.count + 1, cnp.NPY_INTP).copy(),
            self.view(all.charges, all.count, cnp.NPY_INT),
            self.view(all.monoisotopic_masses, all.count, cnp.NPY_FLOAT64),
            self.view(all.average_masses, all.count, cnp.NPY_FLOAT64),
        )


cdef dict texts_by_place(const char **texts, size_t count):
    cdef size_t i
    return {i: texts[i].decode("utf-8", "replace") for i in range(count) if texts[i] != NULL}


@cython.final
@cython.auto_pickle(False)
cdef class Texts:
    """A pointer to each of some texts, or NULL for a missing one, and what they point into."""

    cdef cnp.ndarray room
    cdef const char **pointers
    cdef list kept
    cdef list mappings  # the places of formulas that came as mappings
    cdef dict faults  # by place: why an item is no text

    def __cinit__(self, tuple items, bint formulas):
        cdef Py_ssize_t i
        self.room = new_vector(len(items), cnp.NPY_UINTP)
        self.pointers = <const char **>cnp.PyArray_DATA(self.room)
        self.kept, self.mappings, self.faults = [items], [], {}
        for i in range(len(items)):
            self.pointers[i] = plain_text(items[i])
            if self.pointers[i] == NULL:
                self.convert(i, items[i], formulas)
            elif self.pointers[i][0] == 0:
                self.pointers[i] = NULL

    cdef int convert(self, Py_ssize_t i, item, bint is_formula) except -1:
        if is_missing(item):
            if is_formula:
                self.faults[i] = ValueError("the formula is missing")
            return 0
        try:
            encoded = encode_formula(item) if is_formula else encode(item, "adduct")
        except (TypeError, ValueError) as fault:
            self.faults[i] = fault
            return 0
        self.kept.append(encoded)
        self.pointers[i] = <bytes>encoded
        if not isinstance(item, str):
            self.mappings.append(i)
        return 0


cdef int check_list(Call call, cartsum_status status, size_t count, dict faults) except -1:
    """A molecule's failure names its place in the list."""
    cdef size_t place = call.error.position
    cdef bint is_shared = call.error.array == CS_IN_TABLE or call.error.array == CS_IN_FIXED
    if status not in (CARTSUM_BAD_INPUT, CARTSUM_MEMORY_LIMIT) or place >= count or is_shared:
        return call.check(status)
    try:
        if place in faults:
            raise faults[place]
        return call.check(status)
    except (TypeError, ValueError, MemoryError) as error:
        raise type(error)(f"formulas[{place}]: {error}") from None


def find_patterns(tuple formulas, tuple adducts, cnp.ndarray charges, bint skip_bad, k, coverage,
                  threshold, sort, charge, adduct, peptide, aggregate, counts, fixed, table,
                  resolution, resolution_at, analyzer, threads, max_memory, /):
    """`adducts` and `charges` (contiguous C ints) are None, or as long as the formulas."""
    cdef cartsum_molecule_list molecules = read_request(k, coverage, threshold, sort)
    cdef Molecule shared = read_molecule("", charge, adduct, peptide, aggregate, counts, fixed,
                                         table, resolution, resolution_at, analyzer)
    molecules.count = len(formulas)
    molecules.skip_bad = skip_bad

    cdef Texts formula_texts = Texts(formulas, True)
    cdef Texts adduct_texts = Texts(adducts or (), False)
    cdef dict faults = adduct_texts.faults | formula_texts.faults
    for place in faults:  # the library then fails on it, in its turn
        formula_texts.pointers[<size_t>place] = NULL
    molecules.formulas = formula_texts.pointers
    if adducts is not None:
        molecules.adducts = adduct_texts.pointers
    if charges is not None:
        molecules.charges = <const int *>cnp.PyArray_DATA(charges)
    cdef cnp.ndarray peptides
    if peptide and formula_texts.mappings:
        peptides = np.ones(len(formulas), np.intc)
        peptides[formula_texts.mappings] = 0
        molecules.peptides = <const int *>cnp.PyArray_DATA(peptides)

    cdef Call call = new_call(threads, max_memory)
    cdef Facts facts = Facts.__new__(Facts)
    cdef cartsum_status status
    with nogil:
        status = cartsum_patterns_make(
            &shared.fields, &molecules, &call.options, &facts.patterns, &call.error)
    check_list(call, status, molecules.count, faults)
    errors = texts_by_place(facts.patterns.errors, molecules.count)
    errors.update({place: str(fault) for place, fault in faults.items()})
    return facts.arrays(), facts, errors, texts_by_place(facts.patterns.notices, molecules.count)
