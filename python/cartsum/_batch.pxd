# `smallest` and `largest` on a batch of problems, of shape (..., m, n).

from libc.stdint cimport uint64_t

from cartsum._call cimport Call

# Whether the input has more than two axes. It costs a single problem a few type checks.
cdef bint is_batch(arrays) except -1

cdef object write_batch(
    Call call, arrays, decimals, uint64_t skip, uint64_t k, bint return_indices, out
)
