"""The peaks of a list of molecules, through <cartsum/isotopes.h>, which documents them."""

cimport cython
cimport numpy as cnp
from libc.stdint cimport uint32_t
from libc.string cimport memset

from cartsum._call cimport Call, new_call, new_vector
from cartsum._molecule cimport (
    Molecule,
    add_instrument,
    cartsum_molecule,
    cartsum_peak_order,
    cartsum_peak_query,
    peak_request,
    plain_text,
    read_molecule,
    read_request,
)
from cartsum.libcartsum cimport (
    CARTSUM_BAD_INPUT,
    CARTSUM_MEMORY_LIMIT,
    cartsum_error,
    cartsum_options,
    cartsum_status,
)

import numpy as np

from cartsum._molecule_text import encode, encode_formula, is_missing

cnp.import_array()

cdef extern from "cartsum/isotopes.h" nogil:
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

# What an error has in its `array` when the cause is the table or the fixed modifications.
cdef size_t TABLE_AT_FAULT = 2
cdef size_t FIXED_AT_FAULT = 3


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
    cdef bint is_shared = call.error.array == TABLE_AT_FAULT or call.error.array == FIXED_AT_FAULT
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
    cdef peak_request request = read_request(k, coverage, threshold, sort)
    cdef Molecule shared = read_molecule(
        "", charge, adduct, peptide, aggregate, counts, fixed, table)
    add_instrument(shared, resolution, resolution_at, analyzer)
    cdef cartsum_molecule_list molecules
    memset(&molecules, 0, sizeof(molecules))
    molecules.size = sizeof(molecules)
    molecules.count = len(formulas)
    molecules.query, molecules.value, molecules.order = request.query, request.value, request.order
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
