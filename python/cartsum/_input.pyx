"""Users' arrays as the library reads them: the common cases here, the rest in _convert.py."""

cimport cython
cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport int64_t

from cartsum._call cimport new_vector
from cartsum.libcartsum cimport CARTSUM_F64, CARTSUM_I64, cartsum_array

from cartsum._convert import convert_vector, split_arrays

cnp.import_array()


@cython.auto_pickle(False)
cdef class Input:
    def __dealloc__(self):
        PyMem_Free(<void *>self.input.arrays)


cdef inline bint is_real(cnp.ndarray array) noexcept:
    return cnp.PyArray_TYPE(array) == cnp.NPY_FLOAT64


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
        if type(items[i]) is not int:
            return None
        values[i] = PyLong_AsLongLongAndOverflow(items[i], &overflow)
        if overflow:
            return None
    return vector


cdef cnp.ndarray read_reals(tuple items):
    """The items as float64, or None unless all are plain floats or integers that fit int64."""
    cdef cnp.ndarray vector = new_vector(len(items), cnp.NPY_FLOAT64)
    cdef double *values = <double *>cnp.PyArray_DATA(vector)
    cdef int overflow = 0
    for i in range(len(items)):
        item = items[i]
        if isinstance(item, float):
            values[i] = item
        elif type(item) is int:
            values[i] = PyLong_AsLongLongAndOverflow(item, &overflow)
            if overflow:
                return None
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
    cdef cnp.ndarray vector = read_integers(items)
    return read_reals(items) if vector is None else vector


cdef cnp.ndarray as_real(cnp.ndarray array):
    return array if is_real(array) else cnp.PyArray_Cast(array, cnp.NPY_FLOAT64)


cpdef cnp.ndarray read_vector(values, name, bint real=False):
    cdef cnp.ndarray vector = read_plain(values)
    if vector is None:
        vector = convert_vector(values, name)
    return as_real(vector) if real else vector


cdef Input new_input(owner, size_t array_count, bint real):
    cdef Input problem = Input.__new__(Input)
    problem.owner = owner
    problem.value_type = cnp.NPY_FLOAT64 if real else cnp.NPY_INT64
    problem.input.type = CARTSUM_F64 if real else CARTSUM_I64
    problem.input.array_count = array_count
    problem.input.arrays = <cartsum_array *>PyMem_Malloc(array_count * sizeof(cartsum_array))
    if problem.input.arrays == NULL:
        raise MemoryError(f"no memory for a list of {array_count} arrays")
    return problem


cdef Input point_at_rows(cnp.ndarray grid):
    cdef Input problem = new_input(grid, cnp.PyArray_DIM(grid, 0), is_real(grid))
    cdef cartsum_array *arrays = <cartsum_array *>problem.input.arrays
    for i in range(problem.input.array_count):
        arrays[i] = cartsum_array(cnp.PyArray_GETPTR1(grid, i), cnp.PyArray_DIM(grid, 1))
    return problem


cdef Input point_at_vectors(list vectors, bint real):
    cdef Input problem = new_input(vectors, len(vectors), real)
    cdef cartsum_array *arrays = <cartsum_array *>problem.input.arrays
    cdef cnp.ndarray vector
    for i in range(len(vectors)):
        vector = vectors[i]
        if real:
            vector = vectors[i] = as_real(vector)
        arrays[i] = cartsum_array(cnp.PyArray_DATA(vector), cnp.PyArray_DIM(vector, 0))
    return problem


cdef Input read_sequence(arrays, bint real):
    cdef list vectors = []
    cdef cnp.ndarray vector
    for values in arrays:
        vector = read_plain(values)
        if vector is None:
            vector = convert_vector(values, f"array {len(vectors)}")
        real = real or is_real(vector)
        vectors.append(vector)
    return point_at_vectors(vectors, real)


cdef Input read_input(arrays, bint real):
    if type(arrays) is not list and type(arrays) is not tuple and not is_readable(arrays, 2):
        arrays = split_arrays(arrays)
    if is_readable(arrays, 2):
        return point_at_rows(as_real(arrays) if real else arrays)
    return read_sequence(arrays, real)


def read_vectors(arrays, bint real=False):
    """`read_input`, for Python code: a list of 1-D arrays of one type."""
    return list(read_input(arrays, real).owner)
