# Users' arrays as the library reads them. Contiguous float64 and int64 data is never copied.
# Integers and bools become int64, unless `real` is set or any array is not integer: then all
# become float64. NaN and empty arrays are left for the library to report.

cimport numpy as cnp

from cartsum.libcartsum cimport cartsum_input


cdef class Input:
    cdef cartsum_input input  # valid while this object lives
    cdef int value_type       # NPY_FLOAT64 or NPY_INT64
    cdef object owner         # a 2-D array or a list of 1-D arrays, which holds the values


# A 2-D array, a DataFrame or a sequence of 1-D array-likes.
cdef Input read_input(arrays, bint real)

# One 1-D array-like, as a contiguous array. Errors call it `name`.
cpdef cnp.ndarray read_vector(values, name, bint real=*)
