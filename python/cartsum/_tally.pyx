"""The binding of cartsum_distribution; _distribution.py documents it."""

cimport cython
cimport numpy as cnp
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint64_t

from cartsum._call cimport Call, new_call, new_matrix, new_vector
from cartsum._input cimport Input, read_input
from cartsum._units cimport check_with_advice, finish_values, read_problem
from cartsum.libcartsum cimport *

from cartsum._limit import sum_limits

cnp.import_array()


cdef Input read_probabilities(probabilities, Input problem):
    try:
        chances = read_input(probabilities, True)
    except (TypeError, ValueError) as error:
        raise type(error)(f"probabilities: {error}") from None
    cdef const cartsum_input *own = &problem.input
    cdef const cartsum_input *given = &(<Input>chances).input
    if given.array_count != own.array_count:
        raise ValueError(
            f"probabilities must have the shape of arrays, but has {given.array_count} arrays "
            f"for {own.array_count}"
        )
    for i in range(own.array_count):
        if given.arrays[i].length != own.arrays[i].length:
            raise ValueError(
                f"array {i} has {own.arrays[i].length} values, but "
                f"{given.arrays[i].length} probabilities"
            )
    return chances


@cython.final
@cython.no_gc_clear
@cython.auto_pickle(False)
cdef class Tally:
    """A computed distribution. One thread at a time may use it."""

    cdef cartsum_distribution *handle
    cdef Call call
    cdef Input problem

    def __cinit__(self, arrays, probabilities, decimals, threads, max_memory):
        self.call = new_call(threads, max_memory)
        self.problem = read_problem(self.call, arrays, False, decimals)
        if probabilities is None:
            self.open(NULL)
            return
        cdef Input chances = read_probabilities(probabilities, self.problem)
        cdef size_t count = chances.input.array_count
        cdef const double **rows = <const double **>PyMem_Malloc(count * sizeof(double *))
        if rows == NULL:
            raise MemoryError(f"no memory for a list of {count} arrays")
        for i in range(count):
            rows[i] = <const double *>chances.input.arrays[i].values
        try:
            self.open(rows)
        finally:
            PyMem_Free(rows)

    cdef int open(self, const double **probabilities) except -1:
        with nogil:
            status = cartsum_distribution_open(
                &self.problem.input, probabilities, &self.call.options, &self.handle,
                &self.call.error,
            )
        return check_with_advice(self.call, self.problem, status, False)

    def __dealloc__(self):
        cartsum_distribution_close(self.handle)

    def size(self):
        return cartsum_distribution_size(self.handle)

    cdef int read(self, void *values, double *probabilities, uint64_t *counts) except -1:
        with nogil:
            status = cartsum_distribution_read(
                self.handle, values, probabilities, counts, &self.call.error
            )
        return self.call.check(status)

    def values(self, size_t size):
        self.call.afford(8.0 * size)
        cdef cnp.ndarray values = new_vector(size, self.problem.value_type)
        self.read(cnp.PyArray_DATA(values), NULL, NULL)
        finish_values(self.call, self.problem, cnp.PyArray_DATA(values), size)
        return values

    def probabilities(self, size_t size):
        self.call.afford(8.0 * size)
        cdef cnp.ndarray probabilities = new_vector(size, cnp.NPY_FLOAT64)
        self.read(NULL, <double *>cnp.PyArray_DATA(probabilities), NULL)
        return probabilities

    def count_words(self, size_t size):
        """A row of 64-bit words for each sum, with the least significant first."""
        cdef size_t length = cartsum_big_length(&self.problem.input)
        self.call.afford(8.0 * size * length)
        cdef cnp.ndarray words = new_matrix(size, length, cnp.NPY_UINT64)
        self.read(NULL, NULL, <uint64_t *>cnp.PyArray_DATA(words))
        return words

    def has_few_tuples(self):
        return cartsum_tuple_count(&self.problem.input) <= CARTSUM_MAX_RANK

    def tails(self, limits, bint above):
        cdef cnp.ndarray values
        values, admit_none = sum_limits(
            limits, self.problem.places, self.problem.input.type == CARTSUM_F64
        )
        cdef size_t count = len(values)
        cdef cnp.ndarray tails = new_vector(count, cnp.NPY_FLOAT64)
        cdef const void *first = cnp.PyArray_DATA(values)
        cdef double *room = <double *>cnp.PyArray_DATA(tails)
        with nogil:
            status = cartsum_distribution_tails(
                self.handle, CARTSUM_ABOVE if above else CARTSUM_AT_MOST, first, count, room,
                &self.call.error,
            )
        self.call.check(status)
        tails[admit_none] = above
        return tails

    def quantiles(self, cnp.ndarray probabilities, bint above):
        """`probabilities` is a private, contiguous float64 array."""
        cdef size_t count = cnp.PyArray_SIZE(probabilities)
        cdef cnp.ndarray values = new_vector(count, self.problem.value_type)
        cdef const double *first = <const double *>cnp.PyArray_DATA(probabilities)
        cdef void *room = cnp.PyArray_DATA(values)
        with nogil:
            status = cartsum_distribution_quantiles(
                self.handle, CARTSUM_ABOVE if above else CARTSUM_AT_MOST, first, count, room,
                &self.call.error,
            )
        self.call.check(status)
        finish_values(self.call, self.problem, room, count)
        return values
