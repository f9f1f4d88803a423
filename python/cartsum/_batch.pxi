# `smallest` and `largest`, on one problem or on a batch of shape (..., m, n).
#
# A block of numbers goes to the library in one call, or a chunk at a time if it has to be rounded.
# Anything else, such as nested lists or Decimals, is read and solved one problem at a time, by the
# rules of the single call.

cdef bint is_batch(arrays) except -1:
    """Whether the input has more than two axes. It costs a single problem a few type checks."""
    cdef int axes = 0
    item = arrays
    while axes < 2 and (type(item) is list or type(item) is tuple) and len(item) > 0:
        item = item[0]
        axes += 1
    if cnp.PyArray_Check(item):
        return axes + cnp.PyArray_NDIM(<cnp.ndarray>item) > 2
    if type(item) is float or type(item) is int or type(item) is Converted:
        return False
    if type(item) is range:
        return axes == 2
    may_have_axes = hasattr(item, "__len__") or hasattr(item, "__array__")
    return may_have_axes and not isinstance(item, cnp.generic) and axes + len(first_shape(item)) > 2


cdef dict METHODS = {}
while cartsum_method_name(<cartsum_method><int>len(METHODS)) != NULL:
    METHODS[decode(cartsum_method_name(<cartsum_method><int>len(METHODS)))] = len(METHODS)


cdef int set_method(Call call, method, alpha) except -1:
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    call.options.method = METHODS[method]
    if alpha is not None:
        call.options.alpha = real_number(alpha, "alpha")
        if call.options.alpha == 0:  # the library would take it for the default
            raise ValueError("alpha is 0, but must be in (1, 2]")
    return 0


def top(
    arrays, k, skip, bint largest, bint sorted, bint return_indices, bint product, decimals, method,
    alpha, threads, max_memory, out,
):
    cdef uint64_t wanted, first
    cdef callers_mode outer = enter_default_mode()
    try:
        wanted = whole_number(k, "k", 0)
        first = whole_number(skip, "skip", 0)
        call = new_call(threads, max_memory, largest, product)
        call.options.order = CARTSUM_SORTED if sorted else CARTSUM_UNSORTED
        set_method(call, method, alpha)
        if is_batch(arrays):
            return Batch(call, decimals, first, wanted, return_indices, out).write(arrays)
        problem = read_problem(call, arrays, decimals)
        wanted = result_count(problem, first, wanted)
        results = place_results(call, problem, wanted, return_indices, out)
        solve(call, problem, first, wanted, results.values, results.indices)
        return results.arrays
    finally:
        leave_default_mode(outer)


cdef int solve(
    Call call, Input problem, uint64_t skip, size_t count, void *values, uint32_t *indices
) except -1:
    with nogil:
        status = cartsum_top(
            &problem.input, skip, count, &call.options, values, indices, NULL, &call.error
        )
    call.check(status)
    finish(call, problem, values, count)
    return PyErr_CheckSignals()  # short problems never reach the progress callback


cdef cartsum_element element_of(cnp.ndarray block) noexcept:
    if cnp.PyArray_ISINTEGER(block):
        return CARTSUM_ELEMENT_I64
    return CARTSUM_ELEMENT_F32 if cnp.PyArray_ITEMSIZE(block) == 4 else CARTSUM_ELEMENT_F64


@cython.final
@cython.auto_pickle(False)
cdef class Batch:
    """A question for many problems, with the room for their results."""

    cdef Call call
    cdef object decimals, out
    cdef uint64_t skip, k, count  # the last is of each problem's results
    cdef size_t width
    cdef bint return_indices
    cdef int value_type
    cdef Results results

    def __cinit__(self, call, decimals, skip, k, return_indices, out):
        self.call, self.decimals, self.skip, self.k = call, decimals, skip, k
        self.return_indices, self.out = return_indices, out

    cdef object write(self, arrays):
        cdef bint product = self.call.options.operation == CARTSUM_PRODUCT
        places = None if self.decimals is None else read_places(self.decimals, product)
        arrays = unwrap(arrays)
        block = as_block(arrays, product, places is not None)
        if block is None:
            self.write_one_by_one(arrays)
        elif places is not None and (block.dtype.kind == "i" or block.size == 0):
            self.write_block(block.astype(np.int64, copy=False), 0)
        else:
            self.write_block(block, places)
        return self.results.arrays

    cdef make_room(self, leading, bint is_whole):
        self.value_type = cnp.NPY_INT64 if is_whole else cnp.NPY_FLOAT64
        shape, width = (*leading, self.count), <object>self.width if self.return_indices else None
        self.results = shaped_results(self.call, shape, width, self.value_type, self.out)

    cdef void *values(self, size_t number) noexcept nogil:
        return <double *>self.results.values + number * self.count

    cdef uint32_t *indices(self, size_t number) noexcept nogil:
        return self.results.indices + (number * self.count * self.width * self.return_indices)

    # ---- A block of numbers ----

    cdef write_block(self, block, places):
        *leading, width, length = block.shape
        tuples = min(length ** min(width, 64), UINT64_MAX) if width > 0 else 0
        self.width, self.count = width, existing_ranks(tuples, self.skip, self.k)
        self.make_room(leading, block.dtype.kind == "i" and places is None)
        for name, part in (self.results.pinned or {}).items():
            if np.may_share_memory(part, block):
                raise ValueError(f"{name} shares memory with the input")
        if places is not None and block.dtype.kind == "f":
            return self.write_rounded(block, places)
        self.solve_block(block, 0, places)
        if self.call.options.operation == CARTSUM_PRODUCT:
            products = self.results.arrays[0] if self.return_indices else self.results.arrays
            for number in np.flatnonzero(((products < DBL_MIN) | (products > DBL_MAX)).any(-1)):
                problem = read_problem(self.call, block[np.unravel_index(number, leading)], None)
                if check_products(self.call, problem, self.values(number), self.count):
                    break

    cdef solve_block(self, cnp.ndarray block, size_t first, places):
        """Its problems are those from number `first` on."""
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
                &batch, self.skip, self.count, &self.call.options, self.values(first),
                self.indices(first), NULL, NULL, &self.call.error,
            )
        self.call.check(status)
        written = block.size // (shape[axes - 2] * shape[axes - 1]) * self.count
        units_to_doubles(self.call, CARTSUM_I64, self.values(first), written, places)

    cdef write_rounded(self, block, places):
        *leading, width, length = block.shape
        total, step = block.size // (width * length), max(1, VALUES_PER_CHUNK // (width * length))
        for first in range(0, total, step):
            where = np.unravel_index(np.arange(first, min(first + step, total)), leading)
            with suppress(ValueError, MemoryError):  # alone, each problem fits or says why not
                units = read_problem(self.call, [block[where].ravel()], places).owner[0]
                if units.dtype == np.int64 and width * int(np.abs(units).max()) <= INT64_MAX:
                    self.solve_block(units.reshape(-1, width, length), first, places)
                    continue
            for number, index in enumerate(zip(*np.array(where).tolist()), first):
                with in_problem(index):
                    self.write_problem(read_problem(self.call, block[index], places), number)

    # ---- One problem at a time ----

    cdef write_problem(self, Input problem, size_t number):
        solve(self.call, problem, self.skip, self.count, self.values(number), self.indices(number))
        if problem.value_type != self.value_type:
            units_to_doubles(self.call, CARTSUM_I64, self.values(number), self.count, 0)

    cdef Input read_alike(self, arrays, bint is_first):
        """Each problem's values are checked as it is read, so the first bad one is reported."""
        problem = read_problem(self.call, arrays, self.decimals)
        solve(self.call, problem, 0, 0, NULL, NULL)
        width, count = problem.input.array_count, result_count(problem, self.skip, self.k)
        if is_first:
            self.width, self.count = width, count
        if width != self.width:
            raise ValueError(
                f"the number of arrays is {width}, but {self.width} in the first problem"
            )
        if count != self.count:
            raise ValueError(
                f"the number of results is {count}, but {self.count} in the first problem; lower k"
            )
        return problem

    cdef write_one_by_one(self, arrays):
        leading, problems = first_shape(arrays)[:-2], {}
        for index in np.ndindex(leading):
            item = problem_at(arrays, leading, index)
            with in_problem(index):
                problems[index] = self.read_alike(item, not problems)
        if not problems:
            raise ValueError("a batch without problems must be one array, of shape (..., m, n)")
        types = {(<Input>problem).value_type for problem in problems.values()}
        self.make_room(leading, types == {cnp.NPY_INT64})
        for problem in problems.values():
            check_apart(self.results, problem)
        for number, index in enumerate(problems):
            with in_problem(index):
                self.write_problem(problems[index], number)
