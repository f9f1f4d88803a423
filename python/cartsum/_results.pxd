# Room for sums and their tuples: new arrays, or the user's `out`.

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from cartsum._call cimport Call
from cartsum._input cimport Input


@cython.final
cdef class Results:
    cdef object arrays  # what the user gets: values, or (values, indices)
    cdef dict pinned    # views of the user's own arrays, by name, which keep the pointers valid
    cdef void *values
    cdef uint32_t *indices


# How many of the k ranks after `skip` exist. The number of tuples saturates at UINT64_MAX.
cdef uint64_t existing_ranks(uint64_t tuples, uint64_t skip, uint64_t k) except? 0

# The same for one problem.
cdef uint64_t result_count(Input problem, uint64_t skip, uint64_t k) except? 0

# Warns if a product of these arrays, as a result or a limit, has left the range of doubles.
cdef int check_products(Call call, arrays, const void *values, size_t count) except -1

# For one problem. `out` is None, values, or with indices (values, indices).
cdef size_t result_bytes(Input problem, bint return_indices) noexcept
cdef Results new_results(Call call, Input problem, uint64_t count, bint return_indices)
cdef Results place_results(Call call, Input problem, uint64_t count, bint return_indices, out)

# For values of any shape, each with a row of `columns` positions. The caller then checks that
# the results are apart from its input.
cdef Results shaped_results(
    Call call, tuple shape, size_t columns, int value_type, bint return_indices, out
)
cdef int check_apart(Results results, Input problem) except -1
