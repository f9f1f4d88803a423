"""The arguments that the isotope calls share, as the structs of <cartsum/isotopes.h>."""

cimport cython
from cpython.exc cimport PyErr_Clear
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.string cimport strlen

from cartsum._call cimport real_number, whole_number

from cartsum._molecule_text import check_charge, encode, encode_fixed, encode_formula, table_rows


cdef extern from "Python.h":
    const char *PyUnicode_AsUTF8AndSize(object text, Py_ssize_t *size) noexcept

cdef double DEFAULT_COVERAGE = 0.999
cdef dict ANALYZERS = {"tof": CARTSUM_TOF, "orbitrap": CARTSUM_ORBITRAP, "ft-icr": CARTSUM_FT_ICR}


@cython.no_gc
@cython.freelist(2)
@cython.auto_pickle(False)
cdef class Molecule:
    def __dealloc__(self):
        if self.rows != NULL:
            PyMem_Free(self.rows)


cdef const char *plain_text(text) noexcept:
    cdef Py_ssize_t size
    if not isinstance(text, str):
        return NULL
    cdef const char *utf8 = PyUnicode_AsUTF8AndSize(text, &size)
    if utf8 == NULL:
        PyErr_Clear()
        return NULL
    return utf8 if strlen(utf8) == <size_t>size else NULL


cdef int add_table(Molecule molecule, table) except -1:
    cdef list rows = table_rows(table)
    molecule.table = rows
    molecule.rows = <cartsum_isotope *>PyMem_Malloc(len(rows) * sizeof(cartsum_isotope))
    if molecule.rows == NULL:
        raise MemoryError("out of memory for the table")
    for i, (element, mass_number, mass, abundance) in enumerate(rows):
        molecule.rows[i] = cartsum_isotope(<bytes>element, mass_number, mass, abundance)
    molecule.fields.table = molecule.rows
    molecule.fields.table_length = len(rows)
    return 0


cdef Molecule read_molecule(formula, charge, adduct, peptide, aggregate, counts, fixed, table):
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
        fields.charge = charge if type(charge) is int and -999 < charge < 999 else check_charge(charge)
    fields.aggregate = <bint>aggregate
    fields.counts = <bint>counts
    return molecule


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


cdef int add_instrument(Molecule molecule, resolution, resolution_at, analyzer) except -1:
    if resolution is not None:
        molecule.instrument = read_instrument(resolution, resolution_at, analyzer)
        molecule.fields.instrument = &molecule.instrument
    elif resolution_at is not None or analyzer != "tof":
        raise ValueError("resolution_at and analyzer need a resolution")
    return 0


cdef peak_request read_request(k, coverage, threshold, sort) except *:
    cdef peak_request request = peak_request(
        CARTSUM_PEAKS_COVERAGE, DEFAULT_COVERAGE, CARTSUM_PEAKS_BY_PROBABILITY)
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
    elif sort != "probability":
        raise ValueError(f"sort must be 'probability', 'mass' or None, not {sort!r}")
    return request
