# Users' arrays as the library reads them: the common cases here, the rest in _convert.py.
#
# Long contiguous float64 or int64 data is never copied. Integers and bools become int64, unless
# `real` is set or any array is not integer: then all become float64. NaN and empty arrays are left
# for the library to report.

@cython.auto_pickle(False)
cdef class Input:
    cdef cartsum_input input  # valid while this object lives, whatever is done to the arrays
    cdef int value_type       # of the results: NPY_FLOAT64 or NPY_INT64
    cdef object places        # None, or the values are whole units of 10^-places
    cdef object owner         # a 2-D array or a list of 1-D arrays, which holds the values
    cdef object pins          # which keep those values in place

    def __dealloc__(self):
        PyMem_Free(<void *>self.input.arrays)


cdef inline bint is_real(cnp.ndarray array) noexcept:
    return cnp.PyArray_TYPE(array) == cnp.NPY_FLOAT64


cdef inline bint is_integer(cnp.ndarray array) noexcept:
    return cnp.PyArray_ISSIGNED(array) and cnp.PyArray_ITEMSIZE(array) == 8


cdef bint has_layout(cnp.ndarray array, int dimensions, bint real) noexcept:
    """Whether the library can read this array's rows where they lie, as float64 or as int64."""
    cdef int last = dimensions - 1
    return (
        cnp.PyArray_NDIM(array) == dimensions
        and (cnp.PyArray_STRIDE(array, last) == 8 or cnp.PyArray_DIM(array, last) < 2)
        and (is_real(array) if real else is_integer(array))
        and cnp.PyArray_ISBEHAVED_RO(array)
    )


cdef bint is_readable(values, int dimensions) noexcept:
    return cnp.PyArray_CheckExact(values) and has_layout(values, dimensions, is_real(values))


cdef cnp.ndarray read_items(tuple items, bint real):
    """The items as float64 or int64, or None unless all are plain numbers that it holds."""
    cdef cnp.ndarray vector = new_vector(len(items), cnp.NPY_FLOAT64 if real else cnp.NPY_INT64)
    cdef cs_key *values = <cs_key *>cnp.PyArray_DATA(vector)
    cdef int overflow = 0
    cdef int64_t whole
    for i in range(len(items)):
        item = items[i]
        if real and isinstance(item, float):
            values[i].real = item
            continue
        if type(item) is not int:
            return None
        values[i].integer = whole = PyLong_AsLongLongAndOverflow(item, &overflow)
        if overflow or real and not -CS_MAX_EXACT_DOUBLE <= whole <= CS_MAX_EXACT_DOUBLE:
            return None
        if real:
            values[i].real = whole
    return vector


cdef cnp.ndarray read_plain(values):
    """A readable array, or a list or tuple of plain numbers, as an array. Otherwise None."""
    if is_readable(values, 1):
        return values
    if type(values) is not list and type(values) is not tuple:
        return None
    cdef tuple items = tuple(values)
    vector = None if items and type(items[0]) is float else read_items(items, False)
    return read_items(items, True) if vector is None else vector


cdef cnp.ndarray as_real(cnp.ndarray array):
    if is_real(array):
        return array
    pinned = pin(array)  # a long cast releases the GIL
    return cnp.PyArray_Cast(array, cnp.NPY_FLOAT64)


cpdef cnp.ndarray read_array(values, name, bint real, name_cell=None):
    """One 1-D array-like or iterable, as `read_numbers` describes."""
    values = listed(values, name)
    cdef cnp.ndarray vector = read_plain(values)
    return read_numbers(values, name, real, name_cell) if vector is None else vector


cpdef cnp.ndarray read_vector(values, name):
    """The same as contiguous int64 or float64, which nobody else can reshape."""
    if cnp.PyArray_CheckExact(values):
        values = pinned_view(values)
    cdef cnp.ndarray vector = read_array(values, name, False)
    return vector if is_integer(vector) else as_real(vector)


cpdef object gather(arrays, bint real, bint as_printed):
    """One 2-D array, or a new list of 1-D ones. Only `as_printed` is sure to keep a float32."""
    if type(arrays) is not list and type(arrays) is not tuple and not is_readable(arrays, 2):
        arrays = split_arrays(arrays, as_printed)
    if is_readable(arrays, 2):
        return arrays
    cdef list vectors = []
    for values in arrays:
        vector = read_plain(values)
        if vector is None:
            vector = read_array(values, f"array {len(vectors)}", real)
        vectors.append(vector)
    return vectors


# ---- Pointers for the library ----
#
# Any Python code that ran since an array was gathered may have changed it in place. So each is
# pinned, checked again and pointed at, with nothing between the last two that could run such code.

cdef Input new_input(owner, size_t array_count, bint real, size_t room):
    """The list of arrays is followed by room for that many copied values."""
    cdef Input problem = Input.__new__(Input)
    problem.owner = owner
    problem.value_type = cnp.NPY_FLOAT64 if real else cnp.NPY_INT64
    problem.input.type = CARTSUM_F64 if real else CARTSUM_I64
    problem.input.array_count = array_count
    problem.input.arrays = <cartsum_array *>PyMem_Malloc(
        array_count * sizeof(cartsum_array) + 8 * room
    )
    if problem.input.arrays == NULL:
        raise MemoryError(f"no memory for a list of {array_count} arrays")
    return problem


cdef Input point_at_rows(cnp.ndarray grid):
    pins = pin(grid)
    cdef bint real = is_real(grid)
    cdef size_t rows = cnp.PyArray_DIM(grid, 0) if cnp.PyArray_NDIM(grid) == 2 else 0
    cdef Input problem = new_input(grid, rows, real, 0)
    problem.pins = pins
    if not has_layout(grid, 2, real) or <size_t>cnp.PyArray_DIM(grid, 0) != rows:
        raise ValueError("the arrays changed their shape or dtype during the call")
    cdef cartsum_array *arrays = <cartsum_array *>problem.input.arrays
    for i in range(rows):
        arrays[i] = cartsum_array(cnp.PyArray_GETPTR1(grid, i), cnp.PyArray_DIM(grid, 1))
    return problem


cdef inline size_t short_length(cnp.ndarray vector) noexcept:
    """Its length if it is short enough to copy, or else 0."""
    cdef size_t length = cnp.PyArray_DIM(vector, 0) if cnp.PyArray_NDIM(vector) == 1 else 0
    return length if length <= MAX_COPIED_LENGTH else 0


cdef Input point_at_vectors(list vectors, bint real):
    cdef cnp.ndarray vector
    cdef size_t length, room = 0
    for item in vectors:
        real = real or not is_integer(<cnp.ndarray>item)
        room += short_length(<cnp.ndarray>item)
    cdef Input problem = new_input(vectors, len(vectors), real, room)
    cdef cartsum_array *arrays = <cartsum_array *>problem.input.arrays
    cdef int64_t *copies = <int64_t *>(arrays + problem.input.array_count)
    cdef list pins = []
    problem.pins = pins
    for i in range(problem.input.array_count):
        vector = <cnp.ndarray>vectors[i]
        if real and not is_real(vector):
            vector = vectors[i] = as_real(vector)
        length = short_length(vector)
        if 0 < length <= room and has_layout(vector, 1, real):
            room -= length
            memcpy(copies + room, cnp.PyArray_DATA(vector), 8 * length)
            arrays[i] = cartsum_array(copies + room, length)
            continue
        pins.append(pin(vector))
        if not has_layout(vector, 1, real):
            raise ValueError(f"array {i} changed its shape or dtype during the call")
        arrays[i] = cartsum_array(cnp.PyArray_DATA(vector), cnp.PyArray_DIM(vector, 0))
    return problem


cdef Input point_at(gathered, bint real):
    if type(gathered) is list:
        return point_at_vectors(gathered, real)
    return point_at_rows(as_real(gathered) if real else gathered)


cdef Input read_input(arrays, bint real):
    return point_at(gather(arrays, real, False), real)
