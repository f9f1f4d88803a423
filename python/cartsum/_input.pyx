"""Users' arrays as the library reads them: the common cases here, the rest in _convert.py."""

cimport cython
cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from cartsum._call cimport new_vector
from cartsum._pins cimport pin, pinned_view
from cartsum.libcartsum cimport CARTSUM_F64, CARTSUM_I64, cartsum_array

from cartsum._convert import listed, read_numbers, split_arrays

cnp.import_array()

cdef int64_t MAX_EXACT_DOUBLE = 2**53
cdef size_t LONGEST_COPIED = 64  # copying this many values costs less than pinning them


@cython.auto_pickle(False)
cdef class Input:
    def __dealloc__(self):
        PyMem_Free(<void *>self.input.arrays)


cdef inline bint is_real(cnp.ndarray array) noexcept:
    return cnp.PyArray_TYPE(array) == cnp.NPY_FLOAT64


cdef inline bint is_integer(cnp.ndarray array) noexcept:
    return cnp.PyArray_ISSIGNED(array) and cnp.PyArray_ITEMSIZE(array) == 8


cdef bint is_readable(values, int dimensions) noexcept:
    """Whether the library can read this array's rows where they lie."""
    if not cnp.PyArray_CheckExact(values):
        return False
    cdef cnp.ndarray array = <cnp.ndarray>values
    return (
        cnp.PyArray_NDIM(array) == dimensions
        and cnp.PyArray_STRIDE(array, dimensions - 1) == 8
        and (is_real(array) or cnp.PyArray_TYPE(array) == cnp.NPY_INT64)
        and cnp.PyArray_ISBEHAVED_RO(array)
    )


cdef cnp.ndarray read_integers(tuple items):
    """The items as int64, or None unless all are plain integers that fit."""
    cdef cnp.ndarray vector = new_vector(len(items), cnp.NPY_INT64)
    cdef int64_t *values = <int64_t *>cnp.PyArray_DATA(vector)
    cdef int overflow = 0
    for i in range(len(items)):
        item = items[i]
        if type(item) is not int:
            return None
        values[i] = PyLong_AsLongLongAndOverflow(item, &overflow)
        if overflow:
            return None
    return vector


cdef cnp.ndarray read_reals(tuple items):
    """The items as float64, or None unless all are plain floats or integers that it holds."""
    cdef cnp.ndarray vector = new_vector(len(items), cnp.NPY_FLOAT64)
    cdef double *values = <double *>cnp.PyArray_DATA(vector)
    cdef int overflow = 0
    cdef int64_t whole
    for i in range(len(items)):
        item = items[i]
        if isinstance(item, float):
            values[i] = item
        elif type(item) is int:
            whole = PyLong_AsLongLongAndOverflow(item, &overflow)
            if overflow or not -MAX_EXACT_DOUBLE <= whole <= MAX_EXACT_DOUBLE:
                return None
            values[i] = whole
        else:
            return None
    return vector


cdef cnp.ndarray read_plain(values):
    """A readable array, or a list or tuple of plain numbers, as an array. Otherwise None."""
    if is_readable(values, 1):
        return values
    if type(values) is not list and type(values) is not tuple:
        return None
    cdef tuple items = tuple(values)
    cdef cnp.ndarray vector = None if items and type(items[0]) is float else read_integers(items)
    return read_reals(items) if vector is None else vector


cdef cnp.ndarray as_real(cnp.ndarray array):
    if is_real(array):
        return array
    pinned = pin(array)  # a long cast releases the GIL
    return cnp.PyArray_Cast(array, cnp.NPY_FLOAT64)


cpdef cnp.ndarray read_array(values, name, bint real):
    values = listed(values, name)
    cdef cnp.ndarray vector = read_plain(values)
    return read_numbers(values, name, real) if vector is None else vector


cpdef cnp.ndarray read_vector(values, name):
    if cnp.PyArray_CheckExact(values):
        values = pinned_view(values)
    cdef cnp.ndarray vector = read_array(values, name, False)
    return vector if is_integer(vector) else as_real(vector)


cdef object gather(arrays, bint real, bint as_printed):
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


cdef bint is_unchanged(cnp.ndarray array, int dimensions, bint real) noexcept:
    cdef int last = dimensions - 1
    return (
        cnp.PyArray_NDIM(array) == dimensions
        and (cnp.PyArray_STRIDE(array, last) == 8 or cnp.PyArray_DIM(array, last) < 2)
        and (is_real(array) if real else is_integer(array))
        and cnp.PyArray_ISBEHAVED_RO(array)
    )


cdef Input point_at_rows(cnp.ndarray grid):
    pins = pin(grid)
    cdef bint real = is_real(grid)
    cdef size_t rows = cnp.PyArray_DIM(grid, 0) if cnp.PyArray_NDIM(grid) == 2 else 0
    cdef Input problem = new_input(grid, rows, real, 0)
    problem.pins = pins
    if not is_unchanged(grid, 2, real) or <size_t>cnp.PyArray_DIM(grid, 0) != rows:
        raise ValueError("the arrays changed their shape or dtype during the call")
    cdef cartsum_array *arrays = <cartsum_array *>problem.input.arrays
    for i in range(rows):
        arrays[i] = cartsum_array(cnp.PyArray_GETPTR1(grid, i), cnp.PyArray_DIM(grid, 1))
    return problem


cdef inline size_t short_length(cnp.ndarray vector) noexcept:
    """Its length if it is short enough to copy, or else 0."""
    cdef size_t length = cnp.PyArray_DIM(vector, 0) if cnp.PyArray_NDIM(vector) == 1 else 0
    return length if length <= LONGEST_COPIED else 0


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
        if 0 < length <= room and is_unchanged(vector, 1, real):
            room -= length
            memcpy(copies + room, cnp.PyArray_DATA(vector), 8 * length)
            arrays[i] = cartsum_array(copies + room, length)
            continue
        pins.append(pin(vector))
        if not is_unchanged(vector, 1, real):
            raise ValueError(f"array {i} changed its shape or dtype during the call")
        arrays[i] = cartsum_array(cnp.PyArray_DATA(vector), cnp.PyArray_DIM(vector, 0))
    return problem


cdef Input point_at(gathered, bint real):
    if type(gathered) is list:
        return point_at_vectors(gathered, real)
    return point_at_rows(as_real(gathered) if real else gathered)


cdef Input read_input(arrays, bint real):
    return point_at(gather(arrays, real, False), real)
