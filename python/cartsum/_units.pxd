# Problems whose sums are exact decimals. The library adds whole units of 10^-places, and the
# results are then turned into doubles where they lie.

from cartsum._call cimport Call
from cartsum._input cimport Input
from cartsum.libcartsum cimport cartsum_status, cartsum_type

# The user's `decimals`, checked.
cdef int read_places(decimals, bint product) except -1

# `read_input`, which also takes a Converted, and makes units of Decimals or as `decimals` asks.
cdef Input read_problem(Call call, arrays, bint product, decimals)

# Turns what the library wrote for this problem into what the user gets.
cdef int finish_values(Call call, Input problem, void *values, size_t count) except -1
cdef int units_to_doubles(
    Call call, cartsum_type type, void *values, size_t count, unsigned places
) except -1

# `call.check` for an exact query. A refusal for its size or its doubles says what would do instead.
cdef int check_with_advice(
    Call call, Input problem, cartsum_status status, bint has_bounds
) except -1
