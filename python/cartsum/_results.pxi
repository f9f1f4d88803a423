# Room for sums and their tuples: new arrays, or the user's `out`.

@cython.final
@cython.auto_pickle(False)
cdef class Results:
    cdef object arrays  # what the user gets: values, or (values, indices)
    cdef dict pinned    # views of the user's own arrays, by name, which keep the pointers valid
    cdef void *values
    cdef uint32_t *indices


cdef uint64_t existing_ranks(uint64_t tuples, uint64_t skip, uint64_t k) except? 0:
    """How many of the k ranks after `skip` exist."""
    if tuples == UINT64_MAX and skip > CARTSUM_MAX_RANK:  # both may have saturated
        raise ValueError("skip is too large: ranks go up to 2^63 - 1")
    return min(k, tuples - skip) if skip < tuples else 0


cdef uint64_t result_count(Input problem, uint64_t skip, uint64_t k) except? 0:
    return existing_ranks(cartsum_tuple_count(&problem.input), skip, k)


cdef bint check_products(Call call, Input problem, const void *values, size_t count) except -1:
    """Warns, and is true, if a product, as a result or a limit, has left the range of doubles."""
    if call.options.operation != CARTSUM_PRODUCT:
        return False
    cdef const char *doubt = cs_product_warning(
        problem.input.arrays, problem.input.array_count, <const cs_key *>values, count
    )
    if doubt != NULL:
        warn(f"{decode(doubt)}; pass np.log of the values, without product=True")
    return doubt != NULL


cdef int finish(Call call, Input problem, void *values, size_t count) except -1:
    check_products(call, problem, values, count)
    return units_to_doubles(call, problem.input.type, values, count, problem.places)


# ---- The user's arrays ----

cdef bint overlaps(cnp.ndarray array, const void *start, size_t size) noexcept:
    cdef size_t own = <size_t>cnp.PyArray_DATA(array)
    return max(own, <size_t>start) < min(own + cnp.PyArray_NBYTES(array), <size_t>start + size)


cdef int check_apart(Results results, Input problem) except -1:
    if results.pinned is None:
        return 0
    for name, part in results.pinned.items():
        for i in range(problem.input.array_count):
            start = cnp.PyArray_DATA(problem.owner[i])  # the library may be reading a copy
            if overlaps(part, start, 8 * problem.input.arrays[i].length):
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


cdef int use_out(Results results, out, tuple shape, columns, int value_type) except -1:
    is_pair = columns is not None and isinstance(out, tuple) and len(out) == 2
    values = fit_out(out[0] if is_pair else out, "out", value_type, shape)
    results.pinned = {"out": values}
    results.values = cnp.PyArray_DATA(values)
    results.arrays = leading_part(out[0] if is_pair else out, shape[0])
    if is_pair:
        indices = fit_out(out[1], "out[1]", cnp.NPY_INT32, shape + (columns,))
        if overlaps(indices, results.values, cnp.PyArray_NBYTES(values)):
            raise ValueError("out[1] shares memory with out[0]")
        results.pinned["out[1]"] = indices
        results.indices = <uint32_t *>cnp.PyArray_DATA(indices)
        results.arrays = results.arrays, leading_part(out[1], shape[0])
    return 0


# ---- New arrays, where the user gave none ----

cdef Results shaped_results(Call call, tuple shape, columns, int value_type, out):
    """Values of any shape, each with a row of `columns` positions unless that is None."""
    cdef Results results = Results.__new__(Results)
    if out is not None:
        use_out(results, out, shape, columns, value_type)
    cdef bint needs_indices = columns is not None and not isinstance(out, tuple)
    cdef cnp.npy_intp[65] lengths  # NumPy allows 64 axes
    cdef size_t axes = len(shape), width = columns if needs_indices else 0
    cdef double count = 1
    for i in range(axes):
        lengths[i] = <uint64_t>shape[i]
        count *= <uint64_t>lengths[i]
    lengths[axes] = width
    call.afford(count * (4.0 * width + (8 if out is None else 0)))
    if out is None:
        results.arrays = cnp.PyArray_EMPTY(axes, lengths, value_type, False)
        results.values = cnp.PyArray_DATA(<cnp.ndarray>results.arrays)
    if needs_indices:
        indices = cnp.PyArray_EMPTY(axes + 1, lengths, cnp.NPY_INT32, False)
        results.indices = <uint32_t *>cnp.PyArray_DATA(<cnp.ndarray>indices)
        results.arrays = results.arrays, indices
    return results


cdef Results place_results(Call call, Input problem, uint64_t count, bint return_indices, out):
    columns = <object>problem.input.array_count if return_indices else None
    cdef Results results = shaped_results(call, (count,), columns, problem.value_type, out)
    check_apart(results, problem)
    return results
