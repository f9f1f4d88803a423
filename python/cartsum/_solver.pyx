"""The calls of cartsum.h, with the GIL released. _selection.py gives them their public form."""

cimport cython
cimport numpy as cnp
from libc.stdint cimport UINT64_MAX, int64_t, uint32_t, uint64_t

from cartsum._call cimport Call, new_call, new_matrix, new_vector, real_number, whole_number
from cartsum._input cimport Input, read_input
from cartsum.libcartsum cimport *

from cartsum._limit import integer_limit, real_limit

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


cdef uint64_t result_count(Input problem, uint64_t skip, uint64_t k) except? 0:
    """How many of the k ranks after `skip` exist."""
    cdef uint64_t tuples = cartsum_tuple_count(&problem.input)
    if tuples == UINT64_MAX and skip > CARTSUM_MAX_RANK:  # both may have saturated
        raise ValueError("skip is too large: ranks go up to 2^63 - 1")
    return min(k, tuples - skip) if skip < tuples else 0


# ---- Room for results ----

@cython.final
@cython.auto_pickle(False)
cdef class Results:
    cdef object arrays  # what the user gets: values, or (values, indices)
    cdef void *values
    cdef uint32_t *indices


cdef Results results_in(cnp.ndarray values, cnp.ndarray indices):
    cdef Results results = Results.__new__(Results)
    results.values = cnp.PyArray_DATA(values)
    if indices is None:
        results.arrays = values
    else:
        results.arrays = (values, indices)
        results.indices = <uint32_t *>cnp.PyArray_DATA(indices)
    return results


cdef size_t result_bytes(Input problem, bint return_indices) noexcept:
    return 8 + (4 * problem.input.array_count if return_indices else 0)


cdef Results new_results(Call call, Input problem, uint64_t count, bint return_indices):
    call.afford(<double>count * result_bytes(problem, return_indices))
    return results_in(
        new_vector(count, problem.value_type),
        new_matrix(count, problem.input.array_count, cnp.NPY_INT32) if return_indices else None,
    )


cdef bint overlaps(cnp.ndarray array, const void *start, size_t size) noexcept:
    cdef size_t own = <size_t>cnp.PyArray_DATA(array)
    return max(own, <size_t>start) < min(own + cnp.PyArray_NBYTES(array), <size_t>start + size)


cdef cnp.ndarray fit_out(out, str name, int value_type, tuple shape, Input problem):
    """The leading part of a user's array that results of this shape will fill."""
    if not isinstance(out, cnp.ndarray) or hasattr(out, "mask"):
        raise TypeError(f"{name} must be a plain NumPy array, not {type(out).__name__}")
    dtype = cnp.PyArray_DescrFromType(value_type)
    if out.dtype != dtype:
        raise TypeError(f"{name} must have dtype {dtype} for this input, not {out.dtype}")
    if out.ndim != len(shape) or out.shape[1:] != shape[1:] or len(out) < shape[0]:
        raise ValueError(f"{name} has shape {out.shape}, but the results have shape {shape}")
    if not cnp.PyArray_ISWRITEABLE(out):
        raise ValueError(f"{name} is read-only")
    if not cnp.PyArray_ISCARRAY(out):
        raise ValueError(f"{name} must be C-contiguous and aligned")
    cdef cnp.ndarray part = out if len(out) == shape[0] else out[: shape[0]]
    for i in range(problem.input.array_count):
        if overlaps(part, problem.input.arrays[i].values, 8 * problem.input.arrays[i].length):
            raise ValueError(f"{name} shares memory with array {i} of the input")
    return part


cdef Results place_results(Call call, Input problem, uint64_t count, bint return_indices, out):
    """New arrays, or the user's: `out` is None, values, or with indices (values, indices)."""
    if out is None:
        return new_results(call, problem, count, return_indices)
    cdef bint is_pair = return_indices and isinstance(out, tuple) and len(out) == 2
    cdef size_t columns = problem.input.array_count
    values = fit_out(out[0] if is_pair else out, "out", problem.value_type, (count,), problem)
    if not return_indices:
        return results_in(values, None)
    if not is_pair:
        call.afford(4.0 * columns * count)
        return results_in(values, new_matrix(count, columns, cnp.NPY_INT32))
    indices = fit_out(out[1], "out[1]", cnp.NPY_INT32, (count, columns), problem)
    if overlaps(indices, cnp.PyArray_DATA(values), cnp.PyArray_NBYTES(values)):
        raise ValueError("out[1] shares memory with out[0]")
    return results_in(values, indices)


# ---- Calls ----

def top(
    arrays, k, skip, bint largest, bint sorted, bint return_indices, bint product, method, alpha,
    threads, max_memory, out,
):
    cdef uint64_t wanted = whole_number(k, "k", 0)
    cdef uint64_t first = whole_number(skip, "skip", 0)
    cdef Call call = selection_call(largest, sorted, product, threads, max_memory)
    set_method(call, method, alpha)
    cdef Input problem = read_input(arrays, product)
    cdef uint64_t count = result_count(problem, first, wanted)
    cdef Results results = place_results(call, problem, count, return_indices, out)
    with nogil:
        status = cartsum_top(
            &problem.input, first, count, &call.options, results.values, results.indices, NULL,
            &call.error,
        )
    call.check(status)
    return results.arrays


@cython.final
@cython.no_gc_clear
@cython.auto_pickle(False)
cdef class Solver:
    """A problem with the work done on it so far. One thread at a time may use it."""

    cdef cartsum_solver *handle
    cdef Call call
    cdef Input problem
    cdef uint64_t streamed

    def __cinit__(self, arrays, *, largest, product, threads, max_memory, sorted=True):
        self.call = selection_call(largest, sorted, product, threads, max_memory)
        self.problem = read_input(arrays, product)
        with nogil:
            status = cartsum_open(
                &self.problem.input, &self.call.options, &self.handle, &self.call.error
            )
        self.call.check(status)

    def __dealloc__(self):
        cartsum_close(self.handle)

    @property
    def arrays(self):
        """The input after conversion: a 2-D array or a list of 1-D arrays."""
        return self.problem.owner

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
        self.streamed += count
        return results.arrays

    def kth(self, k):
        cdef uint64_t rank = whole_number(k, "k", 1)
        if rank == UINT64_MAX:  # the library's message would quote the saturated rank
            raise ValueError("k is too large: ranks go up to 2^63 - 1")
        cdef cnp.ndarray value = new_vector(1, self.problem.value_type)
        cdef void *room = cnp.PyArray_DATA(value)
        with nogil:
            status = cartsum_kth(self.handle, rank, room, &self.call.error)
        self.call.check(status)
        return value.item()

    def count(self, limit):
        cdef bint largest = self.call.options.direction == CARTSUM_LARGEST
        cdef double real
        cdef int64_t integer
        if self.problem.input.type == CARTSUM_F64:
            real = real_limit(limit, largest)
            return self.count_to(&real)
        bound = integer_limit(limit, largest)
        if bound is None:
            return 0
        integer = bound
        return self.count_to(&integer)

    cdef count_to(self, const void *limit):
        cdef uint64_t count = 0
        with nogil:
            status = cartsum_count(self.handle, limit, &count, &self.call.error)
        self.call.check(status)
        return count
