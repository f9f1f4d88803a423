"""The binding of cartsum_distribution; _distribution.py documents it."""

cimport cython
cimport numpy as cnp
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint64_t

from cartsum._call cimport Call, new_call, new_matrix, new_vector
from cartsum._input cimport Input, read_input
from cartsum._units cimport check_with_advice, finish_values, read_problem
from cartsum.libcartsum cimport *

import numpy as np

from cartsum._convert import in_order
from cartsum._limit import sum_limits
from cartsum._units import snapshot

cnp.import_array()


cdef Input read_probabilities(probabilities, Input problem):
    try:
        chances = read_input(in_order(probabilities, "the options"), True)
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
    cdef readonly size_t size
    cdef readonly tuple arguments  # which make it again, and share nothing with the user's

    def __cinit__(self, arrays, probabilities, decimals, threads, max_memory):
        self.call = new_call(threads, max_memory)
        arrays = snapshot(arrays, False, decimals)
        self.problem = read_problem(self.call, arrays, False, None)
        if probabilities is None:
            self.arguments = arrays, None, None, threads, max_memory
            self.open(NULL)
            return
        cdef Input chances = read_probabilities(probabilities, self.problem)
        self.arguments = arrays, [row.copy() for row in chances.owner], None, threads, max_memory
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
            self.size = cartsum_distribution_size(self.handle)
        return check_with_advice(self.call, self.problem, status, False)

    def __dealloc__(self):
        cartsum_distribution_close(self.handle)

    cdef int read(self, void *values, double *probabilities, uint64_t *counts) except -1:
        with nogil:
            status = cartsum_distribution_read(
                self.handle, values, probabilities, counts, &self.call.error
            )
        return self.call.check(status)

    cdef cnp.ndarray new_column(self, size_t size, int value_type):
        self.call.afford(8.0 * size)
        return new_vector(size, value_type)

    def values(self):
        values = self.new_column(self.size, self.problem.value_type)
        self.read(cnp.PyArray_DATA(values), NULL, NULL)
        finish_values(self.call, self.problem, cnp.PyArray_DATA(values), self.size)
        return values

    def probabilities(self):
        probabilities = self.new_column(self.size, cnp.NPY_FLOAT64)
        self.read(NULL, <double *>cnp.PyArray_DATA(probabilities), NULL)
        return probabilities

    def counts(self):
        cdef size_t length = cartsum_big_length(&self.problem.input)
        cdef bint fits_int64 = cartsum_tuple_count(&self.problem.input) <= CARTSUM_MAX_RANK
        # Python's integers take 9 bytes for each word, and 48 with their places in the array.
        self.call.afford(self.size * (8.0 * length + (0 if fits_int64 else 9.0 * length + 48)))
        cdef cnp.ndarray words = new_matrix(self.size, length, cnp.NPY_UINT64)
        self.read(NULL, NULL, <uint64_t *>cnp.PyArray_DATA(words))
        if fits_int64:
            return words[:, 0].view(np.int64)
        return np.array([int.from_bytes(row.tobytes(), "little") for row in words], object)

    def tails(self, limits, bint above):
        cdef cnp.ndarray values
        values, admit_none = sum_limits(
            limits, self.problem.places, self.problem.input.type == CARTSUM_F64
        )
        cdef size_t count = len(values)
        cdef cnp.ndarray tails = self.new_column(count, cnp.NPY_FLOAT64)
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
        cdef cnp.ndarray values = self.new_column(count, self.problem.value_type)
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
