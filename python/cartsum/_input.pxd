# Users' arrays as the library reads them. Long contiguous float64 or int64 data is never copied.
# Integers and bools become int64, unless `real` is set or any array is not integer: then all
# become float64. NaN and empty arrays are left for the library to report.

cimport numpy as cnp

from cartsum.libcartsum cimport cartsum_input


cdef class Input:
    cdef cartsum_input input  # valid while this object lives, whatever is done to the arrays
    cdef int value_type       # of the results: NPY_FLOAT64 or NPY_INT64
    cdef object places        # None, or the values are whole units of 10^-places
    cdef object owner         # a 2-D array or a list of 1-D arrays, which holds the values
    cdef object pins          # which keep those values in place


# A 2-D array, a DataFrame or a sequence of 1-D array-likes. It is `point_at` of `gather`.
cdef Input read_input(arrays, bint real)

# The arrays as one 2-D array, or as a new list of what `read_array` gives. Only with `as_printed`
# is a 2-D array of float32 sure to keep its type.
cdef object gather(arrays, bint real, bint as_printed)
cdef Input point_at(gathered, bint real)

# One 1-D array-like or iterable, as `read_numbers` describes. Errors call it `name`.
cpdef cnp.ndarray read_array(values, name, bint real)

# The same as contiguous int64 or float64, which nobody else can reshape.
cpdef cnp.ndarray read_vector(values, name)
