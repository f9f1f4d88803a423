"""`smallest` and `largest` on a batch of problems, of shape (..., m, n).

A block of numbers goes to the library in one call, or a chunk at a time if it has to be rounded.
Anything else, such as nested lists or Decimals, is read and solved one problem at a time, by the
rules of the single call.
"""

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport INT64_MAX, UINT64_MAX, uint32_t, uint64_t

from cartsum._call cimport Call
from cartsum._input cimport Input
from cartsum._results cimport (
    Results, check_apart, check_products, existing_ranks, result_count, shaped_results,
)
from cartsum._units cimport read_places, read_problem, units_to_doubles
from cartsum.libcartsum cimport *

import numpy as np

from cartsum._batch_input import as_block, first_shape, in_problem, problem_at, unwrap
from cartsum._types import Converted

cnp.import_array()

# Rounding takes some 40 bytes for each value of a chunk. A chunk has work for many threads.
cdef size_t VALUES_PER_CHUNK = 1 << 18


cdef inline bint is_filled_sequence(item) except -1:
    return (type(item) is list or type(item) is tuple) and len(item) > 0


cdef bint may_have_axes(item) except -1:
    if isinstance(item, cnp.generic):
        return False
    return hasattr(item, "__len__") or hasattr(item, "__array__")


cdef bint is_batch(arrays) except -1:
    cdef int axes = 0
    item = arrays
    while axes < 2 and is_filled_sequence(item):
        item = item[0]
        axes += 1
    if cnp.PyArray_Check(item):
        return axes + cnp.PyArray_NDIM(<cnp.ndarray>item) > 2
    if type(item) is float or type(item) is int or type(item) is Converted:
        return False
    if type(item) is range:
        return axes == 2
    return may_have_axes(item) and axes + len(first_shape(item)) > 2


cdef object write_batch(
    Call call, arrays, decimals, uint64_t skip, uint64_t k, bint return_indices, out
):
    cdef bint product = call.options.operation == CARTSUM_PRODUCT
    places = None if decimals is None else read_places(decimals, product)
    arrays = unwrap(arrays)
    block = as_block(arrays, product, places is not None)
    if block is None:
        return write_one_by_one(call, arrays, decimals, skip, k, return_indices, out)
    if places is not None and (block.dtype.kind == "i" or block.size == 0):
        block, places = block.astype(np.int64, copy=False), 0
    return write_block(call, block, places, skip, k, return_indices, out)


# ---- A block of numbers ----

cdef uint64_t tuple_count(arrays, length) except? 0:
    return min(length ** min(arrays, 64), UINT64_MAX) if arrays > 0 else 0


cdef cartsum_element element_of(cnp.ndarray block) noexcept:
    if cnp.PyArray_ISINTEGER(block):
        return CARTSUM_ELEMENT_I64
    return CARTSUM_ELEMENT_F32 if cnp.PyArray_ITEMSIZE(block) == 4 else CARTSUM_ELEMENT_F64


cdef int solve_block(
    Call call, cnp.ndarray block, uint64_t skip, size_t count, void *values, uint32_t *indices
) except -1:
    cdef size_t[64] shape  # NumPy allows no more axes
    cdef ptrdiff_t[64] strides
    cdef int axes = cnp.PyArray_NDIM(block)
    for i in range(axes):
        shape[i] = cnp.PyArray_DIM(block, i)
        strides[i] = cnp.PyArray_STRIDE(block, i) // cnp.PyArray_ITEMSIZE(block)
    cdef cartsum_batch batch = cartsum_batch(
        sizeof(cartsum_batch), cnp.PyArray_DATA(block), element_of(block), axes, &shape[0],
        &strides[0],
    )
    with nogil:
        status = cartsum_top_batch(
            &batch, skip, count, &call.options, values, indices, NULL, NULL, &call.error
        )
    return call.check(status)


cdef int write_chunk(
    Call call, chunk, places, size_t first, uint64_t skip, size_t count, Results results
) except -1:
    """Rounds and solves the problems from number `first` on. It fails unless all fit int64."""
    units = read_problem(call, [chunk.ravel()], False, places).owner[0]
    if units.dtype != np.int64 or chunk.shape[1] * int(np.abs(units).max()) > INT64_MAX:
        raise ValueError
    cdef double *values = <double *>results.values + first * count
    cdef uint32_t *indices = results.indices
    if indices != NULL:
        indices += first * count * <size_t>chunk.shape[1]
    solve_block(call, units.reshape(chunk.shape), skip, count, values, indices)
    return units_to_doubles(call, CARTSUM_I64, values, len(chunk) * count, places)


cdef int write_rounded(
    Call call, block, places, uint64_t skip, size_t count, Results results
) except -1:
    *leading, columns, length = block.shape
    total, step = block.size // (columns * length), max(1, VALUES_PER_CHUNK // (columns * length))
    for first in range(0, total, step):
        where = np.unravel_index(np.arange(first, min(first + step, total)), leading)
        try:
            write_chunk(call, block[where], places, first, skip, count, results)
            continue
        except (ValueError, MemoryError):  # alone, each problem either fits or says why not
            pass
        for number, index in enumerate(zip(*np.array(where).tolist()), first):
            try:
                problem = read_problem(call, block[index], False, places)
                write_problem(call, problem, number, skip, count, cnp.NPY_FLOAT64, results)
            except (ValueError, MemoryError) as error:
                raise in_problem(index, error) from None
    return 0


cdef object write_block(
    Call call, block, places, uint64_t skip, uint64_t k, bint return_indices, out
):
    *leading, columns, length = block.shape
    cdef uint64_t count = existing_ranks(tuple_count(columns, length), skip, k)
    cdef bint is_whole = element_of(block) == CARTSUM_ELEMENT_I64 and places is None
    cdef Results results = shaped_results(
        call, (*leading, count), columns, cnp.NPY_INT64 if is_whole else cnp.NPY_FLOAT64,
        return_indices, out,
    )
    for name, part in (results.pinned or {}).items():
        if np.may_share_memory(part, block):
            raise ValueError(f"{name} shares memory with the input")
    if places is not None and block.dtype.kind == "f":
        write_rounded(call, block, places, skip, count, results)
        return results.arrays
    solve_block(call, block, skip, count, results.values, results.indices)
    cdef size_t written = block.size // (columns * length) * count
    check_products(call, block.swapaxes(0, -2), results.values, written)
    if places is not None:
        units_to_doubles(call, CARTSUM_I64, results.values, written, places)
    return results.arrays


# ---- One problem at a time ----

cdef int solve(
    Call call, Input problem, uint64_t skip, size_t count, void *values, uint32_t *indices
) except -1:
    with nogil:
        status = cartsum_top(
            &problem.input, skip, count, &call.options, values, indices, NULL, &call.error
        )
    call.check(status)
    return PyErr_CheckSignals()  # short problems never reach the progress callback


cdef int check_alike(Input problem, Input first, uint64_t skip, uint64_t k) except -1:
    if problem.input.array_count != first.input.array_count:
        raise ValueError(
            f"the number of arrays is {problem.input.array_count}, but "
            f"{first.input.array_count} in the first problem"
        )
    if result_count(problem, skip, k) != result_count(first, skip, k):
        raise ValueError(
            f"the number of results is {result_count(problem, skip, k)}, but "
            f"{result_count(first, skip, k)} in the first problem; lower k"
        )
    return 0


cdef list read_problems(Call call, arrays, tuple leading, decimals, uint64_t skip, uint64_t k):
    """Each problem's values are checked as it is read, so that the first bad one is reported."""
    cdef bint product = call.options.operation == CARTSUM_PRODUCT
    cdef list problems = []
    for index in np.ndindex(leading):
        item = problem_at(arrays, leading, index)
        try:
            problems.append(read_problem(call, item, product, decimals))
            solve(call, problems[-1], 0, 0, NULL, NULL)
            check_alike(problems[-1], problems[0], skip, k)
        except (ValueError, TypeError) as error:
            raise in_problem(index, error) from None
    return problems


cdef int write_problem(
    Call call, Input problem, size_t number, uint64_t skip, size_t count, int value_type,
    Results results,
) except -1:
    cdef void *values = <double *>results.values + number * count
    cdef uint32_t *indices = results.indices
    if indices != NULL:
        indices += number * count * problem.input.array_count
    solve(call, problem, skip, count, values, indices)
    check_products(call, problem.owner, values, count)
    if problem.places is not None or problem.value_type != value_type:
        units_to_doubles(call, problem.input.type, values, count, problem.places or 0)
    return 0


cdef object write_one_by_one(
    Call call, arrays, decimals, uint64_t skip, uint64_t k, bint return_indices, out
):
    cdef tuple leading = first_shape(arrays)[:-2]
    cdef list problems = read_problems(call, arrays, leading, decimals, skip, k)
    if not problems:
        raise ValueError("a batch without problems must be one array, of shape (..., m, n)")
    cdef Input problem = problems[0]
    cdef uint64_t count = result_count(problem, skip, k)
    cdef int value_type = cnp.NPY_INT64
    for problem in problems:
        if problem.value_type != cnp.NPY_INT64:
            value_type = cnp.NPY_FLOAT64
    cdef Results results = shaped_results(
        call, leading + (count,), problem.input.array_count, value_type, return_indices, out
    )
    for problem in problems:
        check_apart(results, problem)
    for number, index in enumerate(np.ndindex(leading)):
        try:
            write_problem(call, problems[number], number, skip, count, value_type, results)
        except (ValueError, MemoryError) as error:
            raise in_problem(index, error) from None
    return results.arrays
