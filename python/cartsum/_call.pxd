# What every binding does around a library call.

cimport numpy as cnp
from libc.stdint cimport uint64_t

from cartsum.libcartsum cimport cartsum_error, cartsum_options, cartsum_status


cdef class Call:
    # The progress callback in these options points back here, so a handle that was opened with
    # them must keep this object alive.
    cdef cartsum_options options
    cdef cartsum_error error
    cdef size_t max_memory  # the user's limit, or 0
    cdef double next_signal_check
    cdef object interruption

    # Raises what a status stands for: ValueError, MemoryError, or what a signal handler raised.
    cdef int check(self, cartsum_status status) except -1

    # Raises MemoryError unless results of this size fit. Call it before allocating them.
    cdef int afford(self, double result_bytes) except -1


# Default options that Ctrl-C can cancel. The arguments are the user's.
cdef Call new_call(threads, max_memory, bint largest=*, bint product=*)

# The exception that a status stands for.
cdef object failure(cartsum_status status, str message)

cdef inline str decode(const char *message):
    return message.decode("utf-8", "replace")

# The user's argument `name` as a whole number of `least` or more. Whole floats such as 1e6 are
# accepted. The second saturates at UINT64_MAX.
cdef object big_whole_number(value, str name, uint64_t least)
cdef uint64_t whole_number(value, str name, uint64_t least) except? 0

# The user's argument `name` as a double.
cdef double real_number(value, str name) except? -1

# Uninitialised results. Positions are NPY_INT32, which the library fills as uint32_t: they are
# below 2^31, and a signed type does not wrap when users subtract.
cdef cnp.ndarray new_vector(size_t length, int value_type)
cdef cnp.ndarray new_matrix(size_t rows, size_t columns, int value_type)

# An object that keeps the array's memory where it is for as long as both live.
cdef object pin(cnp.ndarray array)

# A plain view of the array that nobody else has, so that its shape and dtype stay as they are too.
cpdef cnp.ndarray pinned_view(cnp.ndarray array)

# Zeroed memory for the library's structs, which lasts as long as the list `kept`.
cdef void *allocate(size_t count, size_t item_bytes, list kept) except NULL
