"""Room for sums and their tuples: new arrays, or the user's `out`."""

cimport cython
cimport numpy as cnp
from libc.float cimport DBL_MAX, DBL_MIN
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t

from cartsum._call cimport Call, new_matrix, new_vector
from cartsum._input cimport Input
from cartsum._pins cimport pinned_view
from cartsum.libcartsum cimport CARTSUM_MAX_RANK, CARTSUM_PRODUCT, cartsum_tuple_count

import numpy as np

from cartsum._advice import warn_of_range

cnp.import_array()


@cython.final
@cython.auto_pickle(False)
cdef class Results:
    pass


cdef uint64_t existing_ranks(uint64_t tuples, uint64_t skip, uint64_t k) except? 0:
    if tuples == UINT64_MAX and skip > CARTSUM_MAX_RANK:  # both may have saturated
        raise ValueError("skip is too large: ranks go up to 2^63 - 1")
    return min(k, tuples - skip) if skip < tuples else 0


cdef uint64_t result_count(Input problem, uint64_t skip, uint64_t k) except? 0:
    return existing_ranks(cartsum_tuple_count(&problem.input), skip, k)


cdef int check_products(Call call, arrays, const void *values, size_t count) except -1:
    cdef const double *products = <const double *>values
    cdef bint is_tiny = False, is_infinite = False
    for i in range(count if call.options.operation == CARTSUM_PRODUCT else 0):
        is_tiny |= 0 <= products[i] < DBL_MIN
        is_infinite |= products[i] > DBL_MAX
    if is_tiny or is_infinite:
        warn_of_range(arrays, is_tiny, is_infinite)
    return 0


cdef Results results_in(cnp.ndarray values, cnp.ndarray indices):
    cdef Results results = Results.__new__(Results)
    results.values = cnp.PyArray_DATA(values)
    if indices is None:
        results.arrays = values
    else:
        results.arrays = (values, indices)
        results.indices = <uint32_t *>cnp.PyArray_DATA(indices)
    return results


# ---- New arrays ----

cdef size_t result_bytes(Input problem, bint return_indices) noexcept:
    return 8 + (4 * problem.input.array_count if return_indices else 0)


cdef Results new_results(Call call, Input problem, uint64_t count, bint return_indices):
    call.afford(<double>count * result_bytes(problem, return_indices))
    return results_in(
        new_vector(count, problem.value_type),
        new_matrix(count, problem.input.array_count, cnp.NPY_INT32) if return_indices else None,
    )


cdef double element_count(tuple shape) except -1:
    cdef double count = 1
    for length in shape:
        count *= <double>length
    return count


cdef cnp.ndarray new_array(tuple shape, int value_type):
    return np.empty(shape, cnp.PyArray_DescrFromType(value_type))


# ---- The user's arrays ----

cdef bint overlaps(cnp.ndarray array, const void *start, size_t size) noexcept:
    cdef size_t own = <size_t>cnp.PyArray_DATA(array)
    return max(own, <size_t>start) < min(own + cnp.PyArray_NBYTES(array), <size_t>start + size)


cdef const void *own_start(Input problem, size_t array) except? NULL:
    """Where the user has an array's values. The library may be reading a copy."""
    if type(problem.owner) is list:
        return cnp.PyArray_DATA(<cnp.ndarray>problem.owner[array])
    return problem.input.arrays[array].values


cdef int check_apart(Results results, Input problem) except -1:
    if results.pinned is None:
        return 0
    for name, part in results.pinned.items():
        for i in range(problem.input.array_count):
            if overlaps(part, own_start(problem, i), 8 * problem.input.arrays[i].length):
                raise ValueError(f"{name} shares memory with array {i} of the input")
    return 0


cdef object leading_part(out, uint64_t count):
    return out if len(out) == count else out[:count]


cdef cnp.ndarray fit_out(out, str name, int value_type, tuple shape):
    """A pinned view of the leading part of a user's array, which results of this shape fill."""
    if not isinstance(out, cnp.ndarray) or hasattr(out, "mask"):
        raise TypeError(f"{name} must be a plain NumPy array, not {type(out).__name__}")
    out = pinned_view(out)
    dtype = cnp.PyArray_DescrFromType(value_type)
    if out.dtype != dtype:
        raise TypeError(f"{name} must have dtype {dtype} for this input, not {out.dtype}")
    if out.ndim != len(shape) or out.shape[1:] != shape[1:] or len(out) < shape[0]:
        raise ValueError(f"{name} has shape {out.shape}, but the results have shape {shape}")
    if not cnp.PyArray_ISWRITEABLE(out):
        raise ValueError(f"{name} is read-only")
    if not cnp.PyArray_ISCARRAY(out):
        raise ValueError(f"{name} must be C-contiguous and aligned")
    return leading_part(out, shape[0])


cdef Results users_results(
    Call call, tuple shape, size_t columns, int value_type, bint return_indices, out
):
    cdef bint is_pair = return_indices and isinstance(out, tuple) and len(out) == 2
    own_values, own_indices = out if is_pair else (out, None)
    cdef cnp.ndarray values = fit_out(own_values, "out", value_type, shape)
    cdef cnp.ndarray indices = None
    pinned = {"out": values}
    if is_pair:
        indices = fit_out(own_indices, "out[1]", cnp.NPY_INT32, shape + (columns,))
        pinned["out[1]"] = indices
        if overlaps(indices, cnp.PyArray_DATA(values), cnp.PyArray_NBYTES(values)):
            raise ValueError("out[1] shares memory with out[0]")
    elif return_indices:
        call.afford(4.0 * columns * element_count(shape))
        indices = own_indices = new_array(shape + (columns,), cnp.NPY_INT32)
    cdef Results results = results_in(values, indices)
    results.pinned = pinned
    results.arrays = leading_part(own_values, shape[0])
    if return_indices:
        results.arrays = (results.arrays, leading_part(own_indices, shape[0]))
    return results


# ---- Either ----

cdef Results place_results(Call call, Input problem, uint64_t count, bint return_indices, out):
    if out is None:
        return new_results(call, problem, count, return_indices)
    cdef Results results = users_results(
        call, (count,), problem.input.array_count, problem.value_type, return_indices, out
    )
    check_apart(results, problem)
    return results


cdef Results shaped_results(
    Call call, tuple shape, size_t columns, int value_type, bint return_indices, out
):
    if out is not None:
        return users_results(call, shape, columns, value_type, return_indices, out)
    call.afford(element_count(shape) * (8 + (4.0 * columns if return_indices else 0)))
    return results_in(
        new_array(shape, value_type),
        new_array(shape + (columns,), cnp.NPY_INT32) if return_indices else None,
    )
