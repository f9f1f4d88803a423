"""Selection and counts, with the GIL released. _selection.py and _counts.py document them."""

cimport cython
cimport numpy as cnp
from libc.stdint cimport INT64_MAX, INT64_MIN, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy

from cartsum._batch cimport is_batch, write_batch
from cartsum._call cimport Call, big_whole_number, new_call, new_vector, real_number, whole_number
from cartsum._float_mode cimport callers_mode, enter_default_mode, leave_default_mode
from cartsum._input cimport Input
from cartsum._results cimport (
    Results, check_products, new_results, place_results, result_bytes, result_count,
)
from cartsum._units cimport check_with_advice, finish_values, read_problem
from cartsum.libcartsum cimport *

from cartsum._limit import integer_limit, real_limit, units_limit
from cartsum._positions import read_positions
from cartsum._types import Converted

cnp.import_array()


cdef dict list_methods():
    methods = {}
    while cartsum_method_name(<cartsum_method><int>len(methods)) != NULL:
        name = cartsum_method_name(<cartsum_method><int>len(methods)).decode()
        methods[name] = len(methods)
    return methods


cdef dict METHODS = list_methods()


cdef Call selection_call(bint largest, bint sorted, bint product, threads, max_memory):
    cdef Call call = new_call(threads, max_memory)
    call.options.direction = CARTSUM_LARGEST if largest else CARTSUM_SMALLEST
    call.options.order = CARTSUM_SORTED if sorted else CARTSUM_UNSORTED
    call.options.operation = CARTSUM_PRODUCT if product else CARTSUM_SUM
    return call


cdef int set_method(Call call, method, alpha) except -1:
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    call.options.method = METHODS[method]
    if alpha is not None:
        call.options.alpha = real_number(alpha, "alpha")
        if call.options.alpha == 0:  # the library would take it for the default
            raise ValueError("alpha is 0, but must be in (1, 2]")
    return 0


cdef int finish(Call call, Input problem, void *values, size_t count) except -1:
    check_products(call, problem.owner, values, count)
    return finish_values(call, problem, values, count)


# ---- Calls ----

def top(
    arrays, k, skip, bint largest, bint sorted, bint return_indices, bint product, decimals, method,
    alpha, threads, max_memory, out,
):
    cdef uint64_t wanted, first
    cdef callers_mode outer = enter_default_mode()
    try:
        wanted = whole_number(k, "k", 0)
        first = whole_number(skip, "skip", 0)
        call = selection_call(largest, sorted, product, threads, max_memory)
        set_method(call, method, alpha)
        if is_batch(arrays):
            return write_batch(call, arrays, decimals, first, wanted, return_indices, out)
        problem = read_problem(call, arrays, product, decimals)
        return write_top(call, problem, first, wanted, return_indices, out)
    finally:
        leave_default_mode(outer)


cdef write_top(Call call, Input problem, uint64_t skip, uint64_t k, bint return_indices, out):
    cdef uint64_t count = result_count(problem, skip, k)
    cdef Results results = place_results(call, problem, count, return_indices, out)
    with nogil:
        status = cartsum_top(
            &problem.input, skip, count, &call.options, results.values, results.indices, NULL,
            &call.error,
        )
    call.check(status)
    finish(call, problem, results.values, count)
    return results.arrays


def tuple_values(arrays, indices, bint product, decimals, threads, max_memory):
    cdef Call call = selection_call(False, True, product, threads, max_memory)
    cdef Input problem = read_problem(call, arrays, product, decimals)
    cdef cnp.ndarray positions = read_positions(indices, problem.input.array_count)
    cdef const uint32_t *rows = <const uint32_t *>cnp.PyArray_DATA(positions)
    cdef size_t count = 1 if positions.ndim == 1 else len(positions)
    cdef Results results = new_results(call, problem, count, False)
    with nogil:
        status = cartsum_value_of(
            &problem.input, rows, count, &call.options, results.values, &call.error
        )
    call.check(status)
    finish(call, problem, results.values, count)
    return results.arrays.item() if positions.ndim == 1 else results.arrays


@cython.final
@cython.no_gc_clear
@cython.auto_pickle(False)
cdef class Solver:
    """A problem with the work done on it so far. One thread at a time may use it."""

    cdef cartsum_solver *handle
    cdef Call call
    cdef Input problem
    cdef uint64_t streamed

    def __cinit__(self, arrays, largest, sorted, product, decimals, threads, max_memory):
        self.call = selection_call(largest, sorted, product, threads, max_memory)
        self.problem = read_problem(self.call, arrays, product, decimals)
        with nogil:
            status = cartsum_open(
                &self.problem.input, &self.call.options, &self.handle, &self.call.error
            )
        self.call.check(status)

    def __dealloc__(self):
        cartsum_close(self.handle)

    @property
    def arrays(self):
        """The input after conversion."""
        return Converted(list(self.problem.owner), self.problem.places)

    def size(self, uint64_t skip, uint64_t k):
        """How many of the k ranks after `skip` exist."""
        return result_count(self.problem, skip, k)

    def result_bytes(self, bint return_indices):
        """The size of one result."""
        return result_bytes(self.problem, return_indices)

    def page(self, uint64_t skip, uint64_t k, bint return_indices, out=None):
        cdef uint64_t count = result_count(self.problem, skip, k)
        cdef Results results = place_results(self.call, self.problem, count, return_indices, out)
        with nogil:
            status = cartsum_page(
                self.handle, skip, count, results.values, results.indices, NULL, &self.call.error
            )
        self.call.check(status)
        finish(self.call, self.problem, results.values, count)
        return results.arrays

    def seek(self, uint64_t skip):
        """Moves the stream. Past the last tuple it is at its end."""
        if result_count(self.problem, skip, 1):
            with nogil:
                status = cartsum_seek(self.handle, skip, &self.call.error)
            self.call.check(status)
        self.streamed = skip

    def next_batch(self, uint64_t k, bint return_indices):
        """The stream's next k results or fewer, or None at its end."""
        cdef uint64_t count = result_count(self.problem, self.streamed, k)
        if count == 0:
            return None
        cdef Results results = new_results(self.call, self.problem, count, return_indices)
        with nogil:
            status = cartsum_next(
                self.handle, count, results.values, results.indices, NULL, &self.call.error
            )
        self.call.check(status)
        finish(self.call, self.problem, results.values, count)
        self.streamed += count
        return results.arrays

    def kth(self, k):
        rank = big_whole_number(k, "k", 1)
        cdef size_t length = (rank.bit_length() + 63) // 64
        cdef cnp.ndarray words = new_vector(length, cnp.NPY_UINT64)
        cdef uint64_t *first = <uint64_t *>cnp.PyArray_DATA(words)
        cdef bytes digits = rank.to_bytes(8 * length, "little")
        memcpy(first, <const char *>digits, 8 * length)
        cdef cnp.ndarray value = new_vector(1, self.problem.value_type)
        cdef void *room = cnp.PyArray_DATA(value)
        with nogil:
            status = cartsum_big_kth(self.handle, first, length, room, &self.call.error)
        check_with_advice(self.call, self.problem, status, False)
        finish(self.call, self.problem, room, 1)
        return value.item()

    def count(self, limit):
        """How many sums are within the limit, at any size."""
        cdef sum_value last
        if not read_limit(self.call, self.problem, limit, &last):
            return 0
        cdef cnp.ndarray words = new_big_number(self.problem)
        cdef uint64_t *count = <uint64_t *>cnp.PyArray_DATA(words)
        with nogil:
            status = cartsum_big_count(self.handle, &last, count, &self.call.error)
        check_with_advice(self.call, self.problem, status, True)
        return integer_of(words)

    def count_ranks(self, limit):
        """The same, for sums that are to be listed, whose ranks stop at 2^63 - 1."""
        cdef sum_value last
        cdef uint64_t count = 0
        if read_limit(self.call, self.problem, limit, &last):
            with nogil:
                status = cartsum_count(self.handle, &last, &count, &self.call.error)
            self.call.check(status)
        return count


# ---- Counts of any size ----

cdef union sum_value:
    double real
    int64_t integer


cdef bint read_limit(Call call, Input problem, limit, sum_value *last) except -1:
    """Sets the limit in the type of the sums. False if no sum of that type is within it."""
    cdef bint largest = call.options.direction == CARTSUM_LARGEST
    if problem.places is not None:
        limit = units_limit(limit, problem.places, largest)
    if problem.input.type == CARTSUM_F64:
        last.real = real_limit(limit, largest)
        check_products(call, problem.owner, last, 1)
        return True
    bound = integer_limit(limit, largest)
    last.integer = bound or 0
    return bound is not None


cdef cnp.ndarray new_big_number(Input problem):
    return new_vector(cartsum_big_length(&problem.input), cnp.NPY_UINT64)


cdef object integer_of(cnp.ndarray words):
    return int.from_bytes(words.tobytes(), "little")


def bounds(arrays, limit, largest, product, bits, decimals, threads, max_memory):
    """(low, high, whether a tie kept them apart)."""
    cdef Call call = selection_call(largest, True, product, threads, max_memory)
    cdef Input problem = read_problem(call, arrays, product, decimals)
    cdef double wanted = real_number(bits, "bits")
    cdef sum_value last
    cdef bint admits_any = read_limit(call, problem, limit, &last)
    if not admits_any:  # the input and the bits are checked all the same
        last.integer = INT64_MAX if largest else INT64_MIN
    cdef cnp.ndarray low = new_big_number(problem), high = new_big_number(problem)
    cdef uint64_t *low_words = <uint64_t *>cnp.PyArray_DATA(low)
    cdef uint64_t *high_words = <uint64_t *>cnp.PyArray_DATA(high)
    cdef int tied = 0
    with nogil:
        status = cartsum_count_bounds(
            &problem.input, &last, wanted, &call.options, low_words, high_words, &tied, &call.error
        )
    call.check(status)
    return (integer_of(low), integer_of(high), bool(tied)) if admits_any else (0, 0, False)
